package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.kernel.Kernels;

/** f(x) = ½xᵀPx + qᵀx + r. A linear cost has an empty P, and a squared norm a diagonal one. */
final class Quadratic implements Objective, Objective.Hessian {
  /** How far mirrored entries may differ, relative to their scale, and still count as rounding. */
  private static final double ASYMMETRY = 1e-9;

  private final Matrix p;
  private final double[] q;
  private final QuadraticForm form;
  private final boolean diagonal;
  private final Lazy<Spectrum> spectrum;

  Quadratic(Matrix p, double[] q, double r) {
    Require.dimension(q.length);
    this.q = Require.finite("q", q);
    var given = new QuadraticForm(p, q, Require.finite("r", r));
    Matrix symmetric = symmetric(p);
    this.p = symmetric;
    form = new QuadraticForm(symmetric, q, given.constant());
    diagonal = isDiagonal(symmetric);
    spectrum = new Lazy<>(() -> Spectrum.of(symmetric));
  }

  @Override
  public int dimension() {
    return q.length;
  }

  @Override
  public double value(double[] x) {
    return evaluate(x, new double[q.length]);
  }

  private double evaluate(double[] x, double[] gradient) {
    Kernels.times(p, x, gradient);
    double value = 0;
    for (int j = 0; j < q.length; j++) {
      value += x[j] * (0.5 * gradient[j] + q[j]);
      gradient[j] += q[j];
    }
    return value + form.constant();
  }

  @Override
  public Optional<Gradient> gradient() {
    return Optional.of(this::evaluate);
  }

  @Override
  public Optional<Hessian> hessian() {
    return Optional.of(this);
  }

  @Override
  public void full(double[] x, double[] hessian) {
    writeDense(p, hessian);
  }

  @Override
  public void diagonal(double[] x, double[] entries) {
    for (int j = 0; j < q.length; j++) {
      entries[j] = p.get(j, j);
    }
  }

  @Override
  public Optional<Prox> prox() {
    return diagonal ? Optional.of(this::diagonalProx) : Optional.empty();
  }

  private void diagonalProx(double[] v, double step, double[] result) {
    for (int j = 0; j < q.length; j++) {
      result[j] = (v[j] - step * q[j]) / (1 + step * p.get(j, j));
    }
  }

  @Override
  public Optional<QuadraticForm> quadratic() {
    return Optional.of(form);
  }

  @Override
  public OptionalDouble lipschitzConstant() {
    return OptionalDouble.of(spectrum.get().greatest());
  }

  @Override
  public OptionalDouble strongConvexity() {
    return spectrum.get().least();
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    for (int r = 0; r < q.length; r++) {
      if (p.rowTimes(r, direction) != 0) {
        return Double.POSITIVE_INFINITY;
      }
    }
    return Kernels.dot(q, direction);
  }

  /** Overwrites a row-major array with a square matrix. */
  static void writeDense(Matrix p, double[] dense) {
    int n = p.rows();
    Arrays.fill(dense, 0, n * n, 0);
    for (int r = 0; r < n; r++) {
      for (int k = p.rowStart(r); k < p.rowStart(r + 1); k++) {
        dense[r * n + p.column(r, k)] = p.values()[k];
      }
    }
  }

  private static boolean isDiagonal(Matrix p) {
    for (int r = 0; r < p.rows(); r++) {
      for (int k = p.rowStart(r); k < p.rowStart(r + 1); k++) {
        if (p.column(r, k) != r && p.values()[k] != 0) {
          return false;
        }
      }
    }
    return true;
  }

  /** Returns P, or (P + Pᵀ)/2 if the two differ by rounding. */
  private static Matrix symmetric(Matrix p) {
    boolean exact = true;
    for (int i = 0; i < p.rows(); i++) {
      for (int k = p.rowStart(i); k < p.rowStart(i + 1); k++) {
        int j = p.column(i, k);
        if (p.values()[k] != p.get(j, i)) {
          requireRounding(p, i, j);
          exact = false;
        }
      }
    }
    return exact ? p : averageWithTranspose(p);
  }

  private static void requireRounding(Matrix p, int i, int j) {
    double scale =
        Math.max(
            Math.abs(p.get(i, j)),
            Math.sqrt(Math.abs(p.get(i, i))) * Math.sqrt(Math.abs(p.get(j, j))));
    if (Math.abs(p.get(i, j) - p.get(j, i)) > ASYMMETRY * scale) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "'P' is not symmetric: row %d, column %d is %s but row %d, column %d is %s. Give both"
                  + " triangles; the average of P and its transpose has the same x'Px.",
              i + 1,
              j + 1,
              p.get(i, j),
              j + 1,
              i + 1,
              p.get(j, i)));
    }
  }

  private static Matrix averageWithTranspose(Matrix p) {
    int n = p.rows();
    if (!p.isSparse()) {
      double[] values = new double[n * n];
      Arrays.setAll(values, k -> 0.5 * p.values()[k] + 0.5 * p.get(k % n, k / n));
      return Matrix.dense(n, n, values);
    }
    Matrix.Builder average = Matrix.builder(n, n);
    for (int i = 0; i < n; i++) {
      for (int k = p.rowStart(i); k < p.rowStart(i + 1); k++) {
        double half = 0.5 * p.values()[k];
        average.add(i, p.column(i, k), half).add(p.column(i, k), i, half);
      }
    }
    return average.build();
  }
}
