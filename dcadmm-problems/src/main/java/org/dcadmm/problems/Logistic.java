package org.dcadmm.problems;

import org.dcadmm.core.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** f(x) = Σ w_r·log(1 + exp(−y_r·η_r)), with η = Ax + offset. */
final class Logistic extends RowLoss {
  /** The most rows that share one logarithm. */
  private static final int BLOCK = 32;

  private final double[] y;
  private final boolean plain;

  Logistic(Samples samples, double[] y) {
    super(samples, 0.25);
    this.y = Require.labels(y, a);
    plain = !samples.isWeighted() && !samples.hasOffset();
  }

  @Override
  double evaluate(double[] x, double @Nullable [] gradient) {
    return plain ? Kernels.logistic(a, y, x, gradient) : super.evaluate(x, gradient);
  }

  /**
   * Uses log(1 + exp(−m)) = max(−m, 0) + log(1 + t), with t = exp(−|m|). Rows of equal weight share
   * the logarithm of Π(1 + t), which is kept less one so that tiny losses keep their digits.
   */
  @Override
  public double evaluate(double[] z, double[] slopes, double[] curvatures) {
    var sum = new CompensatedSum();
    for (int r = 0; r < y.length; ) {
      double weight = samples.weight(r);
      double linear = 0;
      double productLessOne = 0;
      for (int end = Math.min(y.length, r + BLOCK); r < end && samples.weight(r) == weight; r++) {
        double margin = weight == 0 ? 0 : y[r] * (z[r] + samples.offset(r));
        double t = Math.exp(-Math.abs(margin));
        double share = 1 / (1 + t);
        linear += Math.max(0, -margin);
        productLessOne = productLessOne * (1 + t) + t;
        slopes[r] = -weight * y[r] * (margin < 0 ? 1 : t) * share;
        curvatures[r] = weight * t * share * share;
      }
      sum.add(weight * (linear + Math.log1p(productLessOne)));
    }
    return sum.value();
  }

  @Override
  public double centre(int row) {
    return samples.weight(row) == 0 ? 0 : -samples.offset(row);
  }

  @Override
  public void full(double[] x, double[] hessian) {
    if (plain) {
      Kernels.logisticHessian(a, x, hessian);
    } else {
      super.full(x, hessian);
    }
  }

  @Override
  public void diagonal(double[] x, double[] diagonal) {
    if (plain) {
      Kernels.logisticDiagonal(a, x, diagonal);
    } else {
      super.diagonal(x, diagonal);
    }
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    double[] z = products(direction);
    double sum = 0;
    for (int r = 0; r < z.length; r++) {
      sum += samples.weight(r) * Math.max(0, -y[r] * z[r]);
    }
    return sum;
  }
}
