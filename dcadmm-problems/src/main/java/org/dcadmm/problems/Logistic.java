package org.dcadmm.problems;

import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** f(x) = Σ log(1 + exp(−y_r·a_rᵀx)). */
final class Logistic extends SmoothLoss {
  private final double[] y;

  Logistic(Matrix a, double[] y) {
    super(a, 0.25);
    this.y = Require.labels(y, a);
  }

  @Override
  double evaluate(double[] x, double @Nullable [] gradient) {
    return Kernels.logistic(a, y, x, gradient);
  }

  @Override
  public void full(double[] x, double[] hessian) {
    Kernels.logisticHessian(a, x, hessian);
  }

  @Override
  public void diagonal(double[] x, double[] diagonal) {
    Kernels.logisticDiagonal(a, x, diagonal);
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return Hinge.shortfall(0, y, products(direction));
  }
}
