package org.dcadmm.consensus.internal;

/** What rounding allows, given the magnitude of the values: the largest norm at any agent. */
final class Rounding {
  private static final double EPSILON = Math.ulp(1.0);

  private Rounding() {}

  /** Raises a tolerance to so many units in the last place of the magnitude. */
  static double floor(double tolerance, double magnitude, double ulps) {
    double floor = ulps * Math.max(EPSILON * magnitude, Double.MIN_NORMAL);
    return tolerance > floor ? tolerance : floor;
  }

  /**
   * Returns whether mass that was carried over must be given up. It keeps the rounding errors of
   * the largest values that it ever held, which matters once both the values and the tolerance are
   * far smaller.
   */
  static boolean spoilt(double peak, double magnitude, double tolerance) {
    return !Double.isFinite(peak) || (peak > 8 * magnitude && 256 * EPSILON * peak > tolerance);
  }
}
