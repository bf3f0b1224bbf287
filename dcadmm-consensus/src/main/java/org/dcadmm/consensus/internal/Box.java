package org.dcadmm.consensus.internal;

/**
 * The per-coordinate extremes of some points, kept inside a message-shaped array as the maxima of x
 * and then of −x, so that two boxes merge in one loop.
 */
final class Box {
  private final double[] numbers;
  private final int at;
  private final int dimension;
  private final double[] high;
  private final double[] low;

  Box(double[] numbers, int at, int dimension) {
    this.numbers = numbers;
    this.at = at;
    this.dimension = dimension;
    high = new double[dimension];
    low = new double[dimension];
  }

  /** Shrinks the box to one point. */
  void reset(double[] point) {
    System.arraycopy(point, 0, numbers, at, dimension);
    negate(point, low);
    System.arraycopy(low, 0, numbers, at + dimension, dimension);
  }

  /** Writes the midpoint, and returns its distance from the corners. */
  double measure(double[] midpoint) {
    System.arraycopy(numbers, at, high, 0, dimension);
    System.arraycopy(numbers, at + dimension, midpoint, 0, dimension);
    negate(midpoint, low);
    Vectors.blend(midpoint, -0.5, high, 0.5, dimension);
    return Vectors.distance(high, low, dimension) / 2;
  }

  private static void negate(double[] x, double[] negated) {
    for (int j = 0; j < negated.length; j++) {
      negated[j] = -x[j];
    }
  }
}
