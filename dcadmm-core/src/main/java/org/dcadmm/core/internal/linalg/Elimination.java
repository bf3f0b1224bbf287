package org.dcadmm.core.internal.linalg;

import java.util.Arrays;

/** The numeric factorisation, left-looking: each panel collects its updates, then is divided. */
final class Elimination {
  private static final int NONE = -1;

  /** The entries of L. The places on and above the diagonal mean nothing. */
  final double[] values;

  /** The diagonal of D. */
  final double[] pivots;

  private final Panels panels;

  /** Where each row of the panel being built begins among the values. */
  private final int[] rowAt;

  // A finished panel waits in the list of the next panel that it updates, at its first unused row.
  private final int[] firstWaiting;
  private final int[] nextWaiting;
  private final int[] unusedRow;

  Elimination(Panels panels) {
    this.panels = panels;
    values = new double[panels.valueStart[panels.count]];
    pivots = new double[panels.ofColumn.length];
    rowAt = new int[pivots.length];
    firstWaiting = new int[panels.count];
    nextWaiting = new int[panels.count];
    unusedRow = new int[panels.count];
  }

  /** Turns the matrix in {@link #values} into its factor. Returns false on an unusable pivot. */
  boolean run() {
    Arrays.fill(firstWaiting, NONE);
    for (int panel = 0; panel < panels.count; panel++) {
      int width = panels.width(panel);
      for (int k = panels.rowStart[panel], at = panels.valueStart[panel];
          k < panels.rowStart[panel + 1];
          k++, at += width) {
        rowAt[panels.rows[k]] = at;
      }
      while (firstWaiting[panel] != NONE) {
        int source = firstWaiting[panel];
        firstWaiting[panel] = nextWaiting[source];
        update(panel, source);
      }
      if (!divide(panel)) {
        return false;
      }
      enqueue(panel, panels.rowStart[panel] + width);
    }
    return true;
  }

  private void enqueue(int source, int k) {
    if (k < panels.rowStart[source + 1]) {
      int target = panels.ofColumn[panels.rows[k]];
      unusedRow[source] = k;
      nextWaiting[source] = firstWaiting[target];
      firstWaiting[target] = source;
    }
  }

  private void update(int target, int source) {
    int end = panels.rowStart[source + 1];
    int k = unusedRow[source];
    for (; k < end && panels.rows[k] < panels.firstColumn[target + 1]; k++) {
      int offset = panels.rows[k] - panels.firstColumn[target];
      if (panels.width(source) == 1) {
        subtractNarrow(source, k, end, offset);
      } else {
        subtractWide(source, k, end, offset);
      }
    }
    enqueue(source, k);
  }

  private void subtractNarrow(int source, int from, int to, int offset) {
    int[] rows = panels.rows;
    int at = panels.valueStart[source] + from - panels.rowStart[source];
    double factor = values[at] * pivots[panels.firstColumn[source]];
    for (int k = from; k < to; k++, at++) {
      values[rowAt[rows[k]] + offset] -= factor * values[at];
    }
  }

  private void subtractWide(int source, int from, int to, int offset) {
    int[] rows = panels.rows;
    int column = panels.firstColumn[source];
    int at = panels.valueStart[source] + Panels.WIDE * (from - panels.rowStart[source]);
    double f0 = values[at] * pivots[column];
    double f1 = values[at + 1] * pivots[column + 1];
    double f2 = values[at + 2] * pivots[column + 2];
    double f3 = values[at + 3] * pivots[column + 3];
    for (int k = from; k < to; k++, at += Panels.WIDE) {
      values[rowAt[rows[k]] + offset] -=
          (f0 * values[at] + f1 * values[at + 1]) + (f2 * values[at + 2] + f3 * values[at + 3]);
    }
  }

  /** Eliminates a panel's own columns. An entry that is not finite spoils a later pivot. */
  private boolean divide(int panel) {
    int width = panels.width(panel);
    int start = panels.valueStart[panel];
    int end = panels.valueStart[panel + 1];
    for (int c = 0; c < width; c++) {
      double pivot = values[start + c * width + c];
      if (!Double.isFinite(pivot) || !Double.isFinite(1 / pivot)) {
        return false;
      }
      pivots[panels.firstColumn[panel] + c] = pivot;
      for (int later = c + 1; later < width; later++) {
        double factor = values[start + later * width + c] / pivot;
        for (int at = start + later * width; at < end; at += width) {
          values[at + later] -= factor * values[at + c];
        }
      }
      for (int at = start + (c + 1) * width + c; at < end; at += width) {
        values[at] /= pivot;
      }
    }
    return true;
  }
}
