package org.dcadmm.cluster.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcadmm.cluster.internal.mesh.Disruption;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.wire.Subject;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Packet;
import org.dcadmm.core.internal.comm.RemoteLinks;
import org.dcadmm.core.internal.linalg.Halt;
import org.jspecify.annotations.Nullable;

/** Carries each round's packets between this host's agents and those of the other hosts. */
final class HostLinks implements RemoteLinks {
  /** The agents whose packets go to another host, or come from it, in each round. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Route(int host, int[] senders) {
    Packet[] select(Packet[] packets) {
      return Arrays.stream(senders).mapToObj(agent -> packets[agent]).toArray(Packet[]::new);
    }
  }

  /** The iteration after which hosts are next to save. It spreads with the batches. */
  int saveAfter;

  /** Set if this host was told to stop while another was away. */
  @Nullable Disruption cancelled;

  private final Mesh mesh;
  private final Layout layout;
  private final Function<Report, Halt> left;
  private final List<Route> outbound = new ArrayList<>();
  private final List<Route> inbound = new ArrayList<>();

  /** Takes what to make of a host that reports its end in place of a batch. */
  HostLinks(Mesh mesh, Layout layout, int self, Function<Report, Halt> left) {
    this.mesh = mesh;
    this.layout = layout;
    this.left = left;
    for (int host : mesh.others()) {
      outbound.add(new Route(host, layout.senders(self, host)));
      inbound.add(new Route(host, layout.senders(host, self)));
    }
    outbound.removeIf(route -> route.senders.length == 0);
    inbound.removeIf(route -> route.senders.length == 0);
  }

  @Override
  public void exchange(long round, Packet[] packets) {
    try {
      carry(round, packets);
    } catch (Disruption disruption) {
      if (disruption.kind() != Disruption.Kind.CANCELLED) {
        throw disruption;
      }
      cancelled = disruption;
      throw new Halt(Status.INTERRUPTED, disruption.reason());
    }
  }

  private void carry(long round, Packet[] packets) {
    for (Route route : outbound) {
      mesh.send(
          route.host,
          Batch.encode(
              round,
              saveAfter,
              route.select(packets),
              k -> isFor(route.senders[k], packets, route.host)));
    }
    for (Route route : inbound) {
      saveAfter =
          Math.max(
              saveAfter, mesh.receive(route.host, letter -> read(letter, round, route, packets)));
    }
  }

  private boolean isFor(int sender, Packet[] packets, int host) {
    int[] receivers = layout.network.outNeighbours(sender);
    return IntStream.range(0, receivers.length)
        .anyMatch(k -> layout.hostOf(receivers[k]) == host && packets[sender].hasBodyFor(k));
  }

  private int read(byte[] letter, long round, Route route, Packet[] packets) {
    if (Subject.of(letter) == Subject.REPORT) {
      throw left.apply(Report.decode(route.host, letter));
    }
    return Batch.decode(letter, round, route.select(packets));
  }
}
