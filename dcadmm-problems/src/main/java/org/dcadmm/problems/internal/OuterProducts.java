package org.dcadmm.problems.internal;

import java.util.Arrays;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.kernel.Kernels;

/** The matrix Σ w_r·a_r·a_rᵀ, kept as its rows so that it can be formed in any basis. */
public final class OuterProducts {
  private static final int BLOCK_ROWS = 4096;

  private final Matrix rows;
  private final double[] weights;

  /** Takes one weight, 0 or more, for each row. */
  public OuterProducts(Matrix rows, double[] weights) {
    this.rows = rows;
    this.weights = weights;
  }

  /** Overwrites a row-major array with the matrix. */
  public void write(double[] matrix) {
    Kernels.gram(rows, weights, matrix);
  }

  void writeDiagonal(double[] diagonal) {
    Kernels.gramDiagonal(rows, weights, diagonal);
  }

  /** Does as {@link #write} with each a_rᵀ replaced by a_rᵀB, for a square B. */
  public void write(double[][] basis, double[] matrix) {
    int p = basis.length;
    double[] part = new double[p * p];
    Arrays.fill(matrix, 0);
    for (int from = 0; from < rows.rows(); from += BLOCK_ROWS) {
      int count = Math.min(BLOCK_ROWS, rows.rows() - from);
      double[] block = new double[count * p];
      for (int r = from; r < from + count; r++) {
        for (int k = rows.rowStart(r); k < rows.rowStart(r + 1); k++) {
          Kernels.axpy(rows.values()[k], basis[rows.column(r, k)], 0, block, (r - from) * p, p);
        }
      }
      Kernels.gram(
          Matrix.dense(count, p, block), Arrays.copyOfRange(weights, from, from + count), part);
      Kernels.axpy(1, part, matrix);
    }
  }
}
