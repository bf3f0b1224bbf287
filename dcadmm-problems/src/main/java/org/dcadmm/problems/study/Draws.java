package org.dcadmm.problems.study;

import java.util.Arrays;
import java.util.Random;
import org.dcadmm.api.Matrix;

/** Seeded draws, from the one generator whose stream Java specifies to the bit. */
final class Draws {
  private final Random random;

  /** Nearby seeds give {@link Random} nearby first draws, so the seed is scrambled. */
  Draws(long seed) {
    random = new Random(scrambled(seed));
  }

  /** Returns the output function of SplitMix64 (Steele, Lea and Flood) at a position. */
  static long scrambled(long position) {
    long z = position * 0x9e3779b97f4a7c15L;
    z = (z ^ (z >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  long seed() {
    return random.nextLong();
  }

  double uniform() {
    return random.nextDouble();
  }

  double[] normal(int length) {
    double[] values = new double[length];
    Arrays.setAll(values, j -> random.nextGaussian());
    return values;
  }

  /** Returns standard normal entries in a share of the places, chosen at random, and zeros. */
  double[] sparse(int length, double share) {
    double[] values = normal(length);
    Arrays.fill(values, (int) Math.round(share * length), length, 0);
    for (int j = length - 1; j > 0; j--) {
      int other = random.nextInt(j + 1);
      double held = values[j];
      values[j] = values[other];
      values[other] = held;
    }
    return values;
  }

  Matrix matrix(int rows, int columns) {
    return Matrix.dense(rows, columns, normal(rows * columns));
  }
}
