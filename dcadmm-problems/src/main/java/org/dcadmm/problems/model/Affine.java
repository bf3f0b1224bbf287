package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;

/**
 * The value of an expression: compressed rows over symbols, and a constant for each row. A matrix
 * of data is held in the same way, with its columns as the symbols. Immutable.
 *
 * <p>Each kind of symbol has a range of its own, in the order of an agent's vector, so a row stays
 * sorted when its symbols become columns.
 */
final class Affine {
  /** The first of the private variables. The shared ones begin at 0. */
  static final int PRIVATE = 1 << 29;

  /** The first of the variables that the model adds. */
  static final int AUXILIARY = 2 << 29;

  /** The first of the symbols that stand for the entries of a function's value. */
  static final int CURVED = 3 << 29;

  /** An operation may make so many coefficients, and this multiple of those that it is given. */
  private static final int ALLOWANCE = 4_000_000;

  private static final int GROWTH = 8;
  private static final int MOST_COEFFICIENTS = 1 << 28;

  private static final int VECTOR = -1;

  final int[] starts;
  final int[] symbols;
  final double[] values;
  final double[] offset;

  /** The number of columns of a matrix. */
  final int width;

  private Affine(int[] starts, int[] symbols, double[] values, double[] offset, int width) {
    this.starts = starts;
    this.symbols = symbols;
    this.values = values;
    this.offset = offset;
    this.width = width;
  }

  static Affine constant(double... entries) {
    return new Affine(new int[entries.length + 1], new int[0], new double[0], entries, VECTOR);
  }

  /** Returns the vector of so many consecutive symbols. */
  static Affine symbols(int first, int count) {
    return new Affine(
        IntStream.rangeClosed(0, count).toArray(),
        IntStream.range(first, first + count).toArray(),
        filled(count, 1),
        new double[count],
        VECTOR);
  }

