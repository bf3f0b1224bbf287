package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The values to which the terms of a masked maximum are rounded up, in ascending order.
 *
 * <p>They are 0, ±∞, the powers of two within the range of a masked sum, and more near ±1, where a
 * step length or a ratio needs them: 128 in each octave next to 1, 64 in the next, and so on.
 */
final class Levels {
  private static final int LEAST_EXPONENT = -388;
  private static final int GREATEST_EXPONENT = 340;
  private static final int MOST_FRACTION_BITS = 7;

  /** The level of whatever is finite but beyond the range. */
  static final double TOO_LARGE = Double.MAX_VALUE;

  private static final double[] ALL =
      DoubleStream.concat(
              IntStream.range(LEAST_EXPONENT, GREATEST_EXPONENT)
                  .mapToObj(Levels::octave)
                  .flatMapToDouble(octave -> octave.flatMap(v -> DoubleStream.of(v, -v))),
              DoubleStream.of(Double.NEGATIVE_INFINITY, 0, TOO_LARGE, Double.POSITIVE_INFINITY))
          .sorted()
          .toArray();

  static final int COUNT = ALL.length;

  private Levels() {}

  /** Returns the number of the least level that is not below a value, which is not NaN or −0. */
  static int above(double value) {
    int at = Arrays.binarySearch(ALL, value);
    return at >= 0 ? at : -at - 1;
  }

  static double value(int level) {
    return ALL[level];
  }

  private static DoubleStream octave(int exponent) {
    int fromOne = exponent >= 0 ? exponent : -exponent - 1;
    int steps = 1 << Math.max(0, MOST_FRACTION_BITS - fromOne);
    return IntStream.range(0, steps).mapToDouble(k -> Math.scalb(1 + (double) k / steps, exponent));
  }
}
