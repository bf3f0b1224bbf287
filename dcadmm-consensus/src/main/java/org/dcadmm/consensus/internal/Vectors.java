package org.dcadmm.consensus.internal;

/**
 * The inner loops. Each uses one index for all its arrays and has a short body, which is what C2
 * needs to vectorise it. Nodes therefore lay out their state as they lay out their messages.
 */
final class Vectors {
  /** Between these, a sum of squares has lost nothing that matters to underflow or overflow. */
  private static final double SAFE_MIN = 1e-280;

  private static final double SAFE_MAX = 1e280;

  private Vectors() {}

  /** x ← ax + by. */
  static void blend(double[] x, double a, double[] y, double b, int length) {
    for (int j = 0; j < length; j++) {
      x[j] = a * x[j] + b * y[j];
    }
  }

  /** x ← x + b(y − x). */
  static void pull(double[] x, double[] y, double b, int length) {
    for (int j = 0; j < length; j++) {
      x[j] += b * (y[j] - x[j]);
    }
  }

  /** x ← x + b(y − x) + c(z − x). */
  static void pull(double[] x, double[] y, double b, double[] z, double c, int length) {
    for (int j = 0; j < length; j++) {
      double old = x[j];
      x[j] = old + (b * (y[j] - old) + c * (z[j] - old));
    }
  }

  /** x ← ax + b(y − z). */
  static void blendDifference(double[] x, double a, double[] y, double[] z, double b, int length) {
    for (int j = 0; j < length; j++) {
      x[j] = a * x[j] + b * (y[j] - z[j]);
    }
  }

  /** Moves as much of {@code pending} into x as rounding allows, and leaves the rest. */
  static void absorb(double[] x, double[] pending, int length) {
    for (int j = 0; j < length; j++) {
      double old = x[j];
      double sum = old + pending[j];
      x[j] = sum;
      pending[j] -= sum - old;
    }
  }

  /** x ← max(x, y) over a range. NaN wins. C2 vectorises Math.max, but not a comparison. */
  static void raise(double[] x, double[] y, int from, int to) {
    for (int j = from; j < to; j++) {
      x[j] = Math.max(x[j], y[j]);
    }
  }

  /** Returns ‖x − y‖ over the first entries, at any scale. */
  static double distance(double[] x, double[] y, int length) {
    // Four sums, because each addition has to wait for the one before it.
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j < length - 3; j += 4) {
      s0 += square(x[j] - y[j]);
      s1 += square(x[j + 1] - y[j + 1]);
      s2 += square(x[j + 2] - y[j + 2]);
      s3 += square(x[j + 3] - y[j + 3]);
    }
    for (; j < length; j++) {
      s0 += square(x[j] - y[j]);
    }
    double sum = (s0 + s1) + (s2 + s3);
    if (sum < SAFE_MIN) {
      return scaledDistance(x, y, length, 0x1p600);
    }
    return sum > SAFE_MAX ? scaledDistance(x, y, length, 0x1p-600) : Math.sqrt(sum);
  }

  private static double scaledDistance(double[] x, double[] y, int length, double scale) {
    double sum = 0;
    for (int j = 0; j < length; j++) {
      sum += square((x[j] - y[j]) * scale);
    }
    return Math.sqrt(sum) / scale;
  }

  private static double square(double x) {
    return x * x;
  }
}
