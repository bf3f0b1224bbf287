package org.dcadmm.core.internal.theory;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;
import org.dcadmm.core.Settings;

/** Assumption 1: the network is strongly connected, and the agents' D is at least its diameter. */
public final class NetworkCheck {
  private NetworkCheck() {}

  /** Returns the network with node k for agent k, matching by name where the names are the same. */
  public static Network aligned(Network network, List<String> agents) {
    if (network.size() != agents.size()) {
      throw new InvalidInputException(
          "The network has "
              + network.size()
              + " nodes but the problem has "
              + agents.size()
              + " agents. Give it one node for each agent.");
    }
    List<String> nodes = network.names().orElse(agents);
    if (nodes.equals(agents) || !Set.copyOf(nodes).equals(Set.copyOf(agents))) {
      return network;
    }
    Map<String, Integer> position = new HashMap<>();
    agents.forEach(name -> position.put(name, position.size()));
    int[] agentAt =
        nodes.stream().mapToInt(name -> Objects.requireNonNull(position.get(name))).toArray();
    List<int[]> links = new ArrayList<>();
    for (int from = 0; from < agentAt.length; from++) {
      for (int to : network.outNeighbours(from)) {
        links.add(new int[] {agentAt[from], agentAt[to]});
      }
    }
    return Network.of(agentAt.length, links.toArray(int[][]::new));
  }

  /** Returns the bound on the diameter that agents will use, or refuses the network. */
  public static int diameter(Network network, List<String> agents, Settings settings) {
    Optional<int[]> apart = network.unreachablePair();
    if (apart.isPresent()) {
      throw new InvalidInputException(
          "The network is not strongly connected: nothing that agent '"
              + agents.get(apart.get()[0])
              + "' sends can reach '"
              + agents.get(apart.get()[1])
              + "'. Add links so that every agent can reach every other.");
    }
    int bound = settings.diameter().orElseGet(network::diameterBound);
    if (!network.hasDiameterAtMost(bound)) {
      int diameter = network.diameter().orElseThrow();
      throw new InvalidInputException(
          "The diameter bound is "
              + bound
              + " but the network's diameter is "
              + diameter
              + ", so agents could stop before they agree. Use at least "
              + diameter
              + "; one less than the number of agents is always safe.");
    }
    return bound;
  }
}
