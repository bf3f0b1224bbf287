package org.dcadmm.problems.study;

import java.util.Arrays;
import java.util.Collections;
import java.util.Random;
import java.util.SplittableRandom;
import org.dcadmm.api.Matrix;

/** Seeded draws from the JDK's generators. */
final class Draws {
  /** What {@link SplittableRandom} adds to its state for each draw. */
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  private final Random random;

  /** Nearby seeds give {@link Random} nearby first draws, so the seed is scrambled. */
  Draws(long seed) {
    random = new Random(streamFrom(seed).nextLong());
  }

  /** Returns the SplitMix64 stream from a position on, without the draws before it. */
  static SplittableRandom streamFrom(long position) {
    return new SplittableRandom((position - 1) * GOLDEN_GAMMA);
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
    Double[] values = Arrays.stream(normal(length)).boxed().toArray(Double[]::new);
    Arrays.fill(values, (int) Math.round(share * length), length, 0.0);
    Collections.shuffle(Arrays.asList(values), random);
    return Arrays.stream(values).mapToDouble(Double::doubleValue).toArray();
  }

  Matrix matrix(int rows, int columns) {
    return Matrix.dense(rows, columns, normal(rows * columns));
  }
}
