package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.table.Layouts;
import org.dcadmm.problems.internal.table.MatrixMarketReader;
import org.dcadmm.problems.internal.table.TableCursor;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberBuffer;
import org.dcadmm.problems.internal.text.Numbers;
import org.dcadmm.problems.internal.text.Words;

/** Reads a matrix or a vector from delimited text, with or without a header, or Matrix Market. */
public final class Matrices {
  private Matrices() {}

  /** Reads a matrix, and stores it dense or sparse as suits its number of nonzeros. */
  public static Matrix read(Path file) {
    if (isMatrixMarket(file)) {
      return Layouts.best(MatrixMarketReader.read(file));
    }
    var cells = new Cells(file, false);
    return Layouts.best(Matrix.dense(cells.values.length / cells.width, cells.width, cells.values));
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
    var cells = new Cells(file, true);
    requireVector(file, cells.values.length / cells.width, cells.width);
    return cells.values;
  }

  /** Returns the names of the columns that {@link #read} gives, or none if they have no names. */
  static List<String> header(Path file) {
    if (isMatrixMarket(file)) {
      return List.of();
    }
    try (var table = new TableCursor(quiet -> Lines.preview(file), Optional.empty(), List.of())) {
      return table.names().stream()
          .skip(table.skipRowNames("Remove it.") ? 1 : 0)
          .map(Words::normalised)
          .toList();
    }
  }

  /** The banner decides, whatever the name: as a table, the size line would pass for a row. */
  private static boolean isMatrixMarket(Path file) {
    return Format.detect(file) == Format.MATRIX_MARKET || MatrixMarketReader.hasBanner(file);
  }

  /** The numbers of a table, row by row. */
  private static final class Cells {
    final int width;
    final double[] values;

    Cells(Path file, boolean mayBeInfinite) {
      try (var table = new TableCursor(Lines.opener(file), Optional.empty(), List.of())) {
        int first = table.skipRowNames("Remove it.") ? 1 : 0;
        var numbers = new Numbers(table.lines());
        if (table.delimiter() == ';') {
          numbers.trustCommas();
        }
        var buffer = new NumberBuffer(table.lines(), false);
        while (table.advance()) {
          for (int column = first; column < table.width(); column++) {
            double value = table.number(column, numbers);
            if (Double.isNaN(value) || (Double.isInfinite(value) && !mayBeInfinite)) {
              throw table.badCell(column, "Write a number there; a zero too must be written.");
            }
            buffer.add(value);
          }
        }
        numbers.finish();
        if (buffer.size() == 0) {
          throw table.noData();
        }
        width = table.width() - first;
        values = buffer.takeValues();
      }
    }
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
