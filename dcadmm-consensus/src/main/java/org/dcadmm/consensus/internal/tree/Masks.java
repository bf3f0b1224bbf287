package org.dcadmm.consensus.internal.tree;

import static org.dcadmm.consensus.internal.tree.FixedPoint.LIMBS;
import static org.dcadmm.consensus.internal.tree.FixedPoint.LIMB_MASK;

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

  /** Returns the terms with each one of a sum replaced by its masked limbs. A residue takes one. */
  Terms mask(Terms terms) {
    double[] values = terms.values();
    int reals = terms.sums() - terms.residues();
    int wide = Math.multiplyExact(reals, LIMBS);
    int masked = Math.addExact(wide, terms.residues());
    double[] numbers = new double[Math.addExact(wide, values.length - reals)];
    System.arraycopy(values, reals, numbers, wide, values.length - reals);
    long[] limbs = new long[Math.min(BLOCK * LIMBS, masked)];
    byte[] zeros = new byte[limbs.length * Long.BYTES];
    for (int first = 0; first < reals; first += BLOCK) {
      int count = Math.min(BLOCK, reals - first);
      drawMasks(limbs, count * LIMBS, zeros);
      for (int j = 0; j < count; j++) {
        FixedPoint.add(values[first + j], limbs, j * LIMBS);
        FixedPoint.normalise(limbs, j * LIMBS);
      }
      for (int k = 0; k < count * LIMBS; k++) {
        numbers[first * LIMBS + k] = (double) limbs[k];
      }
    }
    for (int first = wide; first < masked; first += limbs.length) {
      int count = Math.min(limbs.length, masked - first);
      drawMasks(limbs, count, zeros);
      for (int k = 0; k < count; k++) {
        numbers[first + k] = (double) ((limbs[k] + (long) numbers[first + k]) & LIMB_MASK);
      }
    }
    return new Terms(numbers, masked, terms.maxima(), 0);
  }

  /** Returns the result that the total of all agents' masked terms stands for. */
  static double[] unmask(double[] total, Terms terms) {
    double[] result = new double[terms.values().length];
    int reals = terms.sums() - terms.residues();
    long[] limbs = new long[LIMBS];
    for (int j = 0; j < reals; j++) {
      for (int k = 0; k < LIMBS; k++) {
        limbs[k] = (long) total[j * LIMBS + k];
      }
      result[j] = FixedPoint.round(limbs);
    }
    System.arraycopy(total, reals * LIMBS, result, reals, result.length - reals);
    for (int j = reals; j < terms.sums(); j++) {
      result[j] = (double) ((long) result[j] & LIMB_MASK);
    }
    return result;
  }

  /** Overwrites the first limbs with the signed sum of the next words of all streams. */
  private void drawMasks(long[] limbs, int count, byte[] zeros) {
    Arrays.fill(limbs, 0);
    for (int s = 0; s < streams.size(); s++) {
      byte[] bytes = streams.get(s).update(zeros, 0, count * Long.BYTES);
      LongBuffer words = ByteBuffer.wrap(bytes).asLongBuffer();
      long sign = s < self ? -1 : 1;
      for (int k = 0; k < count; k++) {
        limbs[k] += sign * (words.get(k) & LIMB_MASK);
      }
    }
  }
}
