package org.dcadmm.problems;

import java.util.function.DoublePredicate;

/** Finds where a monotone test begins to hold. */
final class Bisection {
  private Bisection() {}

  /** Returns that point to the last bit, in 64 steps: each halves the doubles between the ends. */
  static double firstAt(DoublePredicate holds, double from, double to) {
    long low = rank(Double.doubleToLongBits(from));
    long high = rank(Double.doubleToLongBits(to));
    while (low + 1 < high) {
      long middle = (low >> 1) + (high >> 1) + (low & high & 1);
      if (holds.test(Double.longBitsToDouble(rank(middle)))) {
        high = middle;
      } else {
        low = middle;
      }
    }
    return Double.longBitsToDouble(rank(high));
  }

  /** Orders the bits of doubles as the doubles are ordered. It is its own inverse. */
  private static long rank(long bits) {
    return bits < 0 ? bits ^ Long.MAX_VALUE : bits;
  }
}
