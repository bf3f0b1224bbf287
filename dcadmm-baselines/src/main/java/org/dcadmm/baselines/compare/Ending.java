package org.dcadmm.baselines.compare;

/** Why a measured run ended. */
public enum Ending {
  /** The solution residual stayed below 1e-12. */
  CONVERGED,
  /** The solver's own stopping test passed, at a solution residual above that. */
  SOLVED,
  /** The rounds ran out. */
  MAX_ROUNDS,
  /** The residual passed 1e12, or a number overflowed. */
  DIVERGED,
  /** An average did not end. */
  NO_CONSENSUS,
  /** Newton steps, or a trial of the step search, had stopped improving. */
  STALLED,
  /** A trial of the step search could no longer win. */
  BEATEN,
  /** The user stopped it. */
  INTERRUPTED
}
