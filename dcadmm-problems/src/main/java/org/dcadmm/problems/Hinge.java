package org.dcadmm.problems;

import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;

/** f(x) = Σ max(0, 1 − y_r·a_rᵀx). */
final class Hinge implements Objective, Objective.RowSum {
  private final Matrix a;
  private final double[] y;

  Hinge(Matrix a, double[] y) {
    this.a = a;
    this.y = Require.labels(y, a);
  }

  @Override
  public int dimension() {
    return a.columns();
  }

  @Override
  public double value(double[] x) {
    return shortfall(1, y, products(x));
  }

  @Override
  public double value(int row, double z) {
    return Math.max(0, 1 - y[row] * z);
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
  public double prox(int row, double v, double step) {
    double margin = y[row] * v;
    return margin >= 1 ? v : y[row] * Math.min(1, margin + step);
  }

  @Override
  public OptionalDouble strongConvexity() {
    return OptionalDouble.of(0);
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return shortfall(0, y, products(direction));
  }

  /** Returns Σ max(0, margin − y_r·z_r). */
  static double shortfall(double margin, double[] y, double[] z) {
    double sum = 0;
    for (int r = 0; r < z.length; r++) {
      sum += Math.max(0, margin - y[r] * z[r]);
    }
    return sum;
  }

  private double[] products(double[] x) {
    double[] products = new double[a.rows()];
    Kernels.times(a, x, products);
    return products;
  }
}
