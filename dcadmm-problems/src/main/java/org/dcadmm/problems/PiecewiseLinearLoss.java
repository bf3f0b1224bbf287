package org.dcadmm.problems;

import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;

/** f(x) = Σ w_r·φ_r(a_rᵀx), where each φ_r is 0 at one kink and rises linearly on either side. */
abstract class PiecewiseLinearLoss implements Objective, Objective.RowSum {
  private final Samples samples;
  private final double[] kinks;
  private final Lazy<ConicForm> form = new Lazy<>(this::linearProgram);

  PiecewiseLinearLoss(Samples samples, double[] kinks) {
    this.samples = samples;
    this.kinks = kinks;
  }

  /** Returns the loss, before its weight, for each unit above the kink. */
  abstract double costAbove(int row);

  /** Returns the loss, before its weight, for each unit below the kink. */
  abstract double costBelow(int row);

  @Override
  public final int dimension() {
    return matrix().columns();
  }

  @Override
  public final double value(double[] x) {
    double[] z = products(x);
    double sum = 0;
    for (int r = 0; r < z.length; r++) {
      sum += value(r, z[r]);
    }
    return sum;
  }

  @Override
  public final double value(int row, double z) {
    return loss(row, z - kinks[row]);
  }

  @Override
  public final Optional<RowSum> rowSum() {
    return Optional.of(this);
  }

  @Override
  public final Matrix matrix() {
    return samples.matrix();
  }

  @Override
  public final double prox(int row, double v, double step) {
    double weighted = step * samples.weight(row);
    return Math.max(
        v - weighted * costAbove(row), Math.min(kinks[row], v + weighted * costBelow(row)));
  }

  @Override
  public final Optional<ConicForm> conicForm() {
    return Optional.of(form.get());
  }

  @Override
  public final OptionalDouble strongConvexity() {
    return OptionalDouble.of(0);
  }

  @Override
  public final double slopeAtInfinity(double[] direction) {
    double[] z = products(direction);
    double sum = 0;
    for (int r = 0; r < z.length; r++) {
      sum += loss(r, z[r]);
    }
    return sum;
  }

  private double loss(int row, double residual) {
    double cost = samples.weight(row) * (residual > 0 ? costAbove(row) : costBelow(row));
    return cost == 0 ? 0 : cost * Math.abs(residual);
  }

  /** Each residual is its positive part less its negative part. */
  private ConicForm linearProgram() {
    int p = dimension();
    int[] rows = samples.counted();
    double[] q = new double[p + 2 * rows.length];
    for (int i = 0; i < rows.length; i++) {
      q[p + i] = samples.weight(rows[i]) * costAbove(rows[i]);
      q[p + rows.length + i] = samples.weight(rows[i]) * costBelow(rows[i]);
    }
    return ConicForms.nonNegativeFrom(
        p, ConicForms.splitResiduals(ConicForms.linear(q), matrix(), kinks, rows, 1, -1));
  }

  private double[] products(double[] x) {
    double[] products = new double[kinks.length];
    Kernels.times(matrix(), x, products);
    return products;
  }
}
