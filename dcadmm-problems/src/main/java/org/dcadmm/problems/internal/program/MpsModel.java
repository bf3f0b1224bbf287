package org.dcadmm.problems.internal.program;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.dcadmm.problems.internal.text.Lines;
import org.jspecify.annotations.Nullable;

/** What an MPS or LP file has said so far. NaN marks a value that it has not given. */
final class MpsModel {
  /** A row. Its kind is E, L or G, or N for one that constrains nothing and has no index. */
  static final class Row {
    final String name;
    final char kind;
    final int index;
    double rightSide = Double.NaN;
    double range = Double.NaN;

    /** The upper end of a row of kind G, if it is given as such and not by a range. */
    double upperEnd = Double.NaN;

    private Row(String name, char kind, int index) {
      this.name = name;
      this.kind = kind;
      this.index = index;
    }

    private double lower() {
      return kind == 'G' || (kind == 'E' && !(range < 0)) ? given() : end(-1);
    }

    private double upper() {
      if (!Double.isNaN(upperEnd)) {
        return upperEnd;
      }
      return kind == 'L' || (kind == 'E' && !(range > 0)) ? given() : end(1);
    }

    private double end(int direction) {
      return Double.isNaN(range)
          ? direction * Double.POSITIVE_INFINITY
          : given() + direction * Math.abs(range);
    }

    private double given() {
      return Double.isNaN(rightSide) ? 0 : rightSide;
    }
  }

  /** A variable. */
  static final class Column {
    final String name;
    final int index;
    double cost;
    double lower = Double.NaN;
    double upper = Double.POSITIVE_INFINITY;

    private Column(String name, int index) {
      this.name = name;
      this.index = index;
    }
  }

  private record Entry(int row, int column, double value, int line) {}

  private final Lines lines;
  private final Map<String, Row> rows = new HashMap<>();
  private final List<Row> constraints = new ArrayList<>();
  private final Map<String, Column> columns = new LinkedHashMap<>();
  private final List<Entry> coefficients = new ArrayList<>();
  private final List<Entry> triangle = new ArrayList<>();
  private final List<Entry> square = new ArrayList<>();
  private @Nullable Row objective;
  @Nullable String objectiveName;
  boolean maximises;

  MpsModel(Lines lines) {
    this.lines = lines;
  }

  void addRow(char kind, String name) {
    var row = new Row(name, kind, kind == 'N' ? -1 : constraints.size());
    if (rows.putIfAbsent(name, row) != null) {
      throw lines.error(
          "two rows are named " + Lines.quoted(name) + ". Give each a name of its own.");
    }
    if (kind != 'N') {
      constraints.add(row);
    } else if (objectiveName == null ? objective == null : name.equals(objectiveName)) {
      objective = row;
    }
  }

  boolean hasRow(String name) {
    return rows.containsKey(name);
  }

  boolean isObjective(Row row) {
    return row.equals(objective);
  }

  Row row(String name) {
    Row row = rows.get(name);
    if (row == null) {
      throw lines.error(
          "there is no row "
              + Lines.quoted(name)
              + ". Declare it under ROWS, in the same letter case.");
    }
    return row;
  }

  boolean hasColumn(String name) {
    return columns.containsKey(name);
  }

  Column declareColumn(String name) {
    return columns.computeIfAbsent(name, key -> new Column(key, columns.size()));
  }

  void addCoefficient(Row row, Column column, double value) {
    if (isObjective(row)) {
      column.cost += value;
    } else if (row.index >= 0) {
      coefficients.add(new Entry(row.index, column.index, value, lines.number()));
    }
  }

  /** Adds an entry of P; if {@code mirrored}, on both sides of the diagonal. */
  void addQuadratic(Column first, Column second, double value, boolean mirrored) {
    (mirrored ? triangle : square).add(new Entry(first.index, second.index, value, lines.number()));
  }

  Program build() {
    if (columns.isEmpty()) {
      throw lines.fileError("there are no variables. List them under COLUMNS.");
    }
    if (objectiveName != null && (objective == null || !objective.name.equals(objectiveName))) {
      throw lines.fileError(
          "OBJNAME gives "
              + Lines.quoted(objectiveName)
              + ". It must come before ROWS and name a row of type N.");
    }
    columns.values().forEach(this::separateCrossedBounds);
    return new Program(
        List.copyOf(columns.keySet()), cost(), maximises, constraints(), bounds(), List.of());
  }

