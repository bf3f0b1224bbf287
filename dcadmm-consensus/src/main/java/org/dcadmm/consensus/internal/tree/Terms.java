package org.dcadmm.consensus.internal.tree;

/**
 * One agent's input to an all-reduce: terms of sums, then of maxima, then of minima.
 *
 * @param residues how many of the sums, at their end, are needed only modulo 2^46
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
record Terms(double[] values, int sums, int maxima, int residues) {
  /** Overwrites {@code into}, which may be {@code left}, with the reduction of two operands. */
  void combine(double[] left, double[] right, int from, double[] into) {
    for (int j = 0; j < sums; j++) {
      into[j] = left[j] + right[from + j];
    }
    for (int j = sums; j < sums + maxima; j++) {
      into[j] = Math.max(left[j], right[from + j]);
    }
    for (int j = sums + maxima; j < values.length; j++) {
      into[j] = Math.min(left[j], right[from + j]);
    }
  }
}
