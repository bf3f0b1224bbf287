package org.dcadmm.cluster.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dcadmm.cluster.internal.mesh.Disruption;
import org.dcadmm.cluster.internal.mesh.Mesh;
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

  private final Mesh mesh;
  private final Layout layout;
  private final List<String> hosts;
  private final List<Route> outbound = new ArrayList<>();
  private final List<Route> inbound = new ArrayList<>();
  private final Set<Integer> ended = new HashSet<>();
  private @Nullable Disruption disruption;

  HostLinks(Mesh mesh, Layout layout, List<String> hosts, int self) {
    this.mesh = mesh;
    this.layout = layout;
    this.hosts = hosts;
    for (int host = 0; host < hosts.size(); host++) {
      outbound.add(new Route(host, layout.senders(self, host)));
      inbound.add(new Route(host, layout.senders(host, self)));
    }
    outbound.removeIf(route -> route.host == self || route.senders.length == 0);
    inbound.removeIf(route -> route.host == self || route.senders.length == 0);
  }

  /** A disruption becomes a halt, so that the agents' last point is not lost. */
  @Override
  public void exchange(long round, Packet[] packets) {
    try {
      carry(round, packets);
    } catch (Disruption cause) {
      disruption = cause;
      throw new Halt(Status.INTERRUPTED, cause.reason());
    }
  }

  /** Tells the out-neighbours that no batch follows, or throws what cut the rounds off. */
  void end() {
    if (disruption != null) {
      throw disruption;
    }
    outbound.forEach(route -> mesh.send(route.host, new byte[0]));
  }

  /** Reads each in-neighbour's batches to their end, so that a further solve meets none of them. */
  void drain() {
    for (Route route : inbound) {
      boolean over = ended.contains(route.host);
      while (!over) {
        over = mesh.receive(route.host, batch -> batch.length == 0);
      }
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
              saveAfter, mesh.receive(route.host, batch -> read(batch, round, route, packets)));
    }
  }

  private boolean isFor(int sender, Packet[] packets, int host) {
    int[] receivers = layout.network.outNeighbours(sender);
    return IntStream.range(0, receivers.length)
        .anyMatch(k -> layout.hostOf(receivers[k]) == host && packets[sender].hasBodyFor(k));
  }

  private int read(byte[] batch, long round, Route route, Packet[] packets) {
    if (batch.length > 0) {
      return Batch.decode(batch, round, route.select(packets));
    }
    ended.add(route.host);
    Report report = mesh.peek(route.host, Report::decode);
    throw report.isHalt()
        ? new Halt(report.status(), report.halted())
        : HostResults.outOfStep(hosts.get(route.host));
  }
}
