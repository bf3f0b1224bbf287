package org.dcadmm.problems.internal.table;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberBuffer;
import org.dcadmm.problems.internal.text.Numbers;
import org.dcadmm.problems.internal.text.Words;

/** Reads a real matrix in Matrix Market's coordinate or array form. */
public final class MatrixMarketReader {
  private final Lines lines;
  private final Numbers numbers;
  private final boolean coordinate;
  private final boolean pattern;

  /** What an entry is multiplied by across the diagonal; 0 if the matrix is given in full. */
  private final int mirror;

  private MatrixMarketReader(Lines lines) {
    this.lines = lines;
    numbers = new Numbers(lines);
    List<String> banner = banner(lines);
    if (banner.size() != 5
        || !banner.get(1).equals("matrix")
        || !Set.of("coordinate", "array").contains(banner.get(2))) {
      throw lines.fileError(
          "the banner is missing or incomplete. Begin with a line such as '%%MatrixMarket matrix coordinate real general'.");
    }
    coordinate = banner.get(2).equals("coordinate");
    pattern = coordinate && banner.get(3).equals("pattern");
    if (!pattern
        && !Set.of("real", "double", "integer", "unsigned-integer").contains(banner.get(3))) {
      throw lines.error(
          Lines.quoted(banner.get(3)) + " entries cannot be used. Give real or integer ones.");
    }
    mirror =
        switch (banner.get(4)) {
          case "general" -> 0;
          case "symmetric", "hermitian" -> 1;
          case "skew-symmetric" -> -1;
          default ->
              throw lines.error(
                  Lines.quoted(banner.get(4))
                      + " is not a symmetry. Use general, symmetric or skew-symmetric.");
        };
  }

  public static Matrix read(Path file) {
    try (var lines = new Lines(file)) {
      return new MatrixMarketReader(lines).read();
    }
  }

  public static boolean hasBanner(Path file) {
    try (Lines lines = Lines.preview(file)) {
      return !banner(lines).isEmpty();
    }
  }

  /** Returns the banner's words, or none if data comes before any banner. */
  private static List<String> banner(Lines lines) {
    while (lines.advance()) {
      String line = Words.lower(Words.trim(lines.text()));
      if (line.startsWith("%%matrixmarket") || line.startsWith("%matrixmarket")) {
        return Words.of(line);
      }
      if (!isComment(line)) {
        break;
      }
    }
    return List.of();
  }

  private Matrix read() {
    List<String> size = nextWords();
    if (size.size() != (coordinate ? 3 : 2)) {
      throw lines.error(
          "the size is missing. After the banner, give rows and columns"
              + (coordinate ? " and the number of entries." : "."));
    }
    int rows =
        Limits.dimension(whole(size.get(0)), "a size of " + size.get(0) + " rows", lines::error);
    int columns =
        Limits.dimension(whole(size.get(1)), "a size of " + size.get(1) + " columns", lines::error);
    if (mirror != 0 && rows != columns) {
      throw lines.error(
          "a matrix of " + rows + " x " + columns + " cannot be symmetric. Declare it general.");
    }
    Matrix matrix =
        coordinate ? readEntries(rows, columns, whole(size.get(2))) : readArray(rows, columns);
    numbers.finish();
    return matrix;
  }

  private Matrix readEntries(int rows, int columns, long declared) {
    Matrix.Builder matrix = Matrix.builder(rows, columns);
    long count = 0;
    int side = 0;
    for (List<String> entry = nextWords(); !entry.isEmpty(); entry = nextWords()) {
      if (entry.size() != (pattern ? 2 : 3)) {
        throw lines.error(
            "there are "
                + entry.size()
                + " fields. Give a row and a column"
                + (pattern ? " only." : " and a value."));
      }
      int i = index(entry.get(0), rows);
      int j = index(entry.get(1), columns);
      double value = pattern ? 1 : numbers.finite(entry.get(2));
      matrix.add(i, j, value);
      if (mirror != 0 && i != j) {
        if (side == Integer.signum(j - i)) {
          throw lines.error(
              "a symmetric matrix has entries on both sides of its diagonal. Give one triangle, or declare it general.");
        }
        side = Integer.signum(i - j);
        matrix.add(j, i, mirror * value);
      } else if (mirror < 0 && value != 0) {
        throw lines.error(
            "a skew-symmetric matrix has an entry on its diagonal. Remove it, or declare the matrix general.");
      }
      if (++count > declared) {
        break;
      }
    }
    requireCount(count, declared);
    return matrix.build();
  }

  /** Values run down the columns; of a symmetric matrix, only down the lower triangle. */
  private Matrix readArray(int rows, int columns) {
    long declared = mirror == 0 ? (long) rows * columns : rows * ((long) rows + mirror) / 2;
    var pile = new NumberBuffer(lines, false);
    for (List<String> words = nextWords();
        !words.isEmpty() && pile.size() <= declared;
        words = nextWords()) {
      words.forEach(word -> pile.add(numbers.finite(word)));
    }
    requireCount(pile.size(), declared);
    double[] given = pile.takeValues();
    double[] values = new double[Math.multiplyExact(rows, columns)];
    for (int j = 0, k = 0; j < columns; j++) {
      for (int i = mirror == 0 ? 0 : j + (mirror < 0 ? 1 : 0); i < rows; i++, k++) {
        if (mirror != 0) {
          values[j * columns + i] = mirror * given[k];
        }
        values[i * columns + j] = given[k];
      }
    }
    return Matrix.dense(rows, columns, values);
  }

  private void requireCount(long count, long declared) {
    if (count != declared) {
      throw lines.error(
          "the size line calls for "
              + declared
              + " entries, but there are "
              + (count > declared
                  ? "more. Correct it."
                  : "only " + count + ". Check that the file is complete."));
    }
  }

  private int index(String word, int size) {
    long index = whole(word);
    if (index < 1 || index > size) {
      throw lines.error(
          "the index "
              + Lines.quoted(word)
              + " is outside 1 to "
              + size
              + ". Count rows and columns from 1.");
    }
    return (int) index - 1;
  }

  private long whole(String word) {
    double value = numbers.of(word);
    if (!(value >= 0) || value != Math.rint(value)) {
      throw lines.error(Lines.quoted(word) + " is not a whole number of 0 or more. Correct it.");
    }
    return (long) value;
  }

  /** Returns the words of the next line of data, or none at the end. */
  private List<String> nextWords() {
    while (lines.advance()) {
      String line = Words.trim(lines.text());
      if (!isComment(line)) {
        return Words.of(line);
      }
    }
    return List.of();
  }

  private static boolean isComment(String line) {
    return line.isEmpty() || line.charAt(0) == '%' || line.charAt(0) == '#';
  }
}
