package org.dcadmm.core.internal.comm;

import java.util.Arrays;

/**
 * One agent's parts in an all-reduce, which replaces each in place by its sum or its maximum over
 * all agents. Every agent must name the same parts, in the same order.
 */
public final class Payload {
  final Parts sums = new Parts();
  final Parts maxima = new Parts();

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
