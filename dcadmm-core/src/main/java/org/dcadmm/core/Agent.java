package org.dcadmm.core;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.jspecify.annotations.Nullable;

/**
 * One agent's own part of a problem. Immutable: each method returns a new agent.
 *
 * <p>Its terms, rows and sets are over its own vector: the shared variables that it {@link #using
 * uses}, which are all of them unless it says otherwise, and then its private ones.
 *
 * <pre>{@code
 * Agent.named("car-1").withPrivate(24).minimising(price).contributing("feeder", Matrix.identity(24))
 * }</pre>
 */
public final class Agent {
  private final String name;
  private @Nullable List<String> uses;
  private List<String> privateVariables = List.of();
  private List<Objective> objectives = List.of();
  private List<Rows> rows = List.of();
  private List<ConstraintSet> sets = List.of();
  private Map<String, Matrix> contributions = Map.of();

  private Agent(String name) {
    this.name = name;
  }

  /** Returns an agent with no cost and no constraints. */
  public static Agent named(String name) {
    if (name.isBlank()) {
      throw new InvalidInputException("An agent's name is blank. Give each agent a name.");
    }
    return new Agent(name);
  }

  /** Chooses the shared variables that begin its vector, in its own order. There may be none. */
  public Agent using(String... shared) {
    return with(copy -> copy.uses = distinct("uses", shared));
  }

  /** Gives it so many private variables, named x1, x2 and so on. They are never sent. */
  public Agent withPrivate(int count) {
    if (count < 0) {
      throw new InvalidInputException(
          "Agent '" + name + "' has " + count + " private variables. Give 0 or more.");
    }
    return withPrivate(Problem.numbered(count).toArray(String[]::new));
  }

  /** Gives it private variables with these names. They are never sent. */
  public Agent withPrivate(String... variables) {
    return with(copy -> copy.privateVariables = distinct("private", variables));
  }

  /** Adds a term to the cost. */
  public Agent minimising(Objective term) {
    return with(copy -> copy.objectives = appended(objectives, term));
  }

  /**
   * Adds f(Av + b) to the cost, where v is its vector. A may be sparse, and use few of the
   * variables.
   */
  public Agent minimising(Objective term, Matrix a, double[] b) {
    return minimising(Images.of(term, a, b));
  }

  /** Adds linear constraints. */
  public Agent subjectTo(Rows more) {
    return with(copy -> copy.rows = appended(rows, more));
  }

  /** Adds a set in which its vector must lie. */
  public Agent within(ConstraintSet set) {
    return with(copy -> copy.sets = appended(sets, set));
  }

  /**
   * Adds that Av + b lies in a set, where v is its vector. The set's multipliers are over that
   * image. A box becomes rows.
   */
  public Agent within(ConstraintSet set, Matrix a, double[] b) {
    return within(Optional.empty(), set, a, b);
  }

  /** As {@link #within(ConstraintSet, Matrix, double[])}, with a name for certificates. */
  public Agent within(String setName, ConstraintSet set, Matrix a, double[] b) {
    return within(Optional.of(setName), set, a, b);
  }

  private Agent within(Optional<String> setName, ConstraintSet set, Matrix a, double[] b) {
    return Images.asRows(setName, set, a, b)
        .map(this::subjectTo)
        .orElseGet(() -> within(Images.of(setName, set, a, b)));
  }

  /** Sets its part B in a {@link Coupling}, with a column for each entry of its vector. */
  public Agent contributing(String coupling, Matrix part) {
    Map<String, Matrix> more = new LinkedHashMap<>(contributions);
    more.put(coupling, part);
    return with(copy -> copy.contributions = Collections.unmodifiableMap(more));
  }

  /** Returns the name. */
  public String name() {
    return name;
  }

  /** Returns the shared variables that it uses; empty if it uses all, in the problem's order. */
  public Optional<List<String>> uses() {
    return Optional.ofNullable(uses);
  }

  /** Returns the names of its private variables. */
  public List<String> privateVariables() {
    return privateVariables;
  }

  /** Returns the terms of the cost. */
  public List<Objective> objectives() {
    return objectives;
  }

  /** Returns the linear constraints, in the order added. */
  public List<Rows> rows() {
    return rows;
  }

  /** Returns the sets. */
  public List<ConstraintSet> sets() {
    return sets;
  }

  /** Returns its part in each coupling that it contributes to, by the coupling's name. */
  public Map<String, Matrix> contributions() {
    return contributions;
  }

  static <T> List<T> appended(List<T> list, T last) {
    List<T> longer = new ArrayList<>(list);
    longer.add(last);
    return List.copyOf(longer);
  }

  private List<String> distinct(String field, String[] variables) {
    Set<String> seen = new HashSet<>();
    for (String variable : variables) {
      if (!seen.add(variable)) {
        throw new InvalidInputException(
            "Agent '"
                + name
                + "' has '"
                + variable
                + "' twice in '"
                + field
                + "'. Name each variable once.");
      }
    }
    return List.of(variables);
  }

  private Agent with(Consumer<Agent> change) {
    Agent copy = new Agent(name);
    copy.uses = uses;
    copy.privateVariables = privateVariables;
    copy.objectives = objectives;
    copy.rows = rows;
    copy.sets = sets;
    copy.contributions = contributions;
    change.accept(copy);
    return copy;
  }
}
