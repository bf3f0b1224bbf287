package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;

/** The bounds that an objective states for its domain. Where it states none, they are infinite. */
final class Domain {
  private final double[] lower;
  private final double[] upper;
  private final double scale;

  Domain(Objective f, double scale) {
    this.scale = scale;
    lower = new double[f.dimension()];
    upper = new double[f.dimension()];
    ConstraintSet.Bounds stated = f.domain().orElse(null);
    Arrays.setAll(lower, j -> stated == null ? Double.NEGATIVE_INFINITY : stated.lower(j));
    Arrays.setAll(upper, j -> stated == null ? Double.POSITIVE_INFINITY : stated.upper(j));
  }

  double lower(int j) {
    return lower[j];
  }

  double upper(int j) {
    return upper[j];
  }

  boolean holdsStrictly(double[] x) {
    return IntStream.range(0, x.length).allMatch(j -> lower[j] < x[j] && x[j] < upper[j]);
  }

  /** Reflects each entry that is not strictly between its bounds to a place that is. */
  double[] reflected(double[] x) {
    double[] inside = x.clone();
    for (int j = 0; j < x.length; j++) {
      if (x[j] <= lower[j]) {
        inside[j] = lower[j] + depth(j, lower[j] - x[j]);
      } else if (x[j] >= upper[j]) {
        inside[j] = upper[j] - depth(j, x[j] - upper[j]);
      }
    }
    return inside;
  }

  /** It is about the excess while that is small, and never more than half the interval. */
  private double depth(int j, double excess) {
    return 1 / (1 / (excess + 0.01 * scale) + 2 / (upper[j] - lower[j]));
  }
}
