package org.dcadmm.api;

import java.util.Arrays;
import java.util.Objects;

/**
 * A matrix of finite numbers, stored by rows, dense or sparse.
 *
 * <p>Data can be large, so {@link #dense} and {@link #sparse} keep the arrays that they are given
 * and {@link #values} returns the stored one. Nobody may change them. One loop reads both layouts:
 *
 * <pre>{@code
 * for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
 *   sum += a.values()[k] * x[a.column(r, k)];
 * }
 * }</pre>
 */
public final class Matrix {
  private final int rows;
  private final int columns;
  private final boolean sparse;
  private final int[] starts;
  private final int[] indices;
  private final double[] values;

  private Matrix(
      int rows, int columns, boolean sparse, int[] starts, int[] indices, double[] values) {
    this.rows = rows;
    this.columns = columns;
    this.sparse = sparse;
    this.starts = starts;
    this.indices = indices;
    this.values = values;
  }

  /** Copies one or more rows of equal length into a dense matrix. */
  public static Matrix of(double[]... rows) {
    require(rows.length > 0, "A matrix written out needs at least one row.");
    int columns = rows[0].length;
    double[] values = new double[Math.multiplyExact(rows.length, columns)];
    for (int r = 0; r < rows.length; r++) {
      if (rows[r].length != columns) {
        throw new InvalidInputException(
            "Row "
                + (r + 1)
                + " has "
                + rows[r].length
                + " entries but row 1 has "
                + columns
                + ". Give every row the same length.");
      }
      System.arraycopy(rows[r], 0, values, r * columns, columns);
    }
    return dense(rows.length, columns, values);
  }

  /** Wraps a row-major array, without copying it. */
  public static Matrix dense(int rows, int columns, double[] values) {
    require(
        rows >= 0 && columns >= 0 && (long) rows * columns == values.length,
        "A dense matrix needs exactly rows x columns values.");
    return new Matrix(rows, columns, false, new int[0], new int[0], values).checked();
  }

  /**
   * Wraps compressed rows, without copying them.
   *
   * @param starts where each row begins in the other two arrays, and last, their length
   * @param indices the column of each value, increasing within a row
   */
  public static Matrix sparse(int columns, int[] starts, int[] indices, double[] values) {
    int rows = starts.length - 1;
    require(
        rows >= 0
            && columns >= 0
            && starts[0] == 0
            && starts[rows] == values.length
            && indices.length == values.length,
        "Row starts must run from 0 to the number of values, with one index for each value.");
    for (int r = 0; r < rows; r++) {
      require(
          starts[r] <= starts[r + 1] && starts[r + 1] <= values.length,
          "Row starts must not decrease.");
      for (int k = starts[r], previous = -1; k < starts[r + 1]; previous = indices[k++]) {
        require(
            previous < indices[k] && indices[k] < columns,
            "Column indices must increase within a row and be less than the number of columns.");
      }
    }
    return new Matrix(rows, columns, true, starts, indices, values).checked();
  }

  /** Returns the sparse identity matrix. */
  public static Matrix identity(int size) {
    Builder builder = builder(size, size);
    for (int j = 0; j < size; j++) {
      builder.add(j, j, 1);
    }
    return builder.build();
  }

  /** Starts a sparse matrix whose entries can be added in any order. */
  public static Builder builder(int rows, int columns) {
    return new Builder(rows, columns);
  }

  /** Returns the number of rows. */
  public int rows() {
    return rows;
  }

  /** Returns the number of columns. */
  public int columns() {
    return columns;
  }

  /** Returns whether only some entries are stored. */
  public boolean isSparse() {
    return sparse;
  }

  /** Returns the stored entries, row after row. */
  public double[] values() {
    return values;
  }

  /** Returns where a row begins in {@link #values}; for {@code rows()}, where the last one ends. */
  public int rowStart(int row) {
    return sparse ? starts[row] : row * columns;
  }

  /** Returns the column of the stored entry k, which lies in the given row. */
  public int column(int row, int k) {
    return sparse ? indices[k] : k - row * columns;
  }

  /** Returns one entry. */
  public double get(int row, int column) {
    Objects.checkIndex(row, rows);
    Objects.checkIndex(column, columns);
    if (!sparse) {
      return values[row * columns + column];
    }
    int k = Arrays.binarySearch(indices, starts[row], starts[row + 1], column);
    return k < 0 ? 0 : values[k];
  }

