package org.dcadmm.core;

/** How a run ended. */
public enum Status {
  /** The answer meets the tolerance. */
  SOLVED,
  /** A certificate shows that no x meets all the constraints. */
  INFEASIBLE,
  /** A certificate shows that the cost falls without limit. */
  UNBOUNDED,
  /** The iterations ran out. */
  MAX_ITERATIONS,
  /** The time ran out. */
  TIME_LIMIT,
  /** The run was cancelled, or its thread interrupted. */
  INTERRUPTED,
  /** An average did not end within its budget of rounds, or a link fell silent. */
  NO_CONSENSUS,
  /** A number overflowed or was NaN. */
  NUMERICAL_ERROR
}
