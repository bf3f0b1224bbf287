package org.dcadmm.core.internal.newton;

import org.dcadmm.core.internal.state.StateCodec;

/**
 * The typical size of an idle constraint's slack, and of an active one's multiplier, over all
 * agents. Neither depends on where the origin is, so they set the regularisation and the floors of
 * residuals.
 */
final class Magnitudes {
  /**
   * The old values count as this share of all pairs, so that multipliers that all vanish take none
   * along.
   */
  private static final double MEMORY = 0.03;

  double primal = 1;
  double dual = 1;

  /** The two at the start. */
  double firstPrimal = 1;

  double firstDual = 1;

  /** The largest entry of x. */
  double extent;

  /** The regularisation, relative to these. */
  double regularisation = 1e-9;

  /**
   * Adds a complementary pair to four sums: weighted logarithms of each kind, and their weights.
   */
  void addPair(double slack, double multiplier, double[] sums) {
    double ratio = (multiplier / dual) / (slack / primal);
    double idle = 1 / (1 + ratio * ratio);
    sums[0] += idle * Math.getExponent(slack / primal * Math.sqrt(2));
    sums[1] += idle;
    sums[2] += (1 - idle) * Math.getExponent(multiplier / dual * Math.sqrt(2));
    sums[3] += 1 - idle;
  }

  /** Takes those sums, and the largest force on any variable, or 0 if there is no cost. */
  void update(double[] sums, double largestForce) {
    double memory = MEMORY * (1 + sums[1] + sums[3]);
    primal *= StrictMath.pow(2, sums[0] / (sums[1] + memory));
    // Where every constraint is active, slacks vanish and tell no scale.
    primal = Math.max(primal, 1e-12 * Math.min(firstPrimal, extent));
    dual *= StrictMath.pow(2, sums[2] / (sums[3] + memory));
    dual = largestForce > 0 ? Math.min(dual, Math.max(largestForce, 1e-20 * firstDual)) : dual;
  }

  /** Returns the typical product of a slack and a multiplier that are not yet complementary. */
  double work() {
    return primal * dual;
  }

  void transfer(StateCodec codec) {
    primal = codec.number(primal);
    dual = codec.number(dual);
    firstPrimal = codec.number(firstPrimal);
    firstDual = codec.number(firstDual);
    extent = codec.number(extent);
    regularisation = codec.number(regularisation);
  }
}
