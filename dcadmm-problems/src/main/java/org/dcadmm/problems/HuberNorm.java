package org.dcadmm.problems;

import java.util.Optional;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * f(x) = h(n) with n = ‖Ax − b‖, where h(n) is n²/2 up to δ and δ·(n − δ/2) beyond.
 *
 * <p>With u = Aᵀ(Ax − b)/n, beyond δ the gradient is δ·u and the Hessian δ/n·(AᵀA − uuᵀ).
 */
final class HuberNorm extends SmoothLoss {
  private final double[] b;
  private final double delta;
  private final Lazy<ConicForm> form = new Lazy<>(() -> ConicForms.withShortCones(coneProgram()));

  HuberNorm(Matrix a, double[] b, double delta) {
    super(new Samples(a), 1);
    this.b = Require.oneForEachRow("b", b, a);
    this.delta = Require.positive("delta", delta);
  }

  @Override
  double evaluate(double[] x, double @Nullable [] gradient) {
    double[] residual = residual(x);
    double n = Norms.of(residual);
    if (gradient != null) {
      pullBack(residual, n <= delta ? 1 : delta / n, gradient);
    }
    return n <= delta ? 0.5 * n * n : delta * (n - 0.5 * delta);
  }

  @Override
  public void full(double[] x, double[] hessian) {
    Kernels.gram(a, null, hessian);
    int p = dimension();
    double[] u = new double[p];
    double factor = flattening(x, u);
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        hessian[i * p + j] = factor * (hessian[i * p + j] - u[i] * u[j]);
      }
      hessian[i * p + i] = Math.max(0, hessian[i * p + i]);
    }
  }

  @Override
  public void diagonal(double[] x, double[] diagonal) {
    Kernels.gramDiagonal(a, null, diagonal);
    double[] u = new double[dimension()];
    double factor = flattening(x, u);
    for (int j = 0; j < u.length; j++) {
      diagonal[j] = factor * Math.max(0, diagonal[j] - u[j] * u[j]);
    }
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return delta * Norms.of(products(direction));
  }

  @Override
  public Optional<ConicForm> conicForm() {
    return Optional.of(form.get());
  }

  /** h(n) is the least s²/2 + δ·t with n ≤ s + t and t ≥ 0. */
  private ConicForm coneProgram() {
    int s = dimension();
    int t = s + 1;
    double[] q = new double[t + 1];
    q[t] = delta;
    Matrix square = Matrix.builder(q.length, q.length).add(s, s, 1).build();
    Matrix.Builder cone = Matrix.builder(a.rows() + 1, q.length).add(0, s, 1).add(0, t, 1);
    double[] offset = new double[a.rows() + 1];
    for (int r = 0; r < a.rows(); r++) {
      ConicForms.copyRow(a, r, cone, r + 1);
      offset[r + 1] = -b[r];
    }
    ConicForm cost = ConicForm.of(q.length).minimising(new QuadraticForm(square, q, 0));
    return ConicForms.nonNegativeFrom(t, cost.inCone(cone.build(), offset));
  }

  /** Beyond δ, writes u and returns δ/n; otherwise leaves u alone and returns 1. */
  private double flattening(double[] x, double[] u) {
    double[] residual = residual(x);
    double n = Norms.of(residual);
    if (n <= delta) {
      return 1;
    }
    pullBack(residual, 1 / n, u);
    return delta / n;
  }

  /** Writes Aᵀ(factor·residual), scaling first so that a huge residual cannot overflow. */
  private void pullBack(double[] residual, double factor, double[] result) {
    for (int r = 0; r < residual.length; r++) {
      residual[r] *= factor;
    }
    Kernels.transposeTimes(a, residual, result);
  }

  private double[] residual(double[] x) {
    double[] residual = products(x);
    Kernels.axpy(-1, b, residual);
    return residual;
  }
}
