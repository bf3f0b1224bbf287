package org.dcadmm.problems.internal.grid;

import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.text.Lines;

/**
 * One row of a MATPOWER table. Only the cells that are asked for need to be numbers. Columns count
 * from 1, as in MATPOWER's manual.
 */
final class CaseRow {
  private final Lines lines;
  private final int line;
  private final String table;
  private final List<String> written;

  /** NaN where a cell is no number. Statements after the table may change these. */
  final double[] values;

  CaseRow(Lines lines, String table, List<String> written, double[] values) {
    this.lines = lines;
    this.line = lines.number();
    this.table = table;
    this.written = written;
    this.values = values;
  }

  int size() {
    return values.length;
  }

  /** Returns a number that may be infinite. */
  double limit(int column, String name) {
    if (column > size()) {
      throw error(
          "the row has "
              + size()
              + " columns, and so lacks "
              + name
              + " (column "
              + column
              + "). Complete it.");
    }
    if (Double.isNaN(values[column - 1])) {
      throw notA("number", column, name);
    }
    return values[column - 1];
  }

  double number(int column, String name) {
    double value = limit(column, name);
    if (Double.isInfinite(value)) {
      throw notA("finite number", column, name);
    }
    return value;
  }

  long whole(int column, String name) {
    double value = number(column, name);
    if (value != Math.rint(value) || Math.abs(value) > 1e15) {
      throw notA("whole number", column, name);
    }
    return (long) value;
  }

  InvalidInputException error(String message) {
    return lines.errorAt(line, "in " + table + ", " + message);
  }

  void warn(String message) {
    lines.warnAt(line, "in " + table + ", " + message);
  }

  private InvalidInputException notA(String wanted, int column, String name) {
    return error(
        name
            + " (column "
            + column
            + ") is written "
            + Lines.quoted(written.get(column - 1))
            + " and comes to "
            + values[column - 1]
            + ". Make it a "
            + wanted
            + ".");
  }
}
