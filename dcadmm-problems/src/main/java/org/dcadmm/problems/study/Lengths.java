package org.dcadmm.problems.study;

/** Euclidean lengths. */
final class Lengths {
  private Lengths() {}

  static double of(double[] a) {
    return between(a, new double[a.length]);
  }

  static double between(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return Math.sqrt(sum);
  }
}
