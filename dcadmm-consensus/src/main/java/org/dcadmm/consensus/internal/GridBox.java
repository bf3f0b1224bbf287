package org.dcadmm.consensus.internal;

import java.util.Arrays;
import org.dcadmm.api.Message;

/**
 * A box around some points, rounded outwards to a grid whose step is a power of two. Two boxes
 * merge on the coarser grid. The grids are nested, so the order of merging changes no bit, and a
 * flood leaves all agents with the same box.
 *
 * <p>Its corners are sent as steps from a point that the receiver has, in as few bits as they need.
 */
final class GridBox {
  private static final int FINEST = -1074;

  /** Stands for the grid of a box that holds a point that is not finite. */
  private static final int UNBOUNDED = Double.MAX_EXPONENT + 1;

  private static final int EXPONENT_BITS = 12;
  private static final int WIDTH_BITS = 6;

  /** No corner is further from zero than this many steps, so that a double holds it. */
  private static final int MOST_STEPS_LOG = 52;

  private final long[] low;
  private final long[] high;
  private final long[] steps;
  private final double[] corner;
  private int exponent;

  GridBox(int dimension) {
    low = new long[dimension];
    high = new long[dimension];
    steps = new long[dimension];
    corner = new double[dimension];
  }

  /** Shrinks the box to the cell of one point, on a grid with about this step or a smaller one. */
  void reset(double[] point, double step) {
    double size = 0;
    for (double coordinate : point) {
      size = Math.max(size, Math.abs(coordinate));
    }
    int wanted = Math.max(exponentOf(step), exponentOf(size) + 1 - MOST_STEPS_LOG);
    exponent = Double.isFinite(size + step) ? Math.max(FINEST, wanted) : UNBOUNDED;
    for (int j = 0; j < point.length; j++) {
      low[j] = stepsBelow(point[j], exponent);
      high[j] = -stepsBelow(-point[j], exponent);
    }
  }

  void write(double[] reference, Message message) {
    message.pack(exponent - FINEST, EXPONENT_BITS);
    for (int j = 0; j < low.length; j++) {
      long difference = low[j] - stepsBelow(reference[j], exponent);
      steps[j] = (difference << 1) ^ (difference >> (Long.SIZE - 1)); // The sign goes last.
    }
    writeSteps(message);
    Arrays.setAll(steps, j -> high[j] - low[j]);
    writeSteps(message);
  }

  /** Grows to hold the box that is packed at an offset. */
  void merge(double[] reference, Message message, long offset) {
    int theirs = (int) message.unpack(offset, EXPONENT_BITS) + FINEST;
    for (int j = 0; theirs > exponent && j < low.length; j++) {
      low[j] = coarser(low[j], theirs - exponent);
      high[j] = -coarser(-high[j], theirs - exponent);
    }
    exponent = Math.max(exponent, theirs);
    long lowsAt = offset + EXPONENT_BITS + WIDTH_BITS;
    int lowBits = (int) message.unpack(lowsAt - WIDTH_BITS, WIDTH_BITS);
    long sidesAt = lowsAt + (long) lowBits * low.length + WIDTH_BITS;
    int sideBits = (int) message.unpack(sidesAt - WIDTH_BITS, WIDTH_BITS);
    for (int j = 0; j < low.length; j++) {
      long code = message.unpack(lowsAt + (long) j * lowBits, lowBits);
      long from = stepsBelow(reference[j], theirs) + ((code >>> 1) ^ -(code & 1));
      long to = from + message.unpack(sidesAt + (long) j * sideBits, sideBits);
      low[j] = Math.min(low[j], coarser(from, exponent - theirs));
      high[j] = Math.max(high[j], -coarser(-to, exponent - theirs));
    }
  }

  /** Writes the midpoint, and returns its distance from the corners. */
  double measure(double[] midpoint) {
    double step = exponent == UNBOUNDED ? Double.NaN : Math.scalb(1.0, exponent);
    for (int j = 0; j < low.length; j++) {
      midpoint[j] = (double) (low[j] + high[j]) / 2 * step;
      corner[j] = (double) high[j] * step;
    }
    return Vectors.distance(corner, midpoint, low.length);
  }

  private void writeSteps(Message message) {
    long all = 1;
    for (long one : steps) {
      all |= one;
    }
    int width = Long.SIZE - Long.numberOfLeadingZeros(all);
    message.pack(width, WIDTH_BITS);
    for (long one : steps) {
      message.pack(one, width);
    }
  }

  private static long stepsBelow(double x, int exponent) {
    long most = 1L << MOST_STEPS_LOG;
    long steps = Math.max(-most, Math.min(most, (long) Math.floor(Math.scalb(x, -exponent))));
    return steps == 0 && x < 0 ? -1 : steps; // The quotient can underflow.
  }

  private static long coarser(long steps, int doublings) {
    return steps >> Math.min(doublings, Long.SIZE - 1);
  }

  private static int exponentOf(double size) {
    return size < Double.MIN_NORMAL ? Math.getExponent(size * 0x1p64) - 64 : Math.getExponent(size);
  }
}
