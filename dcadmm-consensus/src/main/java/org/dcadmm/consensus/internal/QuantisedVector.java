package org.dcadmm.consensus.internal;

import java.util.Arrays;
import org.dcadmm.api.Message;

/**
 * What an agent's out-neighbours know of its estimate. The agent and each of them hold a copy, with
 * the same bits. A message corrects it by the difference from the estimate, rounded to one of 2^b
 * equal steps. Their range is the largest difference, so each message leaves 2^−b of that.
 */
final class QuantisedVector {
  final double[] point;
  private final int bits;
  private final double half;

  QuantisedVector(int dimension, int bits) {
    point = new double[dimension];
    this.bits = bits;
    half = Math.scalb(1.0, bits - 1);
  }

  void clear() {
    Arrays.fill(point, 0);
  }

  /** Packs the correction towards an estimate, and makes it. */
  void write(double[] estimate, Message message) {
    long range = ShortFloat.above(largestError(estimate));
    message.pack(range, ShortFloat.BITS);
    double step = ShortFloat.decode(range) / half;
    long top = (1L << bits) - 1;
    for (int j = 0; j < point.length; j++) {
      long code = Math.max(0, Math.min(top, (long) ((estimate[j] - point[j]) / step + half)));
      message.pack(code, bits);
      correct(j, code, step);
    }
  }

  /** Makes the correction that is packed at an offset, and returns where it ends. */
  long read(Message message, long offset) {
    double step = ShortFloat.decode(message.unpack(offset, ShortFloat.BITS)) / half;
    long at = offset + ShortFloat.BITS;
    for (int j = 0; j < point.length; j++, at += bits) {
      correct(j, message.unpack(at, bits), step);
    }
    return at;
  }

  /** Returns the largest difference from an estimate in any coordinate. */
  double largestError(double[] estimate) {
    double largest = 0;
    for (int j = 0; j < point.length; j++) {
      largest = Math.max(largest, Math.abs(estimate[j] - point[j]));
    }
    return largest;
  }

  private void correct(int j, long code, double step) {
    point[j] += ((double) code - half + 0.5) * step;
  }
}
