package org.dcadmm.core;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;

/**
 * Minimise the sum of all agents' costs and the shared cost, subject to every agent's constraints,
 * the shared sets and the couplings. Shared parts are over the shared variables, are known to all
 * agents, and count once. Immutable.
 *
 * <p>x holds the shared variables, and then each agent's private ones.
 */
public final class Problem {
  private final int shared;
  private final List<String> sharedNames;
  private final List<Coupling> couplings;
  private final List<Agent> agents;
  private final List<Objective> sharedObjectives;
  private final List<ConstraintSet> sharedSets;

  /** Where each agent's private variables begin in x, and last, its length. */
  private final int[] privateStarts;

  /** The shared variables of each agent that chooses some. */
  private final Map<String, int[]> used = new HashMap<>();

  private Problem(
      int shared,
      List<String> sharedNames,
      List<Coupling> couplings,
      List<Agent> agents,
      List<Objective> sharedObjectives,
      List<ConstraintSet> sharedSets) {
    this.shared = shared;
    this.sharedNames = List.copyOf(sharedNames);
    this.couplings = List.copyOf(couplings);
    this.agents = List.copyOf(agents);
    this.sharedObjectives = sharedObjectives;
    this.sharedSets = sharedSets;
    privateStarts = new int[agents.size() + 1];
    privateStarts[0] = shared;
    for (int i = 0; i < agents.size(); i++) {
      privateStarts[i + 1] = privateStarts[i] + this.agents.get(i).privateVariables().size();
    }
    if (shared < 0 || agents.isEmpty() || (dimension() == 0 && couplings.isEmpty())) {
      throw new InvalidInputException(
          "The problem has "
              + dimension()
              + " variables and "
              + agents.size()
              + " agents. It needs at least one of each.");
    }
    ProblemCheck.requireDistinct("agents", agents.stream().map(Agent::name).toList());
    ProblemCheck.requireDistinct("couplings", couplings.stream().map(Coupling::name).toList());
    ProblemCheck check = new ProblemCheck(this);
    for (Agent agent : agents) {
      agent.uses().ifPresent(names -> used.put(agent.name(), check.positions(agent, names)));
      check.requireFit(agent);
    }
  }

  /** Returns a problem in {@code dimension} shared variables. */
  public static Problem of(int dimension, Agent... agents) {
    return of(dimension, List.of(agents));
  }

  /** Returns a problem in {@code dimension} shared variables. */
  public static Problem of(int dimension, List<Agent> agents) {
    return new Problem(dimension, List.of(), List.of(), agents, List.of(), List.of());
  }

  /** Returns a problem with named shared variables and with couplings. Either list may be empty. */
  public static Problem of(List<String> variables, List<Coupling> couplings, List<Agent> agents) {
    return new Problem(variables.size(), variables, couplings, agents, List.of(), List.of());
  }

  /** Adds a term to the shared cost. */
  public Problem minimising(Objective term) {
    ProblemCheck.requireSize(shared, term.dimension(), "An objective of the shared part");
    return new Problem(
        shared, sharedNames, couplings, agents, Agent.appended(sharedObjectives, term), sharedSets);
  }

  /** Adds a set in which the shared variables must lie. */
  public Problem within(ConstraintSet set) {
    ProblemCheck.requireSize(shared, set.dimension(), "A set of the shared part");
    return new Problem(
        shared, sharedNames, couplings, agents, sharedObjectives, Agent.appended(sharedSets, set));
  }

  /** Adds f(Ax + b) to the shared cost, where x holds the shared variables. */
  public Problem minimising(Objective term, Matrix a, double[] b) {
    return minimising(Images.of(term, a, b));
  }

  /** Adds that Ax + b lies in a set, where x holds the shared variables. */
  public Problem within(ConstraintSet set, Matrix a, double[] b) {
    return within(Images.of(Optional.empty(), set, a, b));
  }

  /** As {@link #within(ConstraintSet, Matrix, double[])}, with a name for certificates. */
  public Problem within(String name, ConstraintSet set, Matrix a, double[] b) {
    return within(Images.of(Optional.of(name), set, a, b));
  }

  /** Names the shared variables, which are otherwise x1, x2 and so on. */
  public Problem withNames(List<String> variables) {
    if (variables.size() != shared) {
      throw new InvalidInputException(
          variables.size() + " names were given for " + shared + " variables. Give one for each.");
    }
    return new Problem(shared, variables, couplings, agents, sharedObjectives, sharedSets);
  }

  /** Returns the same shared part and couplings with other agents, such as those of one host. */
  public Problem withAgents(List<Agent> others) {
    return new Problem(shared, sharedNames, couplings, others, sharedObjectives, sharedSets);
  }

  /** Puts {@code changed} in the place of the agent of the same name, for solving again. */
  public Problem replacing(Agent changed) {
    if (agents.stream().noneMatch(agent -> agent.name().equals(changed.name()))) {
      throw new InvalidInputException(
          "No agent is named '" + changed.name() + "'. Use the name of the agent to replace.");
    }
    return withAgents(
        agents.stream()
            .map(agent -> agent.name().equals(changed.name()) ? changed : agent)
            .toList());
  }

  /** Returns the length of x. */
  public int dimension() {
    return privateStarts[agents.size()];
  }

  /** Returns the number of shared variables, with which x begins. */
  public int sharedDimension() {
    return shared;
  }

  /** Returns the names of the entries of x. A private one is named like {@code car-1.output}. */
  public List<String> names() {
    Stream<String> owned =
        agents.stream()
            .flatMap(
                agent -> agent.privateVariables().stream().map(own -> agent.name() + "." + own));
    return Stream.concat(sharedNames().stream(), owned).toList();
  }

  /** Returns the names of the shared variables. */
  public List<String> sharedNames() {
    return sharedNames.isEmpty() ? numbered(shared) : sharedNames;
  }

  /** Returns the agents, in the order of the network's nodes. */
  public List<Agent> agents() {
    return agents;
  }

  /** Returns where each entry of the k-th agent's vector is in x. */
  public int[] variablesOf(int agent) {
    int[] chosen = used.get(agents.get(agent).name());
    return IntStream.concat(
            chosen == null ? IntStream.range(0, shared) : Arrays.stream(chosen),
            IntStream.range(privateStarts[agent], privateStarts[agent + 1]))
        .toArray();
  }

  /** Returns all linear constraints over the whole of x: each agent's, and then the couplings. */
  public List<Rows> rows() {
    return WholeRows.of(this);
  }

  /** Returns the couplings. */
  public List<Coupling> couplings() {
    return couplings;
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
    for (int i = 0; i < agents.size(); i++) {
      boolean whole = used.isEmpty() && dimension() == shared;
      double[] own = whole ? x : Arrays.stream(variablesOf(i)).mapToDouble(j -> x[j]).toArray();
      for (Objective term : agents.get(i).objectives()) {
        sum += term.value(own);
      }
    }
    for (Objective term : sharedObjectives) {
      sum += term.value(Arrays.copyOf(x, shared));
    }
    return sum;
  }

  static List<String> numbered(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(j -> "x" + j).toList();
  }
}
