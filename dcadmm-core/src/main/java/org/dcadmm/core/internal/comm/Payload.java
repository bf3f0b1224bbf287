package org.dcadmm.core.internal.comm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * One agent's parts in an all-reduce, which replaces each in place by its sum or its maximum over
 * all agents. Every agent must name the same parts, in the same order.
 */
public final class Payload {
  final Parts sums = new Parts();
  final Parts maxima = new Parts();
  private final boolean masked;
  private final List<Runnable> afterwards = new ArrayList<>(0);

  Payload(boolean masked) {
    this.masked = masked;
  }

  public Payload sum(double[] terms) {
    return sum(terms, terms.length);
  }

  /** Sums the first entries only, which are those of the interface. */
  public Payload sum(double[] terms, int length) {
    sums.add(terms, length);
    return this;
  }

  public Payload sum(Scalar... terms) {
    for (Scalar term : terms) {
      sum(term.cell);
    }
    return this;
  }

  /**
   * Takes maxima. Under a masked strategy each is rounded up to one of the {@link Levels}: by less
   * than a factor of 2, and near 1 by less than 0.8%. Zero, infinities, powers of two and whole
   * numbers up to 16 stay exact. So send nothing as a maximum that it is unsafe to overstate.
   */
  public Payload max(double[] values) {
    return max(values, values.length);
  }

  /** Takes the maxima of the first entries only. NaN counts as +∞. */
  public Payload max(double[] values, int length) {
    maxima.add(values, length);
    return this;
  }

  public Payload max(Scalar... values) {
    for (Scalar value : values) {
      max(value.cell);
    }
    return this;
  }

  /** Shows all agents, exactly, values that one agent holds each. The others offer −∞ for it. */
  public Payload broadcast(double[] values) {
    if (!masked) {
      return max(values);
    }
    // Halves of the bits are exact in any sum, and those of −∞ are made to be zero.
    long absent = Double.doubleToLongBits(Double.NEGATIVE_INFINITY);
    long[] bits =
        Arrays.stream(values).mapToLong(v -> Double.doubleToLongBits(v) ^ absent).toArray();
    double[] high = Arrays.stream(bits).mapToDouble(all -> (int) (all >> Integer.SIZE)).toArray();
    double[] low = Arrays.stream(bits).mapToDouble(all -> (double) (all & 0xffffffffL)).toArray();
    afterwards.add(
        () ->
            Arrays.setAll(
                values,
                j ->
                    Double.longBitsToDouble(
                        (((long) high[j] << Integer.SIZE) | (long) low[j]) ^ absent)));
    return sum(high).sum(low);
  }

  /** Replaces the parts by their totals, which are the sums and then the maxima. */
  void accept(double[] totals) {
    sums.unpack(totals, 0);
    maxima.unpack(totals, sums.length);
    afterwards.forEach(Runnable::run);
  }

  /** The beginnings of some arrays, which travel as one vector. */
  static final class Parts {
    int length;
    private double[][] arrays = new double[0][];
    private int[] lengths = new int[0];
    private int count;

    private void add(double[] array, int used) {
      if (count == arrays.length) {
        arrays = Arrays.copyOf(arrays, 2 * count + 2);
        lengths = Arrays.copyOf(lengths, arrays.length);
      }
      arrays[count] = array;
      lengths[count++] = used;
      length += used;
    }

    void pack(double[] vector, int from) {
      for (int k = 0, at = from; k < count; at += lengths[k++]) {
        System.arraycopy(arrays[k], 0, vector, at, lengths[k]);
      }
    }

    void unpack(double[] vector, int from) {
      for (int k = 0, at = from; k < count; at += lengths[k++]) {
        System.arraycopy(vector, at, arrays[k], 0, lengths[k]);
      }
    }
  }
}
