package org.dcadmm.consensus.internal.tree;

import java.util.function.IntUnaryOperator;

/**
 * A list of non-negative integers, several to a double. The first number holds the count and the
 * width in bits. Every number is an exact integer, so any transport carries it unchanged.
 */
final class Packed {
  /** The bits that one number holds. */
  static final int BITS = 52;

  private static final int WIDTHS = 32;

  private Packed() {}

  static double[] of(int[] values) {
    return of(values.length, k -> values[k]);
  }

  static double[] of(int count, IntUnaryOperator values) {
    int union = 1;
    for (int k = 0; k < count; k++) {
      union |= values.applyAsInt(k);
    }
    int width = Integer.SIZE - Integer.numberOfLeadingZeros(union);
    double[] numbers = new double[length(count, width)];
    numbers[0] = (double) count * WIDTHS + width;
    for (int at = 1, k = 0; k < count; at++) {
      long word = 0;
      for (int shift = 0; shift + width <= BITS && k < count; shift += width) {
        word |= (long) values.applyAsInt(k++) << shift;
      }
      numbers[at] = (double) word;
    }
    return numbers;
  }

  /** Returns how many numbers the list that begins at {@code from} takes. */
  static int length(double[] numbers, int from) {
    return length(count(numbers[from]), width(numbers[from]));
  }

  private static int length(int count, int width) {
    int perNumber = BITS / width;
    return 1 + (count + perNumber - 1) / perNumber;
  }

  static int[] unpack(double[] numbers, int from) {
    int width = width(numbers[from]);
    int[] values = new int[count(numbers[from])];
    long mask = (1L << width) - 1;
    for (int at = from + 1, k = 0; k < values.length; at++) {
      long word = (long) numbers[at];
      for (int shift = 0; shift + width <= BITS && k < values.length; shift += width) {
        values[k++] = (int) ((word >>> shift) & mask);
      }
    }
    return values;
  }

  static int get(double[] numbers, int from, int index) {
    int width = width(numbers[from]);
    int perNumber = BITS / width;
    long word = (long) numbers[from + 1 + index / perNumber];
    return (int) ((word >>> (index % perNumber * width)) & ((1L << width) - 1));
  }

  private static int count(double header) {
    return (int) ((long) header / WIDTHS);
  }

  private static int width(double header) {
    return (int) ((long) header % WIDTHS);
  }
}
