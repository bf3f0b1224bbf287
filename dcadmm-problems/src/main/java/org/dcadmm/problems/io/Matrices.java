package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.Arrays;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;

/** Reads a matrix or a vector from delimited text, with or without a header, or Matrix Market. */
public final class Matrices {
  private Matrices() {}

  /** Reads a matrix, and stores it dense or sparse as suits its number of nonzeros. */
  public static Matrix read(Path file) {
    if (isMatrixMarket(file)) {
      return Layouts.best(MatrixMarketReader.read(file));
    }
    try (var table = new Table(file)) {
      double[] values = cells(table, false);
      return Layouts.best(Matrix.dense(values.length / table.width(), table.width(), values));
    }
  }

  /** Reads one row or one column. In delimited text an entry may be infinite, as a bound can be. */
  public static double[] readVector(Path file) {
    if (isMatrixMarket(file)) {
      Matrix a = MatrixMarketReader.read(file);
      requireVector(file, a.rows(), a.columns());
      double[] vector = new double[a.rows() * a.columns()];
      Arrays.setAll(vector, k -> a.rows() == 1 ? a.get(0, k) : a.get(k, 0));
      return vector;
    }
    try (var table = new Table(file)) {
      double[] values = cells(table, true);
      requireVector(file, values.length / table.width(), table.width());
      return values;
    }
  }

  /** The banner decides, whatever the name: as a table, the size line would pass for a row. */
  private static boolean isMatrixMarket(Path file) {
    return Format.detect(file) == Format.MATRIX_MARKET || MatrixMarketReader.hasBanner(file);
  }

  private static double[] cells(Table table, boolean mayBeInfinite) {
    table.refuseRowNumbers("Remove it.");
    var values = new Pile(table.lines(), false);
    while (table.advance()) {
      for (int column = 0; column < table.width(); column++) {
        double value = table.number(column);
        if (Double.isNaN(value) || (Double.isInfinite(value) && !mayBeInfinite)) {
          throw table.badCell(column, "Write a number there; a zero too must be written.");
        }
        values.add(value);
      }
    }
    if (values.size() == 0) {
      throw table.noData();
    }
    return values.takeValues();
  }

  private static void requireVector(Path file, int rows, int columns) {
    if (rows != 1 && columns != 1) {
      throw new InvalidInputException(
          file
              + " has "
              + rows
              + " rows and "
              + columns
              + " columns, but a vector is needed. Give one row or one column"
              + (columns == 2 ? ", and write decimal points, not commas." : "."));
    }
  }
}
