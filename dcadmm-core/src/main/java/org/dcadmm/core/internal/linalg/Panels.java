package org.dcadmm.core.internal.linalg;

import java.util.Arrays;

/**
 * The pattern of L, cut into panels: four adjacent columns with the same rows, or else one column.
 * A wide panel does four multiplications for each index that it reads.
 *
 * <p>A panel lists its rows in ascending order, beginning with its own columns, and its values lie
 * row after row.
 */
final class Panels {
  static final int WIDE = 4;

  final int count;
  final int[] firstColumn;
  final int[] rowStart;
  final int[] valueStart;
  final int[] rows;
  final int[] ofColumn;

  Panels(EliminationTree tree, int[] columnCounts) {
    int n = columnCounts.length;
    firstColumn = new int[n + 1];
    rowStart = new int[n + 1];
    valueStart = new int[n + 1];
    ofColumn = new int[n];
    int panel = 0;
    for (int column = 0; column < n; column = firstColumn[++panel]) {
      int width = startsWidePanel(column, tree.parent, columnCounts) ? WIDE : 1;
      Arrays.fill(ofColumn, column, column + width, panel);
      firstColumn[panel + 1] = column + width;
      rowStart[panel + 1] = rowStart[panel] + columnCounts[column];
      valueStart[panel + 1] = valueStart[panel] + width * columnCounts[column];
    }
    count = panel;
    rows = new int[rowStart[count]];
    int[] next = rowStart.clone();
    tree.visitEntries(
        Long.MAX_VALUE,
        (row, column) -> {
          if (firstColumn[ofColumn[column]] == column) {
            rows[next[ofColumn[column]]++] = row;
          }
        });
  }

  private static boolean startsWidePanel(int column, int[] parent, int[] counts) {
    for (int j = column; j < column + WIDE - 1; j++) {
      if (parent[j] != j + 1 || counts[j] != counts[j + 1] + 1) {
        return false;
      }
    }
    return true;
  }

  int width(int panel) {
    return firstColumn[panel + 1] - firstColumn[panel];
  }

  /** Returns where an entry on or below the diagonal lies among the values. */
  int valueIndex(int row, int column) {
    int panel = ofColumn[column];
    int k = Arrays.binarySearch(rows, rowStart[panel], rowStart[panel + 1], row);
    return valueStart[panel] + (k - rowStart[panel]) * width(panel) + column - firstColumn[panel];
  }
}