  static Affine of(Matrix a) {
    Builder rows = new Builder();
    for (int r = 0; r < a.rows(); r++) {
      for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
        rows.add(a.column(r, k), a.values()[k]);
      }
      rows.endRow();
    }
    return rows.build(a.columns());
  }

  static Affine stack(List<Affine> parts) {
    Builder rows = new Builder();
    for (Affine part : parts) {
      for (int r = 0; r < part.length(); r++) {
        rows.add(part, r, 1).endRow();
      }
    }
    return rows.build();
  }

  static double[] filled(int length, double value) {
    double[] vector = new double[length];
    Arrays.fill(vector, value);
    return vector;
  }

  int length() {
    return offset.length;
  }

  boolean isMatrix() {
    return width != VECTOR;
  }

  boolean isConstant() {
    return isMatrix() || symbols.length == 0;
  }

  /** Returns the number of symbols in a row. */
  int size(int row) {
    return starts[row + 1] - starts[row];
  }

  /** Returns the row that stands for an entry, where a single row is repeated to fit. */
  int fitted(int entry) {
    return length() == 1 ? 0 : entry;
  }

  /** Returns where a row's curved symbols begin. They come last. */
  int firstCurved(int row) {
    int k = starts[row + 1];
    while (k > starts[row] && symbols[k - 1] >= CURVED) {
      k--;
    }
    return k;
  }

  /** Returns whether each row is a multiple of one variable. */
  boolean isDiagonal() {
    return IntStream.range(0, length()).allMatch(r -> size(r) == 1 && offset[r] == 0);
  }

  Affine rows(int... chosen) {
    Builder rows = new Builder();
    for (int r : chosen) {
      rows.add(this, r, 1).endRow();
    }
    return rows.build(width);
  }

  Affine times(double factor) {
    return scaled(length(), r -> factor);
  }

  /** Multiplies each of so many entries by its own factor. */
  Affine scaled(int length, IntToDoubleFunction factor) {
    Builder rows = new Builder();
    for (int r = 0; r < length; r++) {
      rows.add(this, fitted(r), factor.applyAsDouble(r)).endRow();
    }
    return rows.build(width);
  }

  /** Adds a multiple of a vector whose length fits. */
  Affine plus(double factor, Affine other) {
    Builder rows = new Builder();
    for (int r = 0; r < Math.max(length(), other.length()); r++) {
      rows.add(this, fitted(r), 1).add(other, other.fitted(r), factor).endRow();
    }
    return rows.build(width);
  }

  Affine sum() {
    Builder row = new Builder();
    for (int r = 0; r < length(); r++) {
      row.add(this, r, 1);
    }
    return row.endRow().build();
  }

  /**
   * Returns the product of this matrix with a vector or a matrix that has a row for each column.
   */
  Affine product(Affine right) {
    long products = Arrays.stream(symbols).mapToLong(right::size).sum();
    if (products > ALLOWANCE) {
      long distinct = Arrays.stream(right.symbols).distinct().count();
      requireRoom(Math.min(products, distinct * length()), stored() + right.stored());
    }
    Builder rows = new Builder();
    for (int r = 0; r < length(); r++) {
      for (int k = starts[r]; k < starts[r + 1]; k++) {
        rows.add(right, symbols[k], values[k]);
      }
      rows.endRow();
    }
    return rows.build(right.width);
  }

  Affine transposed() {
    Matrix.Builder transposed = Matrix.builder(width, length());
    for (int r = 0; r < length(); r++) {
      for (int k = starts[r]; k < starts[r + 1]; k++) {
        transposed.add(symbols[k], r, values[k]);
      }
    }
    return of(transposed.build());
  }

  /** Returns a matrix of data, or a constant vector as a single row. */
  Matrix matrix() {
    return isMatrix() ? compact(matrix(width, j -> j)) : Matrix.of(offset);
  }

  /** Returns the coefficients as a sparse matrix. The columns must ascend with the symbols. */
  Matrix matrix(int columns, IntUnaryOperator column) {
    return Matrix.sparse(columns, starts, Arrays.stream(symbols).map(column).toArray(), values);
  }

  /** Stores a sparse matrix dense if that takes less memory. */
  static Matrix compact(Matrix a) {
    if (2L * a.rows() * a.columns() > 3L * a.values().length) {
      return a;
    }
    double[] dense = new double[a.rows() * a.columns()];
    for (int r = 0; r < a.rows(); r++) {
      for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
        dense[r * a.columns() + a.column(r, k)] = a.values()[k];
      }
    }
    return Matrix.dense(a.rows(), a.columns(), dense);
  }

  /**
   * Refuses a result that would be far larger than its operands, as when a long sum is repeated.
   */
  static void requireRoom(long coefficients, long given) {
    long limit = Math.min(MOST_COEFFICIENTS, ALLOWANCE + GROWTH * given);
    if (coefficients > limit) {
      throw new InvalidInputException(
          "This needs "
              + coefficients
              + " coefficients, beyond the limit of "
              + limit
              + ". Add a variable for a part that is repeated, and require the two to be equal.");
    }
  }

  /** Returns the number of coefficients and constants. */
  long stored() {
    return (long) symbols.length + length();
  }

  /** Collects rows one after another. A symbol that comes twice in a row is added up. */
  static final class Builder {
    private int[] starts = new int[4];
    private double[] offset = new double[4];
    private int[] symbols = new int[4];
    private double[] values = new double[4];
    private int rows;
    private int size;
    private boolean ascending = true;

    int rows() {
      return rows;
    }

    Builder add(int symbol, double value) {
      if (size == symbols.length) {
        requireRoom(size + 1L, size);
        symbols = Arrays.copyOf(symbols, 2 * size);
        values = Arrays.copyOf(values, symbols.length);
      }
      if (value != 0) {
        ascending &= size == starts[rows] || symbols[size - 1] < symbol;
        symbols[size] = symbol;
        values[size++] = value;
      }
      return this;
    }

    /** Adds a multiple of a row, with its constant. */
    Builder add(Affine source, int row, double factor) {
      add(source, source.starts[row], source.starts[row + 1], factor);
      boolean hasConstant = source.offset[row] != 0 || source.size(row) == 0;
      return hasConstant ? shift(factor * source.offset[row]) : this;
    }

    /** Adds a multiple of a range of stored coefficients. */
    Builder add(Affine source, int from, int to, double factor) {
      for (int k = from; k < to; k++) {
        add(source.symbols[k], factor * source.values[k]);
      }
      return this;
    }

    Builder shift(double constant) {
      offset[rows] += constant;
      return this;
    }

    Builder endRow() {
      if (!ascending) {
        merge(starts[rows]);
        ascending = true;
      }
      if (++rows == starts.length) {
        requireRoom(rows + 1L, rows);
        starts = Arrays.copyOf(starts, 2 * rows);
        offset = Arrays.copyOf(offset, 2 * rows);
      }
      starts[rows] = size;
      return this;
    }

    Affine build() {
      return build(VECTOR);
    }

    Affine build(int width) {
      return new Affine(
          Arrays.copyOf(starts, rows + 1),
          Arrays.copyOf(symbols, size),
          Arrays.copyOf(values, size),
          Arrays.copyOf(offset, rows),
          width);
    }

    /** A key sorts by symbol and then by arrival, so repeated symbols add up in a fixed order. */
    private void merge(int start) {
      long[] keys = new long[size - start];
      Arrays.setAll(keys, k -> ((long) symbols[start + k] << 32) | k);
      Arrays.sort(keys);
      double[] given = Arrays.copyOfRange(values, start, size);
      size = start;
      for (int k = 0; k < keys.length; ) {
        int symbol = (int) (keys[k] >>> 32);
        double sum = 0;
        for (; k < keys.length && (int) (keys[k] >>> 32) == symbol; k++) {
          sum += given[(int) keys[k]];
        }
        add(symbol, sum);
      }
    }
  }
}
