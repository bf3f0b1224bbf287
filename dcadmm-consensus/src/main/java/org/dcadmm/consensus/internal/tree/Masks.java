package org.dcadmm.consensus.internal.tree;

import static org.dcadmm.consensus.internal.tree.FixedPoint.LIMBS;

import java.nio.ByteBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Cipher;

/**
 * One agent's pairwise masks. Of each pair, the agent with the lower number adds their shared key
 * stream and the other subtracts it. A stream only moves forward, so no mask is used twice.
 */
final class Masks {
  /** How many terms are masked at a time, so that their limbs stay in the cache. */
  private static final int BLOCK = 128;

  private final List<Cipher> streams;
  private final int self;

  /** Takes a stream for each other agent, in the order of their numbers. */
  Masks(List<Cipher> streams, int self) {
    this.streams = streams;
    this.self = self;
  }

  /** Returns the terms with each one of a sum replaced by its masked limbs. */
  Terms mask(Terms terms) {
    double[] values = terms.values();
    int sums = terms.sums();
    int masked = Math.multiplyExact(sums, LIMBS);
    double[] numbers = new double[Math.addExact(masked, values.length - sums)];
    long[] limbs = new long[Math.min(BLOCK, sums) * LIMBS];
    byte[] zeros = new byte[limbs.length * Long.BYTES];
    for (int first = 0; first < sums; first += BLOCK) {
      int count = Math.min(BLOCK, sums - first);
      Arrays.fill(limbs, 0);
      for (int s = 0; s < streams.size(); s++) {
        byte[] bytes = streams.get(s).update(zeros, 0, count * LIMBS * Long.BYTES);
        LongBuffer words = ByteBuffer.wrap(bytes).asLongBuffer();
        long sign = s < self ? -1 : 1;
        for (int k = 0; k < count * LIMBS; k++) {
          limbs[k] += sign * (words.get(k) & FixedPoint.LIMB_MASK);
        }
      }
      for (int j = 0; j < count; j++) {
        FixedPoint.add(values[first + j], limbs, j * LIMBS);
        FixedPoint.normalise(limbs, j * LIMBS);
      }
      for (int k = 0; k < count * LIMBS; k++) {
        numbers[first * LIMBS + k] = (double) limbs[k];
      }
    }
    System.arraycopy(values, sums, numbers, masked, values.length - sums);
    return new Terms(numbers, masked, terms.maxima());
  }

  /** Returns the result that the total of all agents' masked terms stands for. */
  static double[] unmask(double[] total, Terms terms) {
    double[] result = new double[terms.values().length];
    int sums = terms.sums();
    long[] limbs = new long[LIMBS];
    for (int j = 0; j < sums; j++) {
      for (int k = 0; k < LIMBS; k++) {
        limbs[k] = (long) total[j * LIMBS + k];
      }
      result[j] = FixedPoint.round(limbs);
    }
    System.arraycopy(total, sums * LIMBS, result, sums, result.length - sums);
    return result;
  }
}
