package org.dcadmm.consensus.internal.tree;

/**
 * Doubles as 736-bit two's-complement multiples of 2^−388, in which sums are exact.
 *
 * <p>A number is 16 limbs of 46 bits, lowest first, so that doubles can add the limbs of 128 terms
 * without rounding. One more limb counts the infinite terms of each sign; a NaN counts as both.
 */
final class FixedPoint {
  static final int MAX_TERMS = 128;
  static final int LIMBS = 17;
  static final int LIMB_BITS = 46;
  static final long LIMB_MASK = (1L << LIMB_BITS) - 1;

  private static final int INFINITIES = LIMBS - 1;
  private static final long POSITIVE = 1;
  private static final long NEGATIVE = 2L * MAX_TERMS;
  private static final int FRACTION_BITS = 388;

  /** About 2e102. It leaves a bit for the sign, and seven for the carries of 128 terms. */
  private static final double LIMIT = 0x1p340;

  private FixedPoint() {}

  /** Adds a term to limbs, without carrying. A term that is too large counts as infinite. */
  static void add(double term, long[] limbs, int from) {
    double magnitude = Math.abs(term);
    if (!(magnitude < LIMIT)) {
      limbs[from + INFINITIES] += (term < 0 ? 0 : POSITIVE) + (term > 0 ? 0 : NEGATIVE);
      return;
    }
    double rest = Math.rint(Math.scalb(magnitude, FRACTION_BITS));
    for (int k = Math.getExponent(rest) / LIMB_BITS; k >= 0 && rest > 0; k--) {
      long limb = (long) Math.scalb(rest, -k * LIMB_BITS);
      rest -= Math.scalb((double) limb, k * LIMB_BITS);
      limbs[from + k] += term < 0 ? -limb : limb;
    }
  }

  /** Carries, so that each limb is in its range. What overflows the number is dropped. */
  static void normalise(long[] limbs, int from) {
    long carry = 0;
    for (int k = from; k < from + INFINITIES; k++) {
      carry += limbs[k];
      limbs[k] = carry & LIMB_MASK;
      carry >>= LIMB_BITS;
    }
    limbs[from + INFINITIES] &= LIMB_MASK;
  }

  /** Returns the double nearest to one number's limbs, which it overwrites. */
  static double round(long[] limbs) {
    normalise(limbs, 0);
    long infinities = limbs[INFINITIES];
    if (infinities != 0) {
      return (infinities % NEGATIVE == 0 ? 0 : Double.POSITIVE_INFINITY)
          + (infinities / NEGATIVE == 0 ? 0 : Double.NEGATIVE_INFINITY);
    }
    boolean negative = limbs[INFINITIES - 1] >> (LIMB_BITS - 1) != 0;
    if (negative) {
      for (int k = 0; k < INFINITIES; k++) {
        limbs[k] = -limbs[k];
      }
      normalise(limbs, 0);
    }
    // Takes the leading 63 bits. The lowest also records whether anything lies below them.
    long leading = 0;
    int exponent = INFINITIES * LIMB_BITS - FRACTION_BITS;
    for (int k = INFINITIES - 1; k >= 0; k--) {
      int taken = Math.min(LIMB_BITS, Long.numberOfLeadingZeros(leading) - 1);
      int left = LIMB_BITS - taken;
      leading = (leading << taken) | (limbs[k] >> left);
      leading |= (limbs[k] & ((1L << left) - 1)) == 0 ? 0 : 1;
      exponent -= taken;
    }
    return Math.scalb((double) (negative ? -leading : leading), exponent);
  }
}
