package org.dcadmm.core.internal.runtime;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Session;
import org.dcadmm.core.internal.theory.NetworkCheck;

/** The changes that a session makes to a problem and its links, and their refusals. */
public final class SessionChanges {
  private SessionChanges() {}

  public static List<String> names(Problem problem) {
    return problem.agents().stream().map(Agent::name).toList();
  }

  public static void requireSameAgents(Problem problem, Problem changed) {
    if (!names(changed).equals(names(problem))) {
      throw new InvalidInputException(
          "The new problem has other agents, or has them in another order. Let agents join or leave one by one.");
    }
  }

  public static Problem joined(Problem problem, Agent agent, List<Session.Link> links) {
    if (names(problem).contains(agent.name())) {
      throw new InvalidInputException(
          "Agent '"
              + agent.name()
              + "' is there already. Replace it, or give the new one another name.");
    }
    for (Session.Link link : links) {
      if (!link.from().equals(agent.name()) && !link.to().equals(agent.name())) {
        throw new InvalidInputException(
            "The link from '"
                + link.from()
                + "' to '"
                + link.to()
                + "' is none of '"
                + agent.name()
                + "'. Give only links that start or end at the agent that joins.");
      }
    }
    return problem.withAgents(Stream.concat(problem.agents().stream(), Stream.of(agent)).toList());
  }

  public static Problem without(Problem problem, String agent) {
    if (!names(problem).contains(agent)) {
      throw new InvalidInputException(
          "No agent here is named '" + agent + "'. Use the name of the agent that leaves.");
    }
    return problem.withAgents(
        problem.agents().stream().filter(one -> !one.name().equals(agent)).toList());
  }

  /** Returns a network's links by the names of the agents at its nodes. */
  public static List<Session.Link> links(Network network, List<String> agents) {
    Network aligned = NetworkCheck.aligned(network, agents);
    List<Session.Link> links = new ArrayList<>();
    for (int from = 0; from < agents.size(); from++) {
      for (int to : aligned.outNeighbours(from)) {
        links.add(new Session.Link(agents.get(from), agents.get(to)));
      }
    }
    return links;
  }

  static Network network(List<String> agents, List<Session.Link> links) {
    Map<String, Integer> numbers = new HashMap<>();
    agents.forEach(name -> numbers.put(name, numbers.size()));
    ToIntFunction<String> number =
        name -> {
          Integer found = numbers.get(name);
          if (found == null) {
            throw new InvalidInputException(
                "A link has '" + name + "' at one end, which is no agent. Use the agents' names.");
          }
          return found;
        };
    return Network.of(
        agents.size(),
        links.stream()
            .map(link -> new int[] {number.applyAsInt(link.from()), number.applyAsInt(link.to())})
            .toArray(int[][]::new));
  }
}
