package org.dcadmm.consensus.internal;

/** A size in 16 bits: the exponent of a double, and five bits of its fraction. */
final class ShortFloat {
  static final int BITS = 16;

  private static final int DROPPED = Double.SIZE - 1 - BITS;

  private ShortFloat() {}

  /** Returns the code of the next size up, at most 3% larger. NaN becomes infinite. */
  static long above(double size) {
    double known = Double.isNaN(size) ? Double.POSITIVE_INFINITY : size;
    return (Double.doubleToRawLongBits(known) + (1L << DROPPED) - 1) >>> DROPPED;
  }

  /** Returns the code of the next size down. */
  static long below(double size) {
    return Double.doubleToRawLongBits(size) >>> DROPPED;
  }

  static double decode(long code) {
    return Double.longBitsToDouble(code << DROPPED);
  }
}
