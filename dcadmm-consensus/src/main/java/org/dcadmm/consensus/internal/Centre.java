package org.dcadmm.consensus.internal;

import java.nio.DoubleBuffer;
import java.util.Arrays;

/**
 * A point that all agents hold, bit for bit, and measure their estimates from. It follows each
 * box's midpoint, so that rounding error shrinks with the disagreement and no network freezes short
 * of the tolerance. The true average is the centre plus the average of the offsets.
 */
final class Centre {
  /** The least tolerance that can be met, in units in the last place of the values. */
  static final double FLOOR_ULPS = 2;

  private final int dimension;
  private final double[] point;
  private final double[] value;
  private final double[] origin;
  private double peak;

  Centre(int dimension) {
    this.dimension = dimension;
    point = new double[dimension];
    value = new double[dimension];
    origin = new double[dimension];
  }

  /** Goes back to the origin, from which the offset is the whole value. */
  void forget(double[] offset) {
    Arrays.fill(point, 0);
    System.arraycopy(value, 0, offset, 0, dimension);
    peak = 0;
  }

  /** Turns an offset of the given weight into one of weight 1, and adds the change in the value. */
  void take(double[] newValue, double[] offset, double weight) {
    Vectors.blendDifference(offset, weight, newValue, value, 1, dimension);
    System.arraycopy(newValue, 0, value, 0, dimension);
  }

  /** Moves by {@code step}, as nearly as rounding allows, and takes as much from the offset. */
  void move(double[] step, double[] offset) {
    for (int j = 0; j < dimension; j++) {
      double old = point[j];
      double moved = old + step[j];
      point[j] = moved;
      offset[j] -= moved - old;
    }
  }

  /** Returns whether the offsets carry more rounding error than values of this magnitude excuse. */
  boolean spoilt(double magnitude, double tolerance) {
    return Rounding.spoilt(peak, magnitude, tolerance);
  }

  /** Records the magnitude of a finished average. */
  void served(double magnitude) {
    peak = Math.max(peak, magnitude);
  }

  double norm(double[] x) {
    return Vectors.distance(x, origin, dimension);
  }

  void copyTo(double[] target) {
    System.arraycopy(point, 0, target, 0, dimension);
  }

  int savedLength() {
    return 2 * dimension + 1;
  }

  void save(DoubleBuffer state) {
    state.put(point).put(value).put(peak);
  }

  void restore(DoubleBuffer state) {
    peak = state.get(point).get(value).get();
  }
}
