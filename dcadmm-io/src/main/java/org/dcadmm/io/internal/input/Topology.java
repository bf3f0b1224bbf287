package org.dcadmm.io.internal.input;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Network;

/**
 * A network, with what people call it and its nodes.
 *
 * @param name a generator, a file, or "links"
 * @param network who sends to whom; beside a problem, its nodes are in the order of the agents
 * @param nodes a name for each node, for messages
 */
public record Topology(String name, Network network, List<String> nodes) {
  /** Says who cannot reach whom, unless the network is strongly connected. */
  public Optional<String> gap() {
    return network
        .unreachablePair()
        .map(
            pair ->
                "no path leads from '" + nodes.get(pair[0]) + "' to '" + nodes.get(pair[1]) + "'");
  }
}
