package org.dcadmm.cluster.internal.mesh;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;
import org.dcadmm.cluster.Host;

/**
 * The connections that one host needs. Of two that listen, the sender dials. One without a port
 * dials all its neighbours, and two without both dial a relay.
 *
 * @param dialled for each host to dial, the host whose port leads to it: itself, or a relay
 * @param neighbours the hosts whose silence matters
 */
public record Routes(Map<Integer, Integer> dialled, Set<Integer> neighbours) {
  /** Until the hosts have met, one without a port cannot know who sends to it. */
  public static Routes beforeMeeting(
      List<Host.Address> hosts, int self, List<String> outNeighbours) {
    Routes routes = new Routes(new TreeMap<>(), new HashSet<>());
    for (int other = 0; other < hosts.size(); other++) {
      routes.neighbours.add(other);
      if (hosts.get(other).listens()
          && (!hosts.get(self).listens() || outNeighbours.contains(hosts.get(other).name()))) {
        routes.dialled.put(other, other);
      }
    }
    return routes;
  }

  /** Returns just what the links need, given whether one host sends to another. */
  public static Routes of(List<Host.Address> hosts, int self, BiPredicate<Integer, Integer> sends) {
    BiPredicate<Integer, Integer> linked = (a, b) -> sends.test(a, b) || sends.test(b, a);
    Routes routes = new Routes(new TreeMap<>(), new HashSet<>());
    for (int a = 0; a < hosts.size(); a++) {
      for (int b = 0; b < hosts.size(); b++) {
        boolean needed = a != b && linked.test(a, b);
        if (needed && hosts.get(b).listens() && (sends.test(a, b) || !hosts.get(a).listens())) {
          routes.add(self, a, b, b);
        } else if (needed && !hosts.get(a).listens() && !hosts.get(b).listens()) {
          int relay = relay(hosts, a, b, linked);
          routes.add(self, a, b, relay);
          routes.add(self, a, relay, relay); // So that it stays until both have finished.
        }
      }
    }
    return routes;
  }

  private void add(int self, int caller, int called, int port) {
    if (caller == self) {
      dialled.put(called, port);
      neighbours.add(called);
    } else if (called == self) {
      neighbours.add(caller);
    }
  }

  /** Prefers a host that both must be able to dial anyway. */
  private static int relay(
      List<Host.Address> hosts, int a, int b, BiPredicate<Integer, Integer> linked) {
    List<Integer> listening =
        IntStream.range(0, hosts.size()).filter(h -> hosts.get(h).listens()).boxed().toList();
    return listening.stream()
        .filter(h -> linked.test(a, h) && linked.test(b, h))
        .findFirst()
        .orElse(listening.get(0));
  }
}
