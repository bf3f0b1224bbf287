package org.dcadmm.core.internal.kernel;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dcadmm.api.Matrix;
import org.jspecify.annotations.Nullable;

/** One pass over a matrix in blocks of rows, each still in the cache when it is used again. */
final class RowPass {
  private static final int MOST_ROWS = 32;
  private static final int CACHED_ENTRIES = 4096;

  /** A loss on a block of rows. */
  @FunctionalInterface
  private interface BlockLoss {
    /** Returns the block's loss, and replaces each product by the loss's slope there. */
    double apply(int first, int count);
  }

  private final Loops loops;
  private final Matrix a;
  private final int blockRows;
  private final double[] block = new double[MOST_ROWS];
  private final double[] scratch = new double[Math.max(MOST_ROWS, 4 * Loops.PADDING)];

  RowPass(Loops loops, Matrix a) {
    this.loops = loops;
    this.a = a;
    int fitting = Loops.padded(CACHED_ENTRIES / Math.max(1, a.columns()));
    blockRows = a.isSparse() ? MOST_ROWS : Math.max(4, Math.min(MOST_ROWS, fitting));
  }

  double logistic(double[] labels, double[] x, double @Nullable [] gradient) {
    return sum((first, count) -> logisticBlock(labels, first, count), x, gradient);
  }

  double huber(double[] targets, double delta, double[] x, double @Nullable [] gradient) {
    return sum((first, count) -> huberBlock(targets, delta, first, count), x, gradient);
  }

  /** Returns the loss's second derivative at each row. The rows must be asked for in order. */
  IntToDoubleFunction logisticCurvatures(double[] x) {
    double[] paddedX = padded(x);
    return row -> {
      int place = row % blockRows;
      if (place == 0) {
        int count = Math.min(blockRows, a.rows() - row);
        multiply(row, count, paddedX);
        loops.decays(block, count, scratch);
      }
      double t = scratch[place];
      return t / ((1 + t) * (1 + t));
    };
  }

  void times(double[] x, double[] product) {
    double[] paddedX = padded(x);
    for (int first = 0; first < a.rows(); first += blockRows) {
      int count = Math.min(blockRows, a.rows() - first);
      multiply(first, count, paddedX);
      System.arraycopy(block, 0, product, first, count);
    }
  }

  void transposeTimes(double[] y, double[] product) {
    double[] sum = zeroedSumFor(product);
    for (int first = 0; first < a.rows(); first += blockRows) {
      int count = Math.min(blockRows, a.rows() - first);
      System.arraycopy(y, first, block, 0, count);
      accumulate(first, count, sum);
    }
    System.arraycopy(sum, 0, product, 0, a.columns());
  }

  private double sum(BlockLoss loss, double[] x, double @Nullable [] gradient) {
    double[] paddedX = padded(x);
    double[] sum = gradient == null ? null : zeroedSumFor(gradient);
    double total = 0;
    // Line searches compare totals that differ in the last digits, so rounding is carried along.
    double lost = 0;
    for (int first = 0; first < a.rows(); first += blockRows) {
      int count = Math.min(blockRows, a.rows() - first);
      multiply(first, count, paddedX);
      double part = loss.apply(first, count);
      double next = total + part;
      lost += total >= part ? (total - next) + part : (part - next) + total;
      total = next;
      if (sum != null) {
        accumulate(first, count, sum);
      }
    }
    if (sum != null && gradient != null) {
      System.arraycopy(sum, 0, gradient, 0, a.columns());
    }
    return Double.isFinite(total) ? total + lost : total;
  }

  /**
   * Uses log(1 + exp(−m)) = max(−m, 0) + log(1 + t), with t = exp(−|m|). One logarithm serves the
   * block: that of Π(1 + t), which is kept less one so that tiny losses keep their digits.
   */
  private double logisticBlock(double[] labels, int first, int count) {
    loops.decays(block, count, scratch);
    double linear = 0;
    double productLessOne = 0;
    for (int r = 0; r < count; r++) {
      double label = labels[first + r];
      double margin = label * block[r];
      double t = scratch[r];
      // The sign of a margin is unpredictable, so its bit does the work of a branch.
      long bits = Double.doubleToRawLongBits(margin);
      long negative = bits >> 63;
      linear -= Double.longBitsToDouble(bits & negative);
      productLessOne = productLessOne * (1 + t) + t;
      long oneOrT =
          (Double.doubleToRawLongBits(1.0) & negative)
              | (Double.doubleToRawLongBits(t) & ~negative);
      block[r] = -label * Double.longBitsToDouble(oneOrT) / (1 + t);
    }
    return linear + Math.log1p(productLessOne);
  }

  private double huberBlock(double[] targets, double delta, int first, int count) {
    double loss = 0;
    for (int r = 0; r < count; r++) {
      double residual = block[r] - targets[first + r];
      double size = Math.abs(residual);
      if (size > delta) {
        loss += delta * (size - 0.5 * delta);
        block[r] = Math.copySign(delta, residual);
      } else {
        loss += 0.5 * residual * residual;
        block[r] = residual;
      }
    }
    return loss;
  }

  private void multiply(int first, int count, double[] x) {
    if (!a.isSparse()) {
      loops.rowProducts(a, first, count, x, block, scratch);
      return;
    }
    for (int r = 0; r < count; r++) {
      block[r] = a.rowTimes(first + r, x);
    }
  }

  private void accumulate(int first, int count, double[] sum) {
    if (!a.isSparse()) {
      loops.addRows(a, first, count, block, sum);
      return;
    }
    for (int r = 0; r < count; r++) {
      a.addRow(first + r, block[r], sum);
    }
  }

  private double[] padded(double[] x) {
    if (!needsPadding()) {
      return x;
    }
    double[] padded = new double[Loops.padded(a.columns())];
    System.arraycopy(x, 0, padded, 0, a.columns());
    return padded;
  }

  private double[] zeroedSumFor(double[] result) {
    if (needsPadding()) {
      return new double[Loops.padded(a.columns())];
    }
    Arrays.fill(result, 0, a.columns(), 0);
    return result;
  }

  private boolean needsPadding() {
    return !a.isSparse() && a.columns() % Loops.PADDING != 0;
  }
}
