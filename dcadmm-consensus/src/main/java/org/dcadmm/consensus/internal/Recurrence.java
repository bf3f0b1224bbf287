package org.dcadmm.consensus.internal;

/**
 * Finds the shortest linear recurrence that several sequences obey.
 *
 * <p>EJML's QR would bring 730 kB of jars to a module that needs only the API.
 */
final class Recurrence {
  /** A combination of terms of unit size that is smaller than this is rounding error. */
  private static final double NOISE = 2 * Math.ulp(1.0);

  private Recurrence() {}

  /**
   * Returns the shortest β that ends in 1 and has Σ β_k terms[k] = 0, or else the longest, fitted
   * by least squares. It runs Gram-Schmidt on the terms, which it overwrites.
   *
   * @param terms the k-th term of every sequence, for each k
   * @param size the norm that the terms' rounding errors are relative to
   */
  static double[] find(double[][] terms, double size) {
    double[][] combination = new double[terms.length][];
    for (int m = 0; ; m++) {
      double[] term = terms[m];
      double[] beta = new double[m + 1];
      beta[m] = 1;
      for (int pass = 0; pass < 2; pass++) { // once is not enough after heavy cancellation
        for (int k = 0; k < m; k++) {
          double component = dot(term, terms[k]) / dot(terms[k], terms[k]);
          Vectors.blend(term, 1, terms[k], -component, term.length);
          Vectors.blend(beta, 1, combination[k], -component, k + 1);
        }
      }
      if (m == terms.length - 1 || !(Math.sqrt(dot(term, term) / dot(beta, beta)) > NOISE * size)) {
        return beta;
      }
      combination[m] = beta;
    }
  }

  private static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] * y[j];
    }
    return sum;
  }
}
