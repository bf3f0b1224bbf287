package org.dcadmm.problems.model;

/**
 * A convex or a concave function f, and the ways to hand it to the solver. An elementwise one is
 * given one entry at a time, except as a cost.
 */
interface Atom {
  /** Returns whether it has a value for each entry of its argument, and not one for all. */
  boolean isElementwise();

  /** Returns 1 if it is convex, and −1 if it is concave. */
  default int sign() {
    return 1;
  }

  double value(double[] u);

  /** Adds sign·Σ weights[r]·f_r(u) to the cost, if an objective does that. Weights are positive. */
  default boolean addCost(Affine u, double[] weights, Draft draft) {
    return false;
  }

  /**
   * Requires sign·f(u) ≤ sign·t, where t is a new variable that would rather be f(u).
   *
   * @param size a guess at |t|, which only scales the cones; 1 if nothing is known
   */
  void bound(Affine u, Affine t, double size, Draft draft);

  /**
   * Requires f(u) ≤ limit, if that needs no new variable.
   *
   * @param factor what turns the multiplier of this inequality into that of the user's constraint
   */
  default boolean limit(Affine u, Affine limit, double factor, Draft draft) {
    return false;
  }
}