  /** No box is empty, so an upper bound below the lower becomes a row, which cannot be met. */
  private void separateCrossedBounds(Column column) {
    if (column.lower > column.upper
        && Double.isFinite(column.lower)
        && Double.isFinite(column.upper)) {
      lines.warnOfFile(
          "column "
              + Lines.quoted(column.name)
              + " has the lower bound "
              + column.lower
              + " and the upper bound "
              + column.upper
              + ", so the problem is infeasible.");
      var row = new Row("upper bound of " + column.name, 'L', constraints.size());
      row.rightSide = column.upper;
      column.upper = Double.POSITIVE_INFINITY;
      constraints.add(row);
      coefficients.add(new Entry(row.index, column.index, 1, lines.number()));
    }
  }

  private Objective cost() {
    double sign = maximises ? -1 : 1;
    Matrix.Builder p = Matrix.builder(columns.size(), columns.size());
    refuseBothTriangles();
    for (Entry entry : triangle) {
      p.add(entry.row, entry.column, sign * entry.value);
      if (entry.row != entry.column) {
        p.add(entry.column, entry.row, sign * entry.value);
      }
    }
    square.forEach(entry -> p.add(entry.row, entry.column, sign * entry.value));
    double[] q =
        columns.values().stream().mapToDouble(column -> sign * column.cost + 0.0).toArray();
    double r = objective == null ? 0 : 0 - sign * objective.given();
    try {
      return Objectives.quadratic(p.build(), q, r);
    } catch (InvalidInputException e) {
      throw lines.fileError(
          "the cost cannot be used"
              + (square.isEmpty() ? "" : " (QMATRIX takes both triangles of P, QUADOBJ one)")
              + ". "
              + e.getMessage());
    }
  }

  private void refuseBothTriangles() {
    if (!triangle.isEmpty() && !square.isEmpty()) {
      throw lines.errorAt(
          square.get(0).line, "P is given under both QUADOBJ and QMATRIX. Keep one.");
    }
    long n = columns.size();
    long[] above =
        triangle.stream()
            .filter(e -> e.row < e.column)
            .mapToLong(e -> e.row * n + e.column)
            .sorted()
            .toArray();
    for (Entry entry : triangle) {
      if (Arrays.binarySearch(above, entry.column * n + entry.row) >= 0) {
        throw lines.errorAt(
            entry.line,
            "this entry of P is also given across the diagonal, but QUADOBJ takes one triangle. Remove one, or call the section QMATRIX.");
      }
    }
  }

  private Rows constraints() {
    Matrix.Builder a = Matrix.builder(constraints.size(), columns.size());
    coefficients.forEach(entry -> a.add(entry.row, entry.column, entry.value));
    constraints.forEach(row -> requireInterval("row", row.name, row.lower(), row.upper()));
    return Rows.between(
            a.build(),
            constraints.stream().mapToDouble(Row::lower).toArray(),
            constraints.stream().mapToDouble(Row::upper).toArray())
        .named(constraints.stream().map(row -> row.name).toList());
  }

  private ConstraintSet bounds() {
    double[] lower = new double[columns.size()];
    double[] upper = new double[columns.size()];
    for (Column column : columns.values()) {
      double usual = column.upper < 0 ? Double.NEGATIVE_INFINITY : 0;
      lower[column.index] = Double.isNaN(column.lower) ? usual : column.lower;
      upper[column.index] = column.upper;
      requireInterval("column", column.name, lower[column.index], column.upper);
    }
    return Sets.box(lower, upper);
  }

  private void requireInterval(String what, String name, double lower, double upper) {
    if (!(lower <= upper)
        || lower == Double.POSITIVE_INFINITY
        || upper == Double.NEGATIVE_INFINITY) {
      throw lines.fileError(
          what
              + " "
              + Lines.quoted(name)
              + " must lie between "
              + lower
              + " and "
              + upper
              + ", which no finite number does. Correct its bounds.");
    }
  }
}
