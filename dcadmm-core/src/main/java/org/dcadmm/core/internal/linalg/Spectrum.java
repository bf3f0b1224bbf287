package org.dcadmm.core.internal.linalg;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.SymmetricQRAlgorithmDecomposition_DDRM;

/** Eigenvalues of a dense symmetric matrix. */
public final class Spectrum {
  private Spectrum() {}

  /**
   * Returns the eigenvalues in ascending order, in O(n³). The input is left unchanged. If an entry
   * is not finite, all are NaN.
   */
  public static double[] eigenvalues(double[] rowMajorSymmetric, int n) {
    double largest = 0;
    for (int k = 0; k < n * n; k++) {
      largest = Math.max(largest, Math.abs(rowMajorSymmetric[k]));
    }
    double[] eigenvalues = new double[n];
    if (largest == 0 || !Double.isFinite(largest)) {
      Arrays.fill(eigenvalues, largest == 0 ? 0 : Double.NaN);
      return eigenvalues;
    }
    // The QR steps square the entries, so bring them near 1 first.
    int exponent = Math.getExponent(largest);
    double[] scaled = new double[n * n];
    Arrays.setAll(scaled, k -> Math.scalb(rowMajorSymmetric[k], -exponent));
    // EJML judges convergence against neighbouring eigenvalues, and can fail among many zeros. A
    // shift cures that at some cost in accuracy, so try the smallest first. The last clears them
    // all.
    if (!decompose(scaled, 0, eigenvalues)
        && !decompose(scaled, 1, eigenvalues)
        && !decompose(scaled, 2 * norm(scaled), eigenvalues)) {
      throw new ArithmeticException(
          "The eigenvalues of a matrix of order " + n + " did not converge.");
    }
    Arrays.setAll(eigenvalues, i -> Math.scalb(eigenvalues[i], exponent));
    Arrays.sort(eigenvalues);
    return eigenvalues;
  }

  private static boolean decompose(double[] entries, double shift, double[] eigenvalues) {
    int n = eigenvalues.length;
    var shifted = new DMatrixRMaj(n, n, true, entries);
    for (int i = 0; i < n; i++) {
      shifted.add(i, i, shift);
    }
    var decomposition = new SymmetricQRAlgorithmDecomposition_DDRM(false);
    if (!decomposition.decompose(shifted)) {
      return false;
    }
    Arrays.setAll(eigenvalues, i -> decomposition.getEigenvalue(i).real - shift);
    return Arrays.stream(eigenvalues).allMatch(Double::isFinite);
  }

  private static double norm(double[] entries) {
    return Math.sqrt(Arrays.stream(entries).map(entry -> entry * entry).sum());
  }
}
