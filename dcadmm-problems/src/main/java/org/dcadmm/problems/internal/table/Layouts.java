package org.dcadmm.problems.internal.table;

import java.util.Arrays;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.text.Limits;

/** Moves matrices between dense and sparse storage. */
public final class Layouts {
  /** From this share of nonzeros, dense passes are quicker than sparse ones. */
  private static final double DENSE_ENOUGH = 0.25;

  private Layouts() {}

  /** Returns the matrix in the storage that suits its number of nonzeros. */
  public static Matrix best(Matrix a) {
    int nonzeros = 0;
    for (double value : a.values()) {
      nonzeros += value != 0 ? 1 : 0;
    }
    double cells = (double) a.rows() * a.columns();
    boolean dense = nonzeros >= DENSE_ENOUGH * cells && cells <= Limits.ENTRIES;
    if (dense != a.isSparse()) {
      return a;
    }
    return dense ? dense(a, a.columns()) : sparse(a, nonzeros, false);
  }

  /** Appends a column of ones. */
  public static Matrix withOnes(Matrix a) {
    if (a.isSparse()) {
      return sparse(a, a.values().length, true);
    }
    return dense(a, a.columns() + 1);
  }

  /** Copies into dense rows of the given width, with ones in any further column. */
  private static Matrix dense(Matrix a, int width) {
    double[] values = new double[Math.multiplyExact(a.rows(), width)];
    for (int r = 0; r < a.rows(); r++) {
      for (int k = a.rowStart(r), end = a.rowStart(r + 1); k < end; k++) {
        values[r * width + a.column(r, k)] = a.values()[k];
      }
      Arrays.fill(values, r * width + a.columns(), (r + 1) * width, 1);
    }
    return Matrix.dense(a.rows(), width, values);
  }

  private static Matrix sparse(Matrix a, int kept, boolean ones) {
    int[] starts = new int[a.rows() + 1];
    int[] columns = new int[kept + (ones ? a.rows() : 0)];
    double[] values = new double[columns.length];
    for (int r = 0, count = 0; r < a.rows(); r++) {
      for (int k = a.rowStart(r), end = a.rowStart(r + 1); k < end; k++) {
        if (a.isSparse() || a.values()[k] != 0) {
          columns[count] = a.column(r, k);
          values[count++] = a.values()[k];
        }
      }
      if (ones) {
        columns[count] = a.columns();
        values[count++] = 1;
      }
      starts[r + 1] = count;
    }
    return Matrix.sparse(a.columns() + (ones ? 1 : 0), starts, columns, values);
  }
}
