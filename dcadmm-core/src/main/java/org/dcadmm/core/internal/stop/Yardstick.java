package org.dcadmm.core.internal.stop;

import java.util.Arrays;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.model.Matrices;
import org.dcadmm.core.internal.model.Tuning;
import org.dcadmm.core.internal.model.Vectors;

/**
 * Makes residuals relative. Each is divided by the size of its own terms plus a floor, since those
 * terms may all be zero. The floor is 1 in the user's units, kept between two fractions of the size
 * that such terms have elsewhere in the problem. So tiny units cannot make a test easy, nor huge
 * ones push it below rounding error.
 */
public final class Yardstick {
  private static final double LEAST_FLOOR = 1e-7;
  private static final double GREATEST_FLOOR = Tuning.get("floor", 1e-2);

  /** An answer of zero is measured against this share of the largest iterate. */
  private static final double SHARE_OF_PEAK = 1e-4;

  final double[] x;
  final Scales scales;

  /** The size of x as a whole, in natural units. */
  final double extent;

  /** Takes the common point, and the largest size in natural units that any iterate had. */
  public Yardstick(double[] x, Scales scales, double peak) {
    this.x = x;
    this.scales = scales;
    extent = Math.max(Vectors.maxAbsIn(scales.units, x), SHARE_OF_PEAK * peak);
  }

  /** Returns the common point. */
  public double[] point() {
    return x;
  }

  static double floor(double usualSize) {
    return Vectors.clamp(1, LEAST_FLOOR * usualSize, GREATEST_FLOOR * usualSize);
  }

  static double ratio(double residual, double size) {
    return residual == 0 ? 0 : residual / size;
  }

  /** Returns the size of the terms in each row of Mx, floor included. */
  double[] rowSizes(Matrix map) {
    double[] sizes = Matrices.termSizes(map, x);
    double[] usual = Matrices.termSizes(map, scales.units);
    Arrays.setAll(sizes, r -> sizes[r] + floor(usual[r] * extent));
    return sizes;
  }

  /** Returns the worst relative difference between an estimate and x. */
  double distanceFrom(double[] estimate) {
    double worst = 0;
    for (int j = 0; j < x.length; j++) {
      double size = Math.abs(x[j]) + floor(scales.units[j] * extent);
      worst = Math.max(worst, ratio(Math.abs(estimate[j] - x[j]), size));
    }
    return worst;
  }

  /** Adds the floor to the sizes of the terms in a gradient. */
  void addGradientFloors(double[] sizes) {
    double usual = 0;
    for (int j = 0; j < sizes.length; j++) {
      usual = Math.max(usual, sizes[j] * scales.units[j]);
    }
    for (int j = 0; j < sizes.length; j++) {
      sizes[j] += floor(usual / scales.units[j]);
    }
  }

  /** Returns the size below which a variable counts as zero. */
  double smallStep(int j) {
    return SHARE_OF_PEAK * scales.units[j] * extent;
  }
}
