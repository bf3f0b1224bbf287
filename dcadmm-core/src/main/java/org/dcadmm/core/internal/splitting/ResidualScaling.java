package org.dcadmm.core.internal.splitting;

import java.util.Arrays;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * Makes residuals relative. Each is divided by the size of its own terms plus a floor, since those
 * terms may all be zero. The floor is 1 in the user's units, kept between two fractions of the size
 * that such terms have elsewhere in the problem. So tiny units cannot make a test easy, nor huge
 * ones push it below rounding error.
 *
 * <p>Points and multipliers can run away, and a start can be far off. Their size must not excuse a
 * residual, so a floor rises above 1 only if the point, the first iterates and the cost all say so.
 */
final class ResidualScaling {
  private static final double LEAST_FLOOR = 1e-7;
  private static final double GREATEST_FLOOR = 1e-2;

  /** An answer of zero is measured against this share of the first iterates. */
  private static final double SHARE_OF_PEAK = 1e-4;

  /** Beyond this multiple of the first iterates, a point may be running away. */
  private static final double TRUSTED_GROWTH = 1e2;

  /** Multipliers that cancel count as at most this multiple of the cost's own gradient. */
  private static final double TRUSTED_MULTIPLIERS = 1e3;

  final double[] x;
  final double[] units;

  /** The size of x as a whole, in natural units. */
  final double extent;

  private final double trustedExtent;

  /**
   * Takes an agent's point, and the sizes in natural units of the first iterates and of all of x.
   */
  ResidualScaling(double[] x, double[] units, double peak, double size) {
    this.x = x;
    this.units = units;
    extent = Math.max(size, SHARE_OF_PEAK * peak);
    trustedExtent = Math.min(size, TRUSTED_GROWTH * peak);
  }

  /** Returns the floor for terms of a usual size, of which only a part may be trusted. */
  static double floor(double usual, double trusted) {
    return Vectors.clamp(1, LEAST_FLOOR * Math.min(usual, trusted), GREATEST_FLOOR * usual);
  }

  /** Returns the size of the terms in each row of Mx, floor included. */
  double[] rowSizes(Matrix map) {
    double[] sizes = Matrices.termSizes(map, x);
    double[] rowNorm = Matrices.termSizes(map, units);
    Arrays.setAll(sizes, r -> sizes[r] + rowFloor(rowNorm[r]));
    return sizes;
  }

  /** Returns the floor of a row that changes by so much for a unit step in each variable. */
  double rowFloor(double rowNorm) {
    return floor(rowNorm * extent, rowNorm * trustedExtent);
  }

  /** Returns the worst relative difference between an estimate and x. */
  double distanceFrom(double[] estimate) {
    double worst = 0;
    for (int j = 0; j < x.length; j++) {
      worst =
          Math.max(
              worst,
              Vectors.ratio(Math.abs(estimate[j] - x[j]), Math.abs(x[j]) + rowFloor(units[j])));
    }
    return worst;
  }

  /** Returns the largest of some entries of a gradient, in natural units. */
  double largestEntry(double[] sizes, int from, int to) {
    double largest = 0;
    for (int j = from; j < to; j++) {
      largest = Math.max(largest, sizes[j] * units[j]);
    }
    return largest;
  }

  /** Returns the size of some terms in the product of a gradient with x. */
  double productSize(double[] sizes, int from, int to) {
    double sum = 0;
    for (int j = from; j < to; j++) {
      sum += sizes[j] * (Math.abs(x[j]) + smallStep(j));
    }
    return sum;
  }

  /**
   * Caps the sizes of a gradient's terms by the largestEntry of the cost alone, and adds their
   * floors.
   */
  void temper(double[] sizes, double usualGradient, double costGradient) {
    for (int j = 0; j < sizes.length; j++) {
      double unit = units[j];
      sizes[j] =
          Math.min(sizes[j], TRUSTED_MULTIPLIERS * costGradient / unit)
              + floor(usualGradient / unit, costGradient / unit);
    }
  }

  /** Returns the scale of the duality gap, given the size of all its terms and of the cost's. */
  double gapScale(double cost, double productSize, double costGradient) {
    // A large constant in the cost must not loosen the test, nor large terms that cancel.
    return Math.min(cost, productSize) + floor(productSize, costGradient * trustedExtent);
  }

  /** Returns the size below which a variable counts as zero. */
  double smallStep(int j) {
    return SHARE_OF_PEAK * units[j] * extent;
  }
}