  /** Returns the product of one row with x. */
  public double rowTimes(int row, double[] x) {
    double sum = 0;
    if (sparse) {
      for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
        sum += values[k] * x[indices[k]];
      }
    } else {
      for (int j = 0, start = row * columns; j < columns; j++) {
        sum += values[start + j] * x[j];
      }
    }
    return sum;
  }

  /** Adds {@code factor} times one row to {@code sum}. */
  public void addRow(int row, double factor, double[] sum) {
    if (sparse) {
      for (int k = starts[row], end = starts[row + 1]; k < end; k++) {
        sum[indices[k]] += factor * values[k];
      }
    } else {
      for (int j = 0, start = row * columns; j < columns; j++) {
        sum[j] += factor * values[start + j];
      }
    }
  }

  /** Overwrites {@code product} with Ax. */
  public void times(double[] x, double[] product) {
    for (int r = 0; r < rows; r++) {
      product[r] = rowTimes(r, x);
    }
  }

  /** Adds Aᵀy to {@code sum}. */
  public void addTransposeTimes(double[] y, double[] sum) {
    for (int r = 0; r < rows; r++) {
      if (y[r] != 0) {
        addRow(r, y[r], sum);
      }
    }
  }

  /** Copies the rows from {@code from} to {@code to}, exclusive. There may be none. */
  public Matrix slice(int from, int to) {
    Objects.checkFromToIndex(from, to, rows);
    int first = rowStart(from);
    double[] kept = Arrays.copyOfRange(values, first, rowStart(to));
    if (!sparse) {
      return new Matrix(to - from, columns, false, starts, indices, kept);
    }
    int[] shifted = new int[to - from + 1];
    Arrays.setAll(shifted, r -> starts[from + r] - first);
    int[] keptIndices = Arrays.copyOfRange(indices, first, starts[to]);
    return new Matrix(to - from, columns, true, shifted, keptIndices, kept);
  }

  private Matrix checked() {
    for (int r = 0; r < rows; r++) {
      for (int k = rowStart(r), end = rowStart(r + 1); k < end; k++) {
        if (!Double.isFinite(values[k])) {
          throw new InvalidInputException(
              "The entry in row "
                  + (r + 1)
                  + ", column "
                  + (column(r, k) + 1)
                  + " is "
                  + values[k]
                  + ". Every entry of a matrix must be finite.");
        }
      }
    }
    return this;
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new InvalidInputException(otherwise);
    }
  }

  /** Collects the entries of a sparse matrix. Entries at one place are added together. */
  public static final class Builder {
    private final int rows;
    private final int columns;
    private int[] rowOf = new int[16];
    private int[] columnOf = new int[16];
    private double[] valueOf = new double[16];
    private int size;

    private Builder(int rows, int columns) {
      require(rows >= 0 && columns >= 0, "A matrix cannot have a negative size.");
      this.rows = rows;
      this.columns = columns;
    }

    /** Adds a value at a row and a column, both counted from 0. */
    public Builder add(int row, int column, double value) {
      Objects.checkIndex(row, rows);
      Objects.checkIndex(column, columns);
      if (value == 0) {
        return this;
      }
      if (size == valueOf.length) {
        int capacity = Math.addExact(size, size / 2);
        rowOf = Arrays.copyOf(rowOf, capacity);
        columnOf = Arrays.copyOf(columnOf, capacity);
        valueOf = Arrays.copyOf(valueOf, capacity);
      }
      rowOf[size] = row;
      columnOf[size] = column;
      valueOf[size++] = value;
      return this;
    }

    /** Returns the matrix. */
    public Matrix build() {
      int[] ends = new int[rows + 1];
      for (int k = 0; k < size; k++) {
        ends[rowOf[k] + 1]++;
      }
      for (int r = 0; r < rows; r++) {
        ends[r + 1] += ends[r];
      }
      // A key sorts by column and then by arrival, so repeated entries add up in a fixed order.
      long[] keys = new long[size];
      for (int k = 0; k < size; k++) {
        keys[ends[rowOf[k]]++] = ((long) columnOf[k] << 32) | k;
      }
      int[] starts = new int[rows + 1];
      int[] indices = new int[size];
      double[] values = new double[size];
      int count = 0;
      for (int r = 0, k = 0; r < rows; r++) {
        Arrays.sort(keys, k, ends[r]);
        for (; k < ends[r]; k++) {
          int column = (int) (keys[k] >>> 32);
          if (count == starts[r] || indices[count - 1] != column) {
            indices[count++] = column;
          }
          values[count - 1] += valueOf[(int) keys[k]];
        }
        starts[r + 1] = count;
      }
      return sparse(columns, starts, Arrays.copyOf(indices, count), Arrays.copyOf(values, count));
    }
  }
}
