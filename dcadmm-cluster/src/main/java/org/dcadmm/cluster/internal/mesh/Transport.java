package org.dcadmm.cluster.internal.mesh;

import java.util.function.Consumer;

/** Carries frames to other hosts. It may lose, repeat or reorder them, and never blocks. */
public interface Transport extends AutoCloseable {
  /** Sends a frame to the host at this place in the list of hosts. */
  void send(int host, byte[] frame);

  /** Says that every host has been heard from. */
  default void allPresent() {}

  @Override
  void close();

  /** Starts a transport that hands each frame that arrives to a receiver, on any thread. */
  @FunctionalInterface
  interface Opener {
    Transport open(Consumer<byte[]> receiver);
  }
}
