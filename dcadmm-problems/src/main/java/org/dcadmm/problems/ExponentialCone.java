package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.readers.Provided;

/** The closure of {(x, y, z) : y &gt; 0, y·exp(x/y) ≤ z}. */
final class ExponentialCone implements ConstraintSet, Provided {
  private static final Optional<ConicForm> FORM =
      Optional.of(
          ConicForm.of(3)
              .subjectTo(ConicConstraint.exponential(Matrix.identity(3), new double[3])));

  /** Beyond this slope, a ray of the boundary is an axis to rounding error. */
  private static final double STEEPEST = 1e100;

  @Override
  public int dimension() {
    return 3;
  }

  /**
   * A point outside both the cone and its polar is t·(ρ, 1, e^ρ) + m·(1, 1 − ρ, −e^−ρ), on a ray of
   * the boundary and its normal. The first two entries give t and m, and the third an equation in ρ
   * that is monotone where both are positive (Friberg, 2023).
   */
  @Override
  public void project(double[] v, double[] result) {
    double scale = Math.max(Math.abs(v[0]), Math.max(Math.abs(v[1]), Math.abs(v[2])));
    double x = v[0] / scale;
    double y = v[1] / scale;
    double z = v[2] / scale;
    if (scale == 0 || !Double.isFinite(scale) || (y > 0 && z > 0 && y * Math.log(z / y) >= x)) {
      System.arraycopy(v, 0, result, 0, 3);
    } else if (x > 0 && z < 0 && x * Math.log(-z / x) >= y - x) {
      Arrays.fill(result, 0, 3, 0);
    } else if (x <= 0 && y <= 0) {
      result[0] = v[0];
      result[1] = 0;
      result[2] = Math.max(0, v[2]);
    } else {
      double rho =
          Bisection.firstAt(
              trial -> {
                double t = (trial - 1) * x + y;
                double m = x - trial * y;
                if (t > 0 && m > 0) {
                  return t * Math.exp(trial) - m * Math.exp(-trial)
                      >= z * (trial * trial - trial + 1);
                }
                return t > 0 ? y > 0 : x < 0; // Whether the trial is above that interval.
              },
              -STEEPEST,
              STEEPEST);
      double shrink = Math.exp(-Math.max(0, rho));
      double[] ray = {rho * shrink, shrink, Math.exp(Math.min(0, rho))};
      double length =
          Math.max(0, x * ray[0] + y * ray[1] + z * ray[2])
              / (ray[0] * ray[0] + ray[1] * ray[1] + ray[2] * ray[2]);
      for (int j = 0; j < 3; j++) {
        result[j] = scale * (length * ray[j]);
      }
    }
  }

  @Override
  public Optional<Map.Entry<String, Map<String, ?>>> recipe() {
    return Optional.of(Map.entry("exponential-cone", Map.of()));
  }

  @Override
  public OptionalDouble diameter() {
    return OptionalDouble.of(Double.POSITIVE_INFINITY);
  }

  @Override
  public Optional<ConicForm> conicForm() {
    return FORM;
  }
}
