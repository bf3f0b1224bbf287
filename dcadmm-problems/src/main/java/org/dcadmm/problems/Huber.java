package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Optional;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * f(x) = Σ w_r·h(η_r − b_r), with η = Ax + offset, where h(e) is e²/2 up to |e| = δ and δ·(|e| −
 * δ/2) beyond.
 */
final class Huber extends RowLoss implements Objective.RowSum {
  private final double[] b;
  private final double delta;
  private final Lazy<ConicForm> form = new Lazy<>(this::quadraticProgram);

  Huber(Samples samples, double[] b, double delta) {
    super(samples, 1);
    this.b = samples.targets(b);
    this.delta = Require.positive("delta", delta);
  }

  @Override
  double evaluate(double[] x, double @Nullable [] gradient) {
    return samples.isWeighted()
        ? super.evaluate(x, gradient)
        : Kernels.huber(a, b, delta, x, gradient);
  }

  @Override
  public double evaluate(double[] z, double[] slopes, double[] curvatures) {
    var sum = new CompensatedSum();
    for (int r = 0; r < b.length; r++) {
      double residual = z[r] - b[r];
      slopes[r] = samples.weight(r) * Math.max(-delta, Math.min(delta, residual));
      curvatures[r] = Math.abs(residual) <= delta ? samples.weight(r) : 0;
      sum.add(value(r, z[r]));
    }
    return sum.value();
  }

  /** The curvature jumps to 0 beyond δ, so Newton steps take the conic form. */
  @Override
  public Optional<SampleLoss> sampleLoss() {
    return Optional.empty();
  }

  @Override
  public Optional<ConicForm> conicForm() {
    return Optional.of(form.get());
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    double[] z = products(direction);
    Arrays.setAll(z, r -> samples.weight(r) * Math.abs(z[r]));
    return delta * Arrays.stream(z).sum();
  }

  @Override
  public Optional<RowSum> rowSum() {
    return Optional.of(this);
  }

  @Override
  public double value(int row, double z) {
    double weight = samples.weight(row);
    double error = weight == 0 ? 0 : Math.abs(z - b[row]);
    return weight * (error <= delta ? error * error / 2 : delta * (error - delta / 2));
  }

  @Override
  public double prox(int row, double v, double step) {
    double weighted = step * samples.weight(row);
    double slope = (v - b[row]) / (1 + weighted);
    return v - weighted * Math.max(-delta, Math.min(delta, slope));
  }

  /** h(e) is the least s²/2 + δ·(above + below) with e = s + above − below and both parts ≥ 0. */
  private ConicForm quadraticProgram() {
    int p = dimension();
    int[] rows = samples.counted();
    int m = rows.length;
    double[] q = new double[p + 3 * m];
    Matrix.Builder squares = Matrix.builder(q.length, q.length);
    for (int i = 0; i < m; i++) {
      double weight = samples.weight(rows[i]);
      squares.add(p + i, p + i, weight);
      q[p + m + i] = weight * delta;
      q[p + 2 * m + i] = weight * delta;
    }
    ConicForm cost = ConicForm.of(q.length).minimising(new QuadraticForm(squares.build(), q, 0));
    return ConicForms.nonNegativeFrom(p + m, ConicForms.splitResiduals(cost, a, b, rows, 1, 1, -1));
  }
}
