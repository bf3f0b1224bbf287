package org.dcadmm.io.internal.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.problems.io.Matrices;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Variable;

/** The named data and vectors of a problem file. */
final class Declarations {
  private static final String DATA = "a number, a list, a list of rows or a file";

  private Declarations() {}

  static void data(Optional<Field> given, Part part) {
    named(given, "a mapping such as {limit: 260, load: demand.csv}")
        .forEach((name, field) -> data(name, field, part));
  }

  /** Reads a mapping of names to lengths. A count, or a list of names, declares single numbers. */
  static List<Variable> variables(Optional<Field> given, Part part) {
    List<Variable> declared = new ArrayList<>();
    if (given.isPresent() && !given.get().isMapping()) {
      for (String name : Variables.read(given.get(), 0).names()) {
        declared.add(given.get().locating(() -> part.variable(name, 1)));
      }
      return declared;
    }
    named(given, "a mapping such as {output: 24}")
        .forEach(
            (name, field) -> {
              int length = field.integer(1, Variables.MAX_COUNT);
              declared.add(field.locating(() -> part.variable(name, length)));
            });
    return declared;
  }

  private static Map<String, Field> named(Optional<Field> given, String wanted) {
    Map<String, Field> entries = given.map(field -> field.entries(wanted)).orElse(Map.of());
    entries.forEach(
        (name, field) -> {
          if (!name.matches("[\\p{L}_][\\p{L}\\p{N}_]*")) {
            throw field.error(
                "An expression could not use this name. Write it with letters, digits and underscores, and begin with a letter.");
          }
        });
    return entries;
  }

  private static void data(String name, Field field, Part part) {
    boolean rows = field.isList() && field.items(DATA).stream().anyMatch(Field::isList);
    if (rows) {
      double[][] entries = field.items(DATA).stream().map(Field::numbers).toArray(double[][]::new);
      Matrix matrix = field.blaming(() -> Matrix.of(entries));
      field.locating(() -> part.data(name, matrix));
    } else if (field.isNumber() || field.isList()) {
      double[] vector = Values.vector(field, 1);
      field.locating(() -> part.data(name, vector));
    } else {
      Path file = field.path(DATA);
      field.blaming(() -> fromFile(name, file, part));
    }
  }

  /** One row or one column is a vector, and only a vector may hold an infinity. */
  private static Object fromFile(String name, Path file, Part part) {
    Matrix matrix;
    try {
      matrix = Matrices.read(file);
    } catch (InvalidInputException noMatrix) {
      try {
        return part.data(name, Matrices.readVector(file));
      } catch (InvalidInputException noVector) {
        noMatrix.addSuppressed(noVector);
        throw noMatrix;
      }
    }
    return matrix.rows() == 1 || matrix.columns() == 1
        ? part.data(name, flat(matrix))
        : part.data(name, matrix);
  }

  private static double[] flat(Matrix a) {
    return IntStream.range(0, a.rows() * a.columns())
        .mapToDouble(k -> a.get(k / a.columns(), k % a.columns()))
        .toArray();
  }
}
