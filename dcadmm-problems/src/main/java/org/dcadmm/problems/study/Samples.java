package org.dcadmm.problems.study;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.Objectives;

/**
 * One agent's samples in study 1. Only the labels are kept, at a bit each: any row of features can
 * be made again from the seed and its number.
 */
final class Samples {
  private static final int BITS = 15;
  private static final int MASK = (1 << BITS) - 1;
  private static final int ENTRIES_PER_DRAW = 4;

  /** Entries in one block, so that it stays in the cache between being made and being used. */
  private static final int BLOCK = 1 << 14;

  private static final double LABEL_NOISE = Math.sqrt(0.1);

  /** A feature is a random entry of this table, which is far quicker than a normal draw. */
  private static final float[] FEATURES = featureTable();

  private final int count;
  private final int dimension;
  private final long seed;
  private final BitSet positive;

  /** Labels the rows, and adds Σ label·row to {@code correlations}. */
  Samples(int count, double[] truth, long seed, double[] correlations) {
    this.count = count;
    this.dimension = truth.length;
    this.seed = seed;
    positive = new BitSet(count);
    Random noise = new Random(seed);
    Matrix row = Matrix.dense(1, dimension, new double[dimension]);
    for (int r = 0; r < count; r++) {
      fill(r, row);
      positive.set(r, row.rowTimes(0, truth) + LABEL_NOISE * noise.nextGaussian() >= 0);
      row.addRow(0, positive.get(r) ? 1 : -1, correlations);
    }
  }

  int dimension() {
    return dimension;
  }

  /** Returns the logistic loss with all its rows in memory. */
  Objective stored() {
    return loss(0, blank(count));
  }

  /** Passes on the loss of each block of rows in turn. It is valid only during the call. */
  void forEachBlock(Consumer<Objective> use) {
    Matrix block = blank(Math.min(count, Math.max(1, BLOCK / dimension)));
    for (int first = 0; first < count; first += block.rows()) {
      block = count - first < block.rows() ? blank(count - first) : block;
      use.accept(loss(first, block));
    }
  }

  private Matrix blank(int rows) {
    return Matrix.dense(rows, dimension, new double[rows * dimension]);
  }

  private Objective loss(int first, Matrix block) {
    fill(first, block);
    double[] labels = new double[block.rows()];
    Arrays.setAll(labels, r -> positive.get(first + r) ? 1 : -1);
    return Objectives.logistic(block, labels);
  }

  /** Overwrites a matrix with the rows from {@code first} on. */
  private void fill(int first, Matrix block) {
    double[] values = block.values();
    long drawsPerRow = (dimension + ENTRIES_PER_DRAW - 1L) / ENTRIES_PER_DRAW;
    SplittableRandom stream = Draws.streamFrom(seed + first * drawsPerRow);
    for (int k = 0, end = dimension; k < values.length; end += dimension) {
      for (; k + ENTRIES_PER_DRAW <= end; k += ENTRIES_PER_DRAW) {
        long bits = stream.nextLong();
        values[k] = FEATURES[(int) bits & MASK];
        values[k + 1] = FEATURES[(int) (bits >>> BITS) & MASK];
        values[k + 2] = FEATURES[(int) (bits >>> (2 * BITS)) & MASK];
        values[k + 3] = FEATURES[(int) (bits >>> (3 * BITS)) & MASK];
      }
      for (long bits = k < end ? stream.nextLong() : 0; k < end; bits >>>= BITS) {
        values[k++] = FEATURES[(int) bits & MASK];
      }
    }
  }

  /** Two fifths zeros, and the rest normal draws made to have mean 0 and variance 1 exactly. */
  private static float[] featureTable() {
    float[] table = new float[MASK + 1];
    double[] halves = new Draws(1).normal(table.length * 3 / 10);
    double spread = Lengths.of(halves) / Math.sqrt(halves.length);
    for (int k = 0; k < halves.length; k++) {
      table[2 * k] = (float) (halves[k] / spread);
      table[2 * k + 1] = -table[2 * k];
    }
    return table;
  }
}
