package org.dcadmm.cluster.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Network;

/** The whole network, pieced together from the hosts' own links. Agents never see it. */
final class Layout {
  final List<String> names = new ArrayList<>();
  final Network network;
  private final List<String> hosts;
  private final boolean[][] sends;
  private final List<Integer> hostOf = new ArrayList<>();
  private final Map<String, Integer> numbers = new HashMap<>();

  /** Numbers the agents, and refuses a link that only one of its ends lists. */
  Layout(List<String> hosts, List<Introduction> introductions) {
    this.hosts = hosts;
    sends = new boolean[hosts.size()][hosts.size()];
    for (int h = 0; h < hosts.size(); h++) {
      for (String agent : introductions.get(h).agents()) {
        add(agent, h);
      }
    }
    List<Set<Host.Link>> listed =
        introductions.stream().map(one -> Set.copyOf(one.links())).toList();
    List<int[]> links = new ArrayList<>();
    for (int h = 0; h < hosts.size(); h++) {
      for (Host.Link link : introductions.get(h).links()) {
        int[] ends = {number(link.from(), h), number(link.to(), h)};
        requireListed(link, h, hostOf(ends[0]), listed);
        requireListed(link, h, hostOf(ends[1]), listed);
        if (hostOf(ends[0]) == h) {
          links.add(ends);
          sends[h][hostOf(ends[1])] = true;
        }
      }
    }
    network = Network.of(names.size(), links.toArray(int[][]::new));
  }

  int hostOf(int agent) {
    return hostOf.get(agent);
  }

  /** Returns whether some link leads from one host to another. */
  boolean sends(int from, int to) {
    return sends[from][to];
  }

  /** Returns a host's agents, in ascending order. */
  int[] agentsAt(int host) {
    return IntStream.range(0, names.size()).filter(agent -> hostOf(agent) == host).toArray();
  }

  /** Returns the agents of one host that have a link into another: those whose packets it gets. */
  int[] senders(int from, int to) {
    return Arrays.stream(agentsAt(from))
        .filter(
            agent -> Arrays.stream(network.outNeighbours(agent)).anyMatch(end -> hostOf(end) == to))
        .toArray();
  }

  long digest() {
    Encoder all = new Encoder(64).list(names, Encoder::text).list(hostOf, Encoder::int32);
    for (int agent = 0; agent < names.size(); agent++) {
      all.list(Arrays.stream(network.outNeighbours(agent)).boxed().toList(), Encoder::int32);
    }
    return Digest.of(all);
  }

  private void add(String agent, int host) {
    Integer earlier = numbers.put(agent, names.size());
    if (earlier != null) {
      throw new InvalidInputException(
          "Hosts '"
              + hosts.get(hostOf(earlier))
              + "' and '"
              + hosts.get(host)
              + "' both have an agent named '"
              + agent
              + "'. Give each agent a name of its own.");
    }
    names.add(agent);
    hostOf.add(host);
  }

  private int number(String agent, int listedBy) {
    Integer number = numbers.get(agent);
    if (number == null) {
      throw new InvalidInputException(
          "Host '"
              + hosts.get(listedBy)
              + "' lists a link with '"
              + agent
              + "', but no host has an agent of that name. Correct the name.");
    }
    return number;
  }

  private void requireListed(Host.Link link, int listedBy, int end, List<Set<Host.Link>> listed) {
    if (!listed.get(end).contains(link)) {
      throw new InvalidInputException(
          "Host '"
              + hosts.get(listedBy)
              + "' lists the link from '"
              + link.from()
              + "' to '"
              + link.to()
              + "', but host '"
              + hosts.get(end)
              + "' does not. List each link at both its ends.");
    }
  }
}
