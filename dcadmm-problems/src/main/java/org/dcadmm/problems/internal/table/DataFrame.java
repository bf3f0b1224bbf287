package org.dcadmm.problems.internal.table;

import java.util.BitSet;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.dcadmm.problems.internal.text.Lines;

/**
 * A table's complete rows under named, typed columns. It says nothing of how they enter a model; a
 * design does. Only its reader changes it.
 */
public final class DataFrame {
  /**
   * A column of numbers or, if it has levels, of indices into them.
   *
   * @param position its place in the file, from 1
   * @param levels in the order in which they were met; some may be in no row
   * @param declared whether the user called it a category
   * @param unit {@code date}, {@code logical}, {@code %}, a currency, or nothing
   */
  public record Column(
      String name, int position, List<String> levels, boolean declared, String unit) {
    public static final String DATE = "date";

    public boolean isCategory() {
      return !levels.isEmpty();
    }

    public String describe() {
      return "column " + position + " (" + Lines.quoted(name) + ")";
    }
  }

  private final Column[] columns;
  private final double[] cells;
  private int rows;

  /** Takes the cells row by row, without copying them. */
  public DataFrame(List<Column> columns, double[] cells) {
    this.columns = columns.toArray(Column[]::new);
    this.cells = cells;
    rows = cells.length / columns.size();
  }

  public List<Column> columns() {
    return List.of(columns);
  }

  public Column column(int index) {
    return columns[index];
  }

  public int width() {
    return columns.length;
  }

  public int rows() {
    return rows;
  }

  public double get(int row, int column) {
    return cells[row * columns.length + column];
  }

  /** Returns in how many rows each of a category's levels occurs. */
  public int[] counts(int column) {
    int[] counts = new int[columns[column].levels.size()];
    for (int row = 0; row < rows; row++) {
      counts[(int) get(row, column)]++;
    }
    return counts;
  }

  void set(int row, int column, double value) {
    cells[row * columns.length + column] = value;
  }

  void replace(int column, DoubleUnaryOperator function) {
    for (int row = 0; row < rows; row++) {
      set(row, column, function.applyAsDouble(get(row, column)));
    }
  }

  /** Makes a category a column of numbers, given one for each level. */
  void toNumbers(int column, double[] values, String unit) {
    replace(column, level -> values[(int) level]);
    columns[column] =
        new Column(columns[column].name, columns[column].position, List.of(), false, unit);
  }

  void remove(BitSet unwanted) {
    int kept = unwanted.isEmpty() ? rows : unwanted.nextSetBit(0);
    for (int row = kept; row < rows; row++) {
      if (!unwanted.get(row)) {
        System.arraycopy(cells, row * width(), cells, kept++ * width(), width());
      }
    }
    rows = kept;
  }
}
