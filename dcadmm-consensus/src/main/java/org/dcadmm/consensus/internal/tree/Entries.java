package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import java.util.stream.IntStream;

/** Values by ascending key. On a link, each key takes about half a byte. */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Entries(long[] keys, double[] values) {
  /** A gap between keys is written in digits of so many bits, each with a mark if more follow. */
  private static final int DIGIT = 3;

  private static final int MORE = 1 << DIGIT;

  static Entries unpack(double[] numbers, int from, int to) {
    double[] values = Arrays.copyOfRange(numbers, from + Packed.length(numbers, from), to);
    long[] keys = new long[values.length];
    int[] digits = Packed.unpack(numbers, from);
    long key = 0;
    for (int d = 0, k = 0, shift = 0; d < digits.length; d++) {
      key += (long) (digits[d] % MORE) << shift;
      shift = digits[d] < MORE ? 0 : shift + DIGIT;
      if (shift == 0) {
        keys[k++] = key;
      }
    }
    return new Entries(keys, values);
  }

  double[] packedKeys() {
    IntStream.Builder digits = IntStream.builder();
    for (int k = 0; k < keys.length; k++) {
      long gap = keys[k] - (k == 0 ? 0 : keys[k - 1]);
      for (; gap >= MORE; gap >>= DIGIT) {
        digits.add(MORE + (int) (gap % MORE));
      }
      digits.add((int) gap);
    }
    return Packed.of(digits.build().toArray());
  }

  /** Returns the union, with sums below a key and maxima from it on. */
  Entries merged(Entries other, long firstMaximum) {
    long[] union = new long[keys.length + other.keys.length];
    double[] totals = new double[union.length];
    int size = 0;
    for (int i = 0, j = 0; i < keys.length || j < other.keys.length; size++) {
      int order =
          i == keys.length ? 1 : j == other.keys.length ? -1 : Long.compare(keys[i], other.keys[j]);
      union[size] = order <= 0 ? keys[i] : other.keys[j];
      totals[size] =
          order < 0
              ? values[i++]
              : order > 0
                  ? other.values[j++]
                  : union[size] < firstMaximum
                      ? values[i++] + other.values[j++]
                      : Math.max(values[i++], other.values[j++]);
    }
    return new Entries(Arrays.copyOf(union, size), Arrays.copyOf(totals, size));
  }

  /** Returns the values of some keys, with 0 for those that it lacks. */
  Entries at(long[] wanted) {
    double[] found = new double[wanted.length];
    for (int k = 0, i = 0; k < wanted.length; k++) {
      while (i < keys.length && keys[i] < wanted[k]) {
        i++;
      }
      found[k] = i < keys.length && keys[i] == wanted[k] ? values[i] : 0;
    }
    return new Entries(wanted, found);
  }
}
