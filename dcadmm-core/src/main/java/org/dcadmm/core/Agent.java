package org.dcadmm.core;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;

/** One agent's private part of a problem. Immutable: each method returns a new agent. */
public final class Agent {
  private final String name;
  private final List<Objective> objectives;
  private final List<Rows> rows;
  private final List<ConstraintSet> sets;

  private Agent(
      String name, List<Objective> objectives, List<Rows> rows, List<ConstraintSet> sets) {
    this.name = name;
    this.objectives = objectives;
    this.rows = rows;
    this.sets = sets;
  }

  /** Returns an agent with no cost and no constraints. */
  public static Agent named(String name) {
    if (name.isBlank()) {
      throw new InvalidInputException("An agent's name is blank. Give each agent a name.");
    }
    return new Agent(name, List.of(), List.of(), List.of());
  }

  /** Adds a term to the cost. */
  public Agent minimising(Objective term) {
    return new Agent(name, appended(objectives, term), rows, sets);
  }

  /** Adds linear constraints. */
  public Agent subjectTo(Rows more) {
    return new Agent(name, objectives, appended(rows, more), sets);
  }

  /** Adds a set in which x must lie. */
  public Agent within(ConstraintSet set) {
    return new Agent(name, objectives, rows, appended(sets, set));
  }

  /** Returns the name. */
  public String name() {
    return name;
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

  static <T> List<T> appended(List<T> list, T last) {
    List<T> longer = new ArrayList<>(list);
    longer.add(last);
    return List.copyOf(longer);
  }
}
