package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/**
 * f(x) = ½ Σ w_r·(η_r − b_r)², with η = Ax + offset. Its value comes from the residuals: the
 * expanded form cancels near a fit.
 */
final class LeastSquares extends RowLoss {
  /** The most variables for which AᵀA is stored dense. */
  private static final int SMALL = 500;

  /** How many times as many products as A has entries may go into a large sparse AᵀA. */
  private static final int MOST_FILL = 16;

  private static final double MOST_PRODUCTS = 1e7;

  private final double[] b;
  private final Lazy<Optional<QuadraticForm>> form = new Lazy<>(this::expand);

  LeastSquares(Samples samples, double[] b) {
    super(samples, 1);
    this.b = samples.targets(b);
  }

  @Override
  double evaluate(double[] x, double @Nullable [] gradient) {
    return samples.isWeighted() ? super.evaluate(x, gradient) : Kernels.squares(a, b, x, gradient);
  }

  @Override
  public double evaluate(double[] z, double[] slopes, double[] curvatures) {
    var sum = new CompensatedSum();
    for (int r = 0; r < b.length; r++) {
      double weight = samples.weight(r);
      double residual = weight == 0 ? 0 : z[r] - b[r];
      slopes[r] = weight * residual;
      curvatures[r] = weight;
      sum.add(0.5 * slopes[r] * residual);
    }
    return sum.value();
  }

  @Override
  public void full(double[] x, double[] hessian) {
    quadratic()
        .ifPresentOrElse(
            expanded -> Quadratic.writeDense(expanded.matrix(), hessian),
            () -> Kernels.gram(a, samples.weights(), hessian));
  }

  @Override
  public void diagonal(double[] x, double[] diagonal) {
    Kernels.gramDiagonal(a, samples.weights(), diagonal);
  }

  @Override
  public Optional<QuadraticForm> quadratic() {
    return form.get();
  }

  @Override
  public OptionalDouble strongConvexity() {
    return gramSpectrum().least();
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return Norms.of(products(direction), samples.counted()) == 0 ? 0 : Double.POSITIVE_INFINITY;
  }

  private Optional<QuadraticForm> expand() {
    int p = a.columns();
    double products = 0;
    for (int r = 0; r < a.rows(); r++) {
      double length = a.rowStart(r + 1) - a.rowStart(r);
      products += length * length;
    }
    double sparseLimit =
        p <= SMALL ? p * p / 4.0 : Math.min(MOST_PRODUCTS, (double) MOST_FILL * a.values().length);
    boolean sparse = (a.isSparse() || a.rows() == 0) && products <= sparseLimit;
    double[] weighted = new double[b.length];
    Arrays.setAll(weighted, r -> samples.weight(r) * b[r]);
    double constant = 0.5 * Kernels.dot(weighted, b);
    double heaviest = IntStream.range(0, b.length).mapToDouble(samples::weight).max().orElse(1);
    if ((!sparse && p > SMALL)
        || !Double.isFinite(constant + heaviest * Kernels.dot(a.values(), a.values()))) {
      return Optional.empty();
    }
    double[] q = new double[p];
    Kernels.transposeTimes(a, weighted, q);
    Arrays.setAll(q, j -> -q[j]);
    return Optional.of(new QuadraticForm(sparse ? sparseGram() : denseGram(), q, constant));
  }

  private Matrix denseGram() {
    int p = a.columns();
    double[] gram = new double[p * p];
    Kernels.gram(a, samples.weights(), gram);
    return Matrix.dense(p, p, gram);
  }

  private Matrix sparseGram() {
    Matrix.Builder gram = Matrix.builder(a.columns(), a.columns());
    double[] values = a.values();
    for (int r = 0; r < a.rows(); r++) {
      int start = a.rowStart(r);
      int end = a.rowStart(r + 1);
      for (int k = start; k < end; k++) {
        for (int l = start; l < end; l++) {
          gram.add(a.column(r, k), a.column(r, l), values[k] * values[l] * samples.weight(r));
        }
      }
    }
    return gram.build();
  }
}
