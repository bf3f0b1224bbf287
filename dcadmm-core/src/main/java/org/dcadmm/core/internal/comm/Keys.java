package org.dcadmm.core.internal.comm;

import java.util.Arrays;

/**
 * The variables of the interface that one agent holds, where agents hold only those that they use.
 *
 * @param held their numbers among the shared variables, ascending. The root holds all
 * @param range how many shared variables there are
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Keys(long[] held, int range, boolean isRoot) {
  /** Returns the key of an entry of a matrix on the interface, by its places among those held. */
  public long pair(int i, int j) {
    return held[i] * range + held[j];
  }

  /** Returns the places, among those held, of a pair's row and column. */
  public int[] places(long pair) {
    return new int[] {
      Arrays.binarySearch(held, pair / range), Arrays.binarySearch(held, pair % range)
    };
  }
}
