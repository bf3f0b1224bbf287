package org.dcadmm.core.internal.method;

import java.util.Objects;
import java.util.function.Supplier;
import org.dcadmm.core.internal.engine.Mail;
import org.dcadmm.core.internal.engine.Packet;
import org.dcadmm.core.internal.engine.Participant;
import org.dcadmm.core.method.Peer;
import org.jspecify.annotations.Nullable;

/** A peer as the engine sees it. */
final class Seated implements Participant {
  private final Supplier<Peer> maker;
  private final int dimension;
  private @Nullable Peer peer;
  private int iterations;
  private boolean justIterated;

  /** The peer is made as the agent's first work, so that a failure there gets the agent's name. */
  Seated(Supplier<Peer> maker, int dimension) {
    this.maker = maker;
    this.dimension = dimension;
  }

  @Override
  public boolean hasWork() {
    return peer == null;
  }

  @Override
  public void work() {
    peer = maker.get();
  }

  @Override
  public void send(Packet packet) {
    packet.body().reserve(0);
    Objects.requireNonNull(peer).send(packet.body());
  }

  @Override
  public void receive(Mail mail) {
    justIterated = Objects.requireNonNull(peer).receive(mail);
    iterations += justIterated ? 1 : 0;
    int length = estimate().length;
    if (length != dimension) {
      throw new IllegalStateException("its estimate has " + length + " entries, not " + dimension);
    }
  }

  @Override
  public boolean finished() {
    return false;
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
