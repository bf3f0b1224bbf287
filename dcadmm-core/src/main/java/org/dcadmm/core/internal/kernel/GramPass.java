package org.dcadmm.core.internal.kernel;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.dcadmm.api.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * Aᵀ·diag(w)·A, from its lower triangle, so that the result is symmetric to the bit. Each row's
 * weight is asked for once, in order.
 */
final class GramPass {
  private static final int BLOCK_ROWS = 48;

  private GramPass() {}

  static void run(Loops loops, Matrix a, @Nullable IntToDoubleFunction weights, double[] gram) {
    int p = a.columns();
    if (a.isSparse()) {
      Arrays.fill(gram, 0, p * p, 0);
      addSparseLower(a, weights, gram);
      mirror(gram, p, p, gram);
    } else {
      mirror(denseLower(loops, a, weights), Loops.padded(p), p, gram);
    }
  }

  static void diagonal(
      Loops loops, Matrix a, @Nullable IntToDoubleFunction weights, double[] diagonal) {
    Arrays.fill(diagonal, 0, a.columns(), 0);
    double[] values = a.values();
    for (int r = 0; r < a.rows(); r++) {
      double weight = weightOf(r, weights);
      int start = a.rowStart(r);
      if (a.isSparse()) {
        for (int k = start, end = a.rowStart(r + 1); k < end; k++) {
          diagonal[a.column(r, k)] += weight * values[k] * values[k];
        }
      } else {
        loops.addSquares(weight, values, start, diagonal, a.columns());
      }
    }
  }

  private static double weightOf(int row, @Nullable IntToDoubleFunction weights) {
    return weights == null ? 1 : weights.applyAsDouble(row);
  }

  private static double[] denseLower(Loops loops, Matrix a, @Nullable IntToDoubleFunction weights) {
    int width = Loops.padded(a.columns());
    double[] lower = new double[Math.multiplyExact(width, width)];
    int panelLength = Math.min(BLOCK_ROWS, a.rows()) * Loops.PADDING;
    double[][] plain = new double[width / Loops.PADDING][panelLength];
    double[][] weighted = weights == null ? plain : new double[plain.length][panelLength];
    for (int r = 0; r < a.rows(); ) {
      int count = 0;
      for (; r < a.rows() && count < BLOCK_ROWS; r++) {
        double weight = weightOf(r, weights);
        if (weight != 0) {
          loops.pack(a, r, weight, plain, weighted, count++);
        }
      }
      for (int i = 0; i < plain.length; i++) {
        int columns = Math.min(Loops.PADDING, a.columns() - i * Loops.PADDING);
        for (int j = 0; j <= i; j++) {
          loops.addPanelProduct(
              plain[i], columns, weighted[j], count, lower, (i * width + j) * Loops.PADDING, width);
        }
      }
    }
    return lower;
  }

  private static void addSparseLower(
      Matrix a, @Nullable IntToDoubleFunction weights, double[] lower) {
    double[] values = a.values();
    for (int r = 0; r < a.rows(); r++) {
      double weight = weightOf(r, weights);
      int first = a.rowStart(r);
      for (int k = first, end = a.rowStart(r + 1); k < end && weight != 0; k++) {
        double factor = weight * values[k];
        int start = a.column(r, k) * a.columns();
        for (int l = first; l <= k; l++) {
          lower[start + a.column(r, l)] += factor * values[l];
        }
      }
    }
  }

  private static void mirror(double[] lower, int width, int p, double[] gram) {
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        gram[i * p + j] = lower[i * width + j];
        gram[j * p + i] = lower[i * width + j];
      }
    }
  }
}
