package org.dcadmm.core.internal.fit;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.DenseCholesky;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * The Hessian of a very tall, dense loss from a tenth of its rows. Far from the minimiser, Newton's
 * model errs by more than the subsample does, so the steps are as good.
 */
final class SubsampledHessian {
  private static final int LEAST_ROWS_PER_COLUMN = 1000;

  /** With fewer columns, the Hessian costs little more than the gradient. */
  private static final int LEAST_COLUMNS = 16;

  /** Each half of the subsample has one row from every so many. */
  private static final int STRATUM = 20;

  /** The factor by which the halves may differ, in any direction. */
  private static final double AGREEMENT = 3;

  private SubsampledHessian() {}

  /**
   * Returns the estimate, row-major. There is none if two halves of the subsample disagree, as they
   * do with rare categories, heavy tails or nearly dependent columns.
   */
  static Optional<double[]> of(Objective.SampleLoss loss, double[] x) {
    Matrix data = loss.matrix();
    int p = data.columns();
    if (data.isSparse() || p < LEAST_COLUMNS || data.rows() / p < LEAST_ROWS_PER_COLUMN) {
      return Optional.empty();
    }
    SplittableRandom random = new SplittableRandom(0);
    int[][] rows = new int[2][data.rows() / STRATUM];
    Matrix[] halves = new Matrix[2];
    double[] z = new double[data.rows()];
    for (int half = 0; half < 2; half++) {
      Arrays.setAll(rows[half], k -> k * STRATUM + random.nextInt(STRATUM));
      halves[half] = gather(data, rows[half]);
      for (int k = 0; k < rows[half].length; k++) {
        z[rows[half][k]] = Kernels.dot(halves[half].values(), k * p, x, 0, p);
      }
    }
    double[] curvatures = new double[z.length];
    if (!Double.isFinite(loss.evaluate(z, new double[z.length], curvatures))) {
      return Optional.empty();
    }
    double[][] estimates = new double[2][p * p];
    for (int half = 0; half < 2; half++) {
      double[] weights = Arrays.stream(rows[half]).mapToDouble(r -> curvatures[r]).toArray();
      Kernels.gram(halves[half], weights, estimates[half]);
    }
    if (!bounds(estimates[0], estimates[1], p) || !bounds(estimates[1], estimates[0], p)) {
      return Optional.empty();
    }
    double[] mean = Vectors.mean(Arrays.asList(estimates));
    Vectors.scale(STRATUM, mean);
    return Optional.of(mean);
  }

  private static Matrix gather(Matrix data, int[] rows) {
    int p = data.columns();
    double[] values = new double[rows.length * p];
    for (int k = 0; k < rows.length; k++) {
      System.arraycopy(data.values(), rows[k] * p, values, k * p, p);
    }
    return Matrix.dense(rows.length, p, values);
  }

  /** Returns whether {@link #AGREEMENT}·a − b is positive definite. */
  private static boolean bounds(double[] a, double[] b, int p) {
    double[] difference = new double[a.length];
    Arrays.setAll(difference, k -> AGREEMENT * a[k] - b[k]);
    return new DenseCholesky(p).factor(difference);
  }
}
