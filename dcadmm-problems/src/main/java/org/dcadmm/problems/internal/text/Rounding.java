package org.dcadmm.problems.internal.text;

import java.math.BigInteger;

/**
 * The double nearest to digits·10^exponent, from one 64-bit multiplication (after Clinger, and
 * Eisel and Lemire). It gives up, with NaN, wherever the digits it lacks could change the answer.
 */
final class Rounding {
  private static final int REACH = 80;
  private static final double[] EXACT_POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18, 1e19, 1e20, 1e21, 1e22
  };

  private Rounding() {}

  /**
   * Rounds a decimal number.
   *
   * @param digits unsigned
   * @param cut whether digits after the first 19 were left out
   */
  static double nearest(long digits, int exponent, boolean cut) {
    if (digits == 0) {
      return 0;
    }
    if (digits >>> 53 == 0 && Math.abs(exponent) < EXACT_POWERS.length) {
      double exact = (double) digits;
      return exponent < 0 ? exact / EXACT_POWERS[-exponent] : exact * EXACT_POWERS[exponent];
    }
    return Math.abs(exponent) <= REACH ? byProduct(digits, exponent, cut) : Double.NaN;
  }

  private static double byProduct(long digits, int exponent, boolean cut) {
    int zeros = Long.numberOfLeadingZeros(digits);
    long left = digits << zeros;
    long right = Powers.LEADING_BITS[REACH + exponent];
    // The unsigned high word, as both factors have their top bit set.
    long product = Math.multiplyHigh(left, right) + left + right;
    int spare = product < 0 ? 11 : 10;
    long rest = product & ((1L << spare) - 1);
    long half = 1L << (spare - 1);
    // The true product is larger by less than 2, and by 2^64/10^18 more if digits were cut.
    if (rest <= half && rest + (cut ? 21 : 2) > half) {
      return Double.NaN;
    }
    long significand = (product >>> spare) + (rest > half ? 1 : 0);
    int scale = Powers.SCALES[REACH + exponent] + 64 + spare - zeros;
    return (double) significand
        * Double.longBitsToDouble((long) (scale + Double.MAX_EXPONENT) << 52);
  }

  /** 10^e as LEADING_BITS·2^SCALES, rounded down. Built only when a long number turns up. */
  private static final class Powers {
    static final long[] LEADING_BITS = new long[2 * REACH + 1];
    static final int[] SCALES = new int[2 * REACH + 1];

    static {
      int shift = 4 * REACH + 64;
      BigInteger unit = BigInteger.ONE.shiftLeft(shift);
      for (int e = -REACH; e <= REACH; e++) {
        BigInteger power = BigInteger.TEN.pow(Math.abs(e));
        BigInteger scaled = e < 0 ? unit.divide(power) : unit.multiply(power);
        int excess = scaled.bitLength() - 64;
        LEADING_BITS[REACH + e] = scaled.shiftRight(excess).longValue();
        SCALES[REACH + e] = excess - shift;
      }
    }
  }
}
