package org.dcadmm.core;

import java.util.List;
import java.util.Optional;

/** Verified evidence that a problem is infeasible or unbounded. The framework implements this. */
public interface Certificate {
  /** Returns the constraints that cannot all hold, weightiest first; none if unbounded. */
  List<Conflict> conflicts();

  /** Returns a feasible direction in which the cost falls for ever; empty if infeasible. */
  Optional<double[]> direction();

  /**
   * One constraint's part in a contradiction.
   *
   * @param agent who holds it, or {@code shared}
   * @param constraint the name of a row, a bound or a set
   * @param multiplier its factor in the sum that is contradictory: positive for an upper end,
   *     negative for a lower one; for a set, the length of its normal
   */
  record Conflict(String agent, String constraint, double multiplier) {}
}
