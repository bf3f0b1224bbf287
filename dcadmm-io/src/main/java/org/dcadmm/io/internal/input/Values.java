package org.dcadmm.io.internal.input;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.problems.io.Matrices;

/** Vectors and matrices, written out in a problem file or kept in files beside it. */
final class Values {
  private Values() {}

  /** Reads a list or a file; a single number stands for {@code length} copies of itself. */
  static double[] vector(Field field, int length) {
    if (!field.isNumber()) {
      return vector(field);
    }
    double[] constant = new double[length];
    Arrays.fill(constant, field.number());
    return constant;
  }

  /** Reads a list or a file. */
  static double[] vector(Field field) {
    if (field.isList()) {
      return field.numbers();
    }
    Path file = field.path("a number, a list of numbers or a file");
    return field.blaming(() -> Matrices.readVector(file));
  }

  /** Does the same, and matches a row under a header with the variables. */
  static double[] vector(Field field, Variables variables) {
    double[] vector = vector(field);
    return field.isList() ? vector : variables.inOrder(vector, field.path("a file"), field);
  }

  /** Reads the ends of rows, which are all {@code otherwise} if they are not given. */
  static double[] ends(Optional<Field> given, int rows, double otherwise) {
    return given
        .map(field -> vector(field, rows))
        .orElseGet(() -> IntStream.range(0, rows).mapToDouble(r -> otherwise).toArray());
  }

  static List<String> names(Field list) {
    return list.items("a list of names").stream().map(name -> name.text("a name")).toList();
  }

  /** Reads a list of rows, a single row or a file. */
  static Matrix matrix(Field field, Variables variables) {
    return matrix(field, variables, false);
  }

  /** Does the same for a matrix whose rows, if it is symmetric, stand for the variables too. */
  static Matrix matrix(Field field, Variables variables, boolean symmetric) {
    String wanted = "a list of rows, such as [[1, 0], [0, 1]], or a file";
    if (field.isNumber()) {
      throw field.unexpected(wanted);
    }
    if (field.isMapping()) {
      Matrix matrix = Storage.read(field);
      requireColumns(
          field, "The file has " + matrix.columns() + " columns", matrix.columns(), variables);
      return variables.inOrder(
          matrix, field.peek("file").orElseThrow().path(wanted), field, symmetric);
    }
    if (!field.isList()) {
      Path file = field.path(wanted);
      Matrix matrix = field.blaming(() -> Matrices.read(file));
      requireColumns(
          field, file + " has " + matrix.columns() + " columns", matrix.columns(), variables);
      return variables.inOrder(matrix, file, field, symmetric);
    }
    List<Field> items = field.items(wanted);
    List<Field> rows = items.isEmpty() || items.get(0).isList() ? items : List.of(field);
    double[][] entries = new double[rows.size()][];
    for (int r = 0; r < entries.length; r++) {
      entries[r] = rows.get(r).numbers();
      requireColumns(
          rows.get(r),
          "Row " + (r + 1) + " has " + entries[r].length + " entries",
          entries[r].length,
          variables);
    }
    return rows.isEmpty()
        ? Matrix.dense(0, variables.count(), new double[0])
        : field.blaming(() -> Matrix.of(entries));
  }

  private static void requireColumns(Field field, String found, int actual, Variables variables) {
    if (actual != variables.count()) {
      throw field.error(
          found + " but " + variables.size() + ". Give one column for each variable.");
    }
  }
}
