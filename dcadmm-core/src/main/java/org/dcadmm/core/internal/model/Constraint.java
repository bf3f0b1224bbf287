package org.dcadmm.core.internal.model;

import org.dcadmm.api.ConstraintSet;

/**
 * A set in which some of an agent's variables must lie.
 *
 * @param number its place among the shared sets, or among the agent's own, from 0
 */
public record Constraint(ConstraintSet set, Selection selection, boolean shared, int number) {
  public String name() {
    return "set " + (number + 1);
  }
}
