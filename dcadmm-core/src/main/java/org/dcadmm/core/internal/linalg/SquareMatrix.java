package org.dcadmm.core.internal.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;

/** A dense square matrix, by rows. Its products run along rows, which the compiler vectorises. */
public final class SquareMatrix {
  /** So many rows of the right factor stay in the cache during a product. */
  private static final int PANEL = 32;

  public final double[][] rows;

  /** Gives the entry in a row and a column. */
  @FunctionalInterface
  public interface Entry {
    double at(int i, int j);
  }

  private SquareMatrix(int order) {
    rows = new double[order][order];
  }

  public static SquareMatrix of(int order, Entry entry) {
    SquareMatrix square = new SquareMatrix(order);
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        square.rows[i][j] = entry.at(i, j);
      }
    }
    return square;
  }

  public SquareMatrix transposed() {
    return of(rows.length, (i, j) -> rows[j][i]);
  }

  /** Returns the product. It takes four rows at a time, and skips those whose factors are zero. */
  public SquareMatrix times(SquareMatrix right) {
    int n = rows.length;
    SquareMatrix product = new SquareMatrix(n);
    for (int from = 0; from < n; from += PANEL) {
      int to = Math.min(n, from + PANEL);
      for (int i = 0; i < n; i++) {
        double[] row = rows[i];
        int k = from;
        for (; k + 4 <= to; k += 4) {
          if (row[k] != 0 || row[k + 1] != 0 || row[k + 2] != 0 || row[k + 3] != 0) {
            FrontalMatrix.subtract(
                product.rows[i],
                -row[k],
                right.rows[k],
                -row[k + 1],
                right.rows[k + 1],
                -row[k + 2],
                right.rows[k + 2],
                -row[k + 3],
                right.rows[k + 3],
                0,
                n);
          }
        }
        for (; k < to; k++) {
          Vectors.addScaled(row[k], right.rows[k], product.rows[i]);
        }
      }
    }
    return product;
  }

  /** Returns ASAᵀ, for this A and a symmetric S. */
  public SquareMatrix congruence(SquareMatrix symmetric) {
    return times(times(symmetric).transposed());
  }

  /** Returns the lower triangular L with LLᵀ equal to this. It holds NaN if there is none. */
  public SquareMatrix cholesky() {
    int n = rows.length;
    SquareMatrix upper = of(n, (i, j) -> j < i ? 0 : rows[i][j]);
    for (int i = 0; i < n; i++) {
      double[] row = upper.rows[i];
      for (int k = 0; k < i; k++) {
        if (upper.rows[k][i] != 0) {
          Vectors.addScaled(-upper.rows[k][i], upper.rows[k], row);
        }
      }
      Arrays.fill(row, 0, i, 0);
      Vectors.scale(1 / Math.sqrt(row[i]), row);
    }
    return upper.transposed();
  }

  /** Returns the inverse of this, which is lower triangular. */
  public SquareMatrix inverseOfLower() {
    SquareMatrix inverse = new SquareMatrix(rows.length);
    for (int i = 0; i < rows.length; i++) {
      inverse.rows[i][i] = 1;
      for (int k = 0; k < i; k++) {
        if (rows[i][k] != 0) {
          Vectors.addScaled(-rows[i][k], inverse.rows[k], inverse.rows[i]);
        }
      }
      Vectors.scale(1 / rows[i][i], inverse.rows[i]);
    }
    return inverse;
  }

  /** Returns the least eigenvalue of this, which is symmetric. */
  public double leastEigenvalue() {
    return Spectrum.eigenvalues(Vectors.joined(rows), rows.length)[0];
  }

  /**
   * Writes the eigenvalues of this, which is symmetric, and returns the eigenvectors as rows, or
   * NaN.
   */
  public SquareMatrix eigenvectors(double[] eigenvalues) {
    int n = rows.length;
    double[] entries = Vectors.joined(rows);
    double scale = Vectors.maxAbs(entries);
    var eigen = new SymmetricQRAlgorithmDecomposition_DDRM(true);
    boolean found =
        Vectors.isFinite(entries)
            && eigen.decompose(DMatrixRMaj.wrap(n, n, Vectors.times(1 / scale, entries)));
    Arrays.setAll(eigenvalues, i -> found ? scale * eigen.getEigenvalue(i).real : Double.NaN);
    return of(n, (i, j) -> found ? eigen.getEigenVector(i).data[j] : Double.NaN);
  }
}
