package org.dcadmm.problems.internal.grid;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.problems.internal.text.Words;

/** Splits a row between brackets as MATLAB does: 1 -2 is two cells, and 1 - 2 is one. */
final class CaseCells {
  private CaseCells() {}

  static List<String> split(String row) {
    List<String> cells = new ArrayList<>();
    var cell = new StringBuilder();
    int open = 0;
    for (int k = 0; k < row.length(); k++) {
      char c = row.charAt(k);
      open += (c == '(' || c == '[' ? 1 : 0) - (c == ')' || c == ']' ? 1 : 0);
      if (open > 0 || (c != ',' && !Words.isBlank(c))) {
        cell.append(c);
      } else if (!cell.isEmpty() && (c == ',' || endsCell(cell, row, k + 1))) {
        cells.add(cell.toString());
        cell.setLength(0);
      }
    }
    if (!cell.isEmpty()) {
      cells.add(cell.toString());
    }
    return cells;
  }

  private static boolean endsCell(StringBuilder cell, String row, int next) {
    if (next == row.length() || Words.isBlank(row.charAt(next))) {
      return false;
    }
    char c = row.charAt(next);
    char after = next + 1 < row.length() ? row.charAt(next + 1) : ' ';
    boolean operator =
        "*/^:".indexOf(c) >= 0
            || (c == '.' && "*/^".indexOf(after) >= 0)
            || ((c == '+' || c == '-') && Words.isBlank(after));
    return !operator && "+-*/^:".indexOf(cell.charAt(cell.length() - 1)) < 0;
  }
}
