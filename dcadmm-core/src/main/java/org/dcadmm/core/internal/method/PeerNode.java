package org.dcadmm.core.internal.method;

import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Supplier;
import org.dcadmm.core.internal.comm.Arrivals;
import org.dcadmm.core.internal.comm.Engine;
import org.dcadmm.core.internal.comm.Packet;
import org.dcadmm.core.internal.iteration.Iterate;
import org.dcadmm.core.method.Peer;
import org.jspecify.annotations.Nullable;

/** A peer as the engine sees it. */
final class PeerNode implements Engine.Node {
  final Queue<Iterate> unreported = new ArrayDeque<>();
  private final Supplier<Peer> maker;
  private final int dimension;
  private @Nullable Peer peer;
  private int iterations;
  private boolean justIterated;

  /** The peer is made as the agent's first work, so that a failure there gets the agent's name. */
  PeerNode(Supplier<Peer> maker, int dimension) {
    this.maker = maker;
    this.dimension = dimension;
  }

  void create() {
    peer = maker.get();
  }

  @Override
  public void send(Packet packet) {

    Objects.requireNonNull(peer).send(packet.body);
  }

  @Override
  public void receive(Arrivals arrivals) {
    justIterated = Objects.requireNonNull(peer).receive(arrivals);
    iterations += justIterated ? 1 : 0;
    int length = estimate().length;
    if (length != dimension) {
      throw new IllegalStateException("its estimate has " + length + " entries, not " + dimension);
    }
  }

  int iterations() {
    return iterations;
  }

  boolean justIterated() {
    return justIterated;
  }

  double[] estimate() {
    return peer == null ? new double[dimension] : peer.estimate();
  }
}
