package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Optional;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** f(x) = Σ h(a_rᵀx − b_r), where h(e) is e²/2 up to |e| = δ and δ·(|e| − δ/2) beyond. */
final class Huber extends SmoothLoss implements Objective.RowSum {
  private final double[] b;
  private final double delta;

  Huber(Matrix a, double[] b, double delta) {
    super(a, 1);
    this.b = Require.oneForEachRow("b", b, a);
    this.delta = Require.positive("delta", delta);
  }

  @Override
  double evaluate(double[] x, double @Nullable [] gradient) {
    return Kernels.huber(a, b, delta, x, gradient);
  }

  @Override
  public void full(double[] x, double[] hessian) {
    Kernels.gram(a, curvatures(x), hessian);
  }

  @Override
  public void diagonal(double[] x, double[] diagonal) {
    Kernels.gramDiagonal(a, curvatures(x), diagonal);
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return delta * Arrays.stream(products(direction)).map(Math::abs).sum();
  }

  @Override
  public Optional<RowSum> rowSum() {
    return Optional.of(this);
  }

  @Override
  public Matrix matrix() {
    return a;
  }

  @Override
  public double value(int row, double z) {
    double error = Math.abs(z - b[row]);
    return error <= delta ? error * error / 2 : delta * (error - delta / 2);
  }

  @Override
  public double prox(int row, double v, double step) {
    double slope = (v - b[row]) / (1 + step);
    return v - step * Math.max(-delta, Math.min(delta, slope));
  }

  private double[] curvatures(double[] x) {
    double[] z = products(x);
    Arrays.setAll(z, r -> Math.abs(z[r] - b[r]) <= delta ? 1 : 0);
    return z;
  }
}
