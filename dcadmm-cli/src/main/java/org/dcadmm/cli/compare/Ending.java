package org.dcadmm.cli.compare;

/** Why a measured run ended. */
public enum Ending {
  /** The solution residual stayed below {@link Curve#FINISH}. */
  CONVERGED,
  /** The rounds ran out. */
  MAX_ROUNDS,
  /** The residual passed 1e12, or a number overflowed. */
  DIVERGED,
  /** An average did not end. */
  NO_CONSENSUS,
  /** A trial of the step search had stopped improving. */
  STALLED,
  /** A trial of the step search could no longer win. */
  BEATEN,
  /** The user stopped it. */
  INTERRUPTED
}
