package org.dcadmm.core.internal.linalg;

/**
 * A = LLᵀ for a dense positive definite matrix, with no allocation after construction.
 *
 * <p>EJML's takes 2 to 4 times as long at orders 100 to 500: C2 cannot vectorise its dot products.
 */
public final class DenseCholesky {
  private final int n;

  /** L below the diagonal and Lᵀ above it, so that both solves run along rows. */
  private final double[][] rows;

  private final double[] inverseDiagonal;

  /** Makes room for matrices of order n. */
  public DenseCholesky(int n) {
    this.n = n;
    rows = new double[n][n];
    inverseDiagonal = new double[n];
  }

  /**
   * Factors a matrix, of which it reads the upper triangle and changes nothing.
   *
   * @return false if it is not positive definite beyond rounding. Each pivot is judged against its
   *     own diagonal entry, so the scale of the variables does not matter.
   */
  public boolean factor(double[] rowMajorSymmetric) {
    double noise = 2 * n * Math.ulp(1.0);
    for (int i = 0; i < n; i++) {
      double[] row = rows[i];
      System.arraycopy(rowMajorSymmetric, i * n + i, row, i, n - i);
      double diagonal = row[i];
      int k = 0;
      for (; k + 1 < i; k += 2) {
        subtract(row, row[k], rows[k], row[k + 1], rows[k + 1], i, n);
      }
      if (k < i) {
        subtract(row, row[k], rows[k], i, n);
      }
      if (!(diagonal > 0 && row[i] > noise * diagonal)) {
        return false;
      }
      double inverse = 1 / Math.sqrt(row[i]);
      inverseDiagonal[i] = inverse;
      for (int j = i + 1; j < n; j++) {
        row[j] *= inverse;
        rows[j][i] = row[j];
      }
    }
    return true;
  }

  /**
   * Returns the factor of CᵀC without forming it, by modified Gram-Schmidt, whose triangle is as
   * accurate as Householder's (Björck and Paige, 1992). It overwrites the columns of C.
   */
  public static DenseCholesky ofColumns(double[][] columns) {
    DenseCholesky factor = new DenseCholesky(columns.length);
    for (int i = 0; i < columns.length; i++) {
      factor.inverseDiagonal[i] = 1 / Vectors.norm(columns[i]);
      Vectors.scale(factor.inverseDiagonal[i], columns[i]);
      for (int j = i + 1; j < columns.length; j++) {
        factor.rows[i][j] = Vectors.dot(columns[i], columns[j]);
        factor.rows[j][i] = factor.rows[i][j];
        Vectors.addScaled(-factor.rows[i][j], columns[i], columns[j]);
      }
    }
    return factor;
  }

  /** Overwrites b with A⁻¹b. */
  public void solve(double[] b) {
    solveLower(b);
    solveUpper(b);
  }

  /** Overwrites b with L⁻¹b. */
  public void solveLower(double[] b) {
    int i = 0;
    for (; i + 1 < n; i += 2) {
      b[i] *= inverseDiagonal[i];
      b[i + 1] = (b[i + 1] - b[i] * rows[i][i + 1]) * inverseDiagonal[i + 1];
      subtract(b, b[i], rows[i], b[i + 1], rows[i + 1], i + 2, n);
    }
    if (i < n) {
      b[i] *= inverseDiagonal[i];
    }
  }

  /** Overwrites b with L⁻ᵀb. */
  public void solveUpper(double[] b) {
    int i = n - 1;
    for (; i > 0; i -= 2) {
      b[i] *= inverseDiagonal[i];
      b[i - 1] = (b[i - 1] - b[i] * rows[i][i - 1]) * inverseDiagonal[i - 1];
      subtract(b, b[i], rows[i], b[i - 1], rows[i - 1], 0, i - 1);
    }
    if (i == 0) {
      b[0] *= inverseDiagonal[0];
    }
  }

  private static void subtract(double[] x, double a, double[] y, int from, int to) {
    for (int j = from; j < to; j++) {
      x[j] -= a * y[j];
    }
  }

  private static void subtract(
      double[] x, double a, double[] y, double b, double[] z, int from, int to) {
    for (int j = from; j < to; j++) {
      x[j] -= a * y[j] + b * z[j];
    }
  }
}
