package org.dcadmm.core.internal.comm;

import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.core.Network;
import org.jspecify.annotations.Nullable;

/**
 * The network, and the agents of it that run in this process.
 *
 * @param names those of all agents, by number
 * @param own the numbers of this process's agents, ascending
 * @param remote the links to the others; null if there are none
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Placement(
    Network network, List<String> names, int[] own, @Nullable RemoteLinks remote) {
  /** Places every agent in this process. */
  public static Placement whole(Network network, List<String> names) {
    return new Placement(network, names, IntStream.range(0, names.size()).toArray(), null);
  }

  /** Returns whether this process is on its own, and so can observe all agents. */
  public boolean isWhole() {
    return remote == null;
  }
}
