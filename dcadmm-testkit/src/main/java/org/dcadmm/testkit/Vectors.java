package org.dcadmm.testkit;

import java.util.Arrays;

/** Arithmetic that returns new arrays. It shares nothing with the code under test. */
final class Vectors {
  private Vectors() {}

  /** Returns an array for a plug-in to overwrite, in which a forgotten entry shows. */
  static double[] unwritten(int length) {
    double[] vector = new double[length];
    Arrays.fill(vector, Double.NaN);
    return vector;
  }

  static double[] axis(int length, int j) {
    double[] vector = new double[length];
    vector[j] = 1;
    return vector;
  }

  /** Returns x + t·d. */
  static double[] along(double[] x, double t, double[] d) {
    double[] sum = new double[x.length];
    Arrays.setAll(sum, j -> x[j] + t * d[j]);
    return sum;
  }

  static double[] minus(double[] x, double[] y) {
    return along(x, -1, y);
  }

  static double[] times(double factor, double[] x) {
    return along(new double[x.length], factor, x);
  }

  /** Returns x scaled to length 1, or zero if it is zero. */
  static double[] unit(double[] x) {
    double length = norm(x);
    return length > Double.MIN_NORMAL ? times(1 / length, x) : new double[x.length];
  }

  static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int j = 0; j < x.length; j++) {
      sum += x[j] * y[j];
    }
    return sum;
  }

  static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  static double distance(double[] x, double[] y) {
    return norm(minus(x, y));
  }

  static boolean isFinite(double[] x) {
    return Arrays.stream(x).allMatch(Double::isFinite);
  }
}
