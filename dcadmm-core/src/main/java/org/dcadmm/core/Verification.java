package org.dcadmm.core;

/**
 * How a point and its multipliers stand against the test behind {@link Status#SOLVED}. The figures
 * are those of {@link Result}. The framework implements this.
 */
public interface Verification {
  /** Returns whether the point would be called solved. */
  boolean holds();

  /** Returns the whole cost at the point. */
  double objective();

  /** Returns the worst violation of any row or set, relative to the size of its terms. */
  double primalResidual();

  /** Returns the worst entry of the Lagrangian's gradient, relative to the size of its terms. */
  double dualResidual();

  /** Returns the duality gap, relative to the size of the cost. */
  double dualityGap();
}
