package org.dcadmm.core;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;

/**
 * Minimise the sum of all agents' costs and the shared cost over one x, subject to every agent's
 * constraints and the shared sets. Shared parts are known to all agents and count once. Immutable.
 */
public final class Problem {
  private final int dimension;
  private final List<String> names;
  private final List<Agent> agents;
  private final List<Objective> sharedObjectives;
  private final List<ConstraintSet> sharedSets;

  private Problem(
      int dimension,
      List<String> names,
      List<Agent> agents,
      List<Objective> sharedObjectives,
      List<ConstraintSet> sharedSets) {
    this.dimension = dimension;
    this.names = names;
    this.agents = agents;
    this.sharedObjectives = sharedObjectives;
    this.sharedSets = sharedSets;
  }

  /** Returns a problem in {@code dimension} variables. */
  public static Problem of(int dimension, Agent... agents) {
    return of(dimension, List.of(agents));
  }

  /** Returns a problem in {@code dimension} variables. */
  public static Problem of(int dimension, List<Agent> agents) {
    if (dimension < 1 || agents.isEmpty()) {
      throw new InvalidInputException(
          "The problem has "
              + dimension
              + " variables and "
              + agents.size()
              + " agents. It needs at least one of each.");
    }
    Set<String> seen = new HashSet<>();
    for (Agent agent : agents) {
      if (!seen.add(agent.name())) {
        throw new InvalidInputException(
            "Two agents are named '" + agent.name() + "'. Give each a name of its own.");
      }
      String owner = "agent '" + agent.name() + "'";
      agent.objectives().forEach(f -> requireSize(dimension, f.dimension(), "An objective", owner));
      agent.sets().forEach(set -> requireSize(dimension, set.dimension(), "A set", owner));
      agent.rows().forEach(r -> requireSize(dimension, r.matrix().columns(), "A row", owner));
    }
    return new Problem(dimension, List.of(), List.copyOf(agents), List.of(), List.of());
  }

  /** Adds a term to the shared cost. */
  public Problem minimising(Objective shared) {
    requireSize(dimension, shared.dimension(), "An objective", "the shared part");
    return new Problem(
        dimension, names, agents, Agent.appended(sharedObjectives, shared), sharedSets);
  }

  /** Adds a shared set in which x must lie. */
  public Problem within(ConstraintSet shared) {
    requireSize(dimension, shared.dimension(), "A set", "the shared part");
    return new Problem(
        dimension, names, agents, sharedObjectives, Agent.appended(sharedSets, shared));
  }

  /** Names the variables, which are otherwise x1, x2 and so on. */
  public Problem withNames(List<String> variables) {
    if (variables.size() != dimension) {
      throw new InvalidInputException(
          variables.size()
              + " names were given for "
              + dimension
              + " variables. Give one for each.");
    }
    return new Problem(dimension, List.copyOf(variables), agents, sharedObjectives, sharedSets);
  }

  /** Puts {@code changed} in the place of the agent of the same name, for solving again. */
  public Problem replacing(Agent changed) {
    if (agents.stream().noneMatch(agent -> agent.name().equals(changed.name()))) {
      throw new InvalidInputException(
          "No agent is named '" + changed.name() + "'. Use the name of the agent to replace.");
    }
    List<Agent> replaced =
        agents.stream()
            .map(agent -> agent.name().equals(changed.name()) ? changed : agent)
            .toList();
    return new Problem(
        dimension, names, of(dimension, replaced).agents, sharedObjectives, sharedSets);
  }

  /** Returns the number of variables. */
  public int dimension() {
    return dimension;
  }

  /** Returns the names of the variables. */
  public List<String> names() {
    return names.isEmpty()
        ? IntStream.rangeClosed(1, dimension).mapToObj(j -> "x" + j).toList()
        : names;
  }

  /** Returns the agents, in the order of the network's nodes. */
  public List<Agent> agents() {
    return agents;
  }

  /** Returns the terms of the shared cost. */
  public List<Objective> sharedObjectives() {
    return sharedObjectives;
  }

  /** Returns the shared sets. */
  public List<ConstraintSet> sharedSets() {
    return sharedSets;
  }

  /** Returns the whole cost at x, whether or not x is feasible. */
  public double objective(double[] x) {
    double sum = 0;
    for (Agent agent : agents) {
      for (Objective term : agent.objectives()) {
        sum += term.value(x);
      }
    }
    for (Objective term : sharedObjectives) {
      sum += term.value(x);
    }
    return sum;
  }

  private static void requireSize(int dimension, int size, String what, String owner) {
    if (size != dimension) {
      throw new InvalidInputException(
          what
              + " of "
              + owner
              + " has "
              + size
              + " variables but the problem has "
              + dimension
              + ". Every part must use all of the problem's variables.");
    }
  }
}
