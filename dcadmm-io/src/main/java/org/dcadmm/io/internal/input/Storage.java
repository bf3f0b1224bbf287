package org.dcadmm.io.internal.input;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.problems.io.Matrices;

/**
 * A matrix whose storage is stated, as {@code {file, storage}}. Dense and sparse rows are summed in
 * different orders, so the same bits need the same storage, down to any zeros that it holds.
 */
final class Storage {
  private static final int MOST_CELLS = Integer.MAX_VALUE - 8;

  private Storage() {}

  static Matrix read(Field field) {
    Section section = field.section(List.of("file", "storage", "zeros")).withoutBlanks();
    Matrix matrix = matrix(section.required("file", "the path of a matrix"));
    Field storage = section.required("storage", "dense or sparse");
    Optional<Field> zeros = section.optional("zeros");
    Matrix kept =
        zeros
            .map(Storage::matrix)
            .orElseGet(() -> Matrix.builder(matrix.rows(), matrix.columns()).build());
    if (kept.rows() != matrix.rows() || kept.columns() != matrix.columns()) {
      throw zeros.orElseThrow().unexpected("a matrix of the same size as 'file'");
    }
    return switch (storage.text("dense or sparse").toLowerCase(Locale.ROOT)) {
      case "sparse" -> sparse(matrix, kept);
      case "dense" -> {
        if ((long) matrix.rows() * matrix.columns() > MOST_CELLS) {
          throw storage.error("The matrix is too large to be dense. Store it sparse.");
        }
        yield matrix.isSparse() ? dense(matrix, matrix.columns()) : matrix;
      }
      default -> throw storage.unexpected("dense or sparse");
    };
  }

  /** Appends a column of ones, and keeps the storage. */
  static Matrix withOnes(Matrix a) {
    if (!a.isSparse()) {
      return dense(a, a.columns() + 1);
    }
    int[] starts = new int[a.rows() + 1];
    int[] columns = new int[a.values().length + a.rows()];
    double[] values = new double[columns.length];
    for (int r = 0; r < a.rows(); r++) {
      for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
        columns[k + r] = a.column(r, k);
        values[k + r] = a.values()[k];
      }
      starts[r + 1] = a.rowStart(r + 1) + r + 1;
      columns[starts[r + 1] - 1] = a.columns();
      values[starts[r + 1] - 1] = 1;
    }
    return Matrix.sparse(a.columns() + 1, starts, columns, values);
  }

  private static Matrix matrix(Field path) {
    Path file = path.path("the path of a matrix");
    return path.blaming(() -> Matrices.read(file));
  }

  /** Any further column is filled with ones. */
  private static Matrix dense(Matrix a, int width) {
    double[] values = new double[Math.multiplyExact(a.rows(), width)];
    for (int r = 0; r < a.rows(); r++) {
      for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
        values[r * width + a.column(r, k)] = a.values()[k];
      }
      Arrays.fill(values, r * width + a.columns(), (r + 1) * width, 1);
    }
    return Matrix.dense(a.rows(), width, values);
  }

  /** Stores the places where either matrix is not zero. */
  private static Matrix sparse(Matrix a, Matrix kept) {
    int[] starts = new int[a.rows() + 1];
    IntStream.Builder columns = IntStream.builder();
    DoubleStream.Builder values = DoubleStream.builder();
    for (int r = 0; r < a.rows(); r++) {
      int[] places =
          IntStream.concat(nonzeros(a, r), nonzeros(kept, r)).sorted().distinct().toArray();
      for (int column : places) {
        columns.add(column);
        values.add(a.get(r, column));
      }
      starts[r + 1] = starts[r] + places.length;
    }
    return Matrix.sparse(a.columns(), starts, columns.build().toArray(), values.build().toArray());
  }

  private static IntStream nonzeros(Matrix a, int row) {
    return IntStream.range(a.rowStart(row), a.rowStart(row + 1))
        .filter(k -> a.values()[k] != 0)
        .map(k -> a.column(row, k));
  }
}
