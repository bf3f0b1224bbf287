package org.dcadmm.problems.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table's data. A line that could be data is never passed over: it is left for
 * the reader, which refuses it if it is not.
 *
 * @param width the number of columns
 * @param names their names, or none if there is no header
 * @param lastLine the last line that is not data, or 0
 */
record Heading(int width, List<String> names, int lastLine) {
  static Heading of(Sample sample, Lines lines) {
    int width = usualWidth(sample);
    List<Sample.Row> body = sample.body();
    boolean[] numeric = new boolean[width];
    for (int j = 0; j < width; j++) {
      int column = j;
      numeric[j] =
          sample.rows.size() == 1
              || body.stream().filter(row -> row.isNumber(column)).count()
                  >= body.stream().filter(row -> row.isText(column)).count();
    }
    Sample.Row header = null;
    int lastLine = 0;
    for (Sample.Row row : sample.rows) {
      boolean full = row.cells.size() >= width;
      if (isHeader(row, numeric) && (header == null || row.numbers().length == 0)) {
        header = header == null || isBetter(row, header) ? row : header;
        lastLine = row.line;
      } else if (header != null ? !row.comment || full : full && !row.comment && !isTitle(row)) {
        break;
      }
    }
    if (header == null) {
      lastLine = lastTitleLine(sample);
      refuseShortHeader(sample, lastLine, width, lines);
    }
    warnOfDoubts(sample, header, lastLine, lines);
    return header == null
        ? new Heading(width, List.of(), lastLine)
        : new Heading(header.cells.size(), names(header), lastLine);
  }

  /**
   * Returns the commonest width among rows that hold a number; of equals, the first to get there.
   */
  private static int usualWidth(Sample sample) {
    Map<Integer, Integer> counts = new HashMap<>();
    List<Sample.Row> body = sample.body();
    int width = body.isEmpty() ? 0 : body.get(0).cells.size();
    int most = 0;
    for (Sample.Row row : sample.rows) {
      if (!row.comment
          && row.numbers().length > 0
          && counts.merge(row.cells.size(), 1, Integer::sum) > most) {
        width = row.cells.size();
        most++;
      }
    }
    return width;
  }

  /** A header has names above the columns of numbers, or some names and an even run of numbers. */
  private static boolean isHeader(Sample.Row row, boolean[] numeric) {
    if (row.cells.size() < numeric.length || (row.comment && row.cells.size() > numeric.length)) {
      return false;
    }
    int names = 0;
    int numbers = 0;
    for (int j = 0; j < numeric.length; j++) {
      names += numeric[j] && row.isText(j) ? 1 : 0;
      numbers += numeric[j] && row.isNumber(j) ? 1 : 0;
    }
    if (row.comment) {
      return names > 0 && numbers == 0;
    }
    return names > numbers || (names > 0 && isEvenRun(row.numbers()));
  }

  private static boolean isEvenRun(double[] numbers) {
    if (numbers.length < 3) {
      return Arrays.equals(numbers, new double[] {0, 1});
    }
    double step = numbers[1] - numbers[0];
    return step > 0
        && IntStream.range(1, numbers.length).allMatch(k -> numbers[k] - numbers[k - 1] == step);
  }

  /** Of a title, the names and a row of units, the names differ most from one another. */
  private static boolean isBetter(Sample.Row later, Sample.Row earlier) {
    if (later.comment != earlier.comment) {
      return earlier.comment;
    }
    return distinctNames(later) >= distinctNames(earlier);
  }

  private static long distinctNames(Sample.Row row) {
    return row.cells.stream()
        .filter(cell -> !cell.isEmpty() && "([".indexOf(cell.charAt(0)) < 0)
        .distinct()
        .count();
  }

  private static boolean isTitle(Sample.Row row) {
    return row.isText(row.cells.size() - 1)
        && row.cells.stream().filter(cell -> !cell.isEmpty()).count() == 1
        && row.cells.get(row.cells.size() - 1).chars().anyMatch(Character::isLetter);
  }

  private static int lastTitleLine(Sample sample) {
    int last = 0;
    for (Sample.Row row : sample.rows) {
      if (!row.comment) {
        if (!isTitle(row)) {
          break;
        }
        last = row.line;
      }
    }
    return last;
  }

  private static void refuseShortHeader(Sample sample, int lastTitleLine, int width, Lines lines) {
    Sample.Row first =
        sample.rows.stream()
            .filter(row -> !row.comment && row.line > lastTitleLine)
            .findFirst()
            .orElse(null);
    if (first != null
        && first.cells.size() < width
        && IntStream.range(0, first.cells.size()).allMatch(first::isText)) {
      throw lines.errorAt(
          first.line,
          "the header has "
              + first.cells.size()
              + " names but the rows have "
              + width
              + " fields. Name every column, row names included, and quote decimal commas. If the line is a title, begin it with #.");
    }
  }

  private static List<String> names(Sample.Row header) {
    List<String> names = new ArrayList<>(header.cells);
    if (header.comment) {
      names.set(0, names.get(0).replaceFirst("^[#%] +", ""));
    }
    return List.copyOf(names);
  }

  private static void warnOfDoubts(
      Sample sample, Sample.@Nullable Row header, int lastLine, Lines lines) {
    for (Sample.Row row : sample.rows) {
      if (row.line <= lastLine
          && !row.equals(header)
          && !row.comment
          && !Words.lower(row.cells.get(0)).startsWith("sep=")) {
        lines.warnAt(
            row.line, Lines.quoted(String.join(" ", row.cells)) + " is passed over as a title.");
      }
    }
    if (header != null && header.numbers().length > 0) {
      lines.warnAt(
          header.line, "this line is read as the header, though some of its names are numbers.");
    }
    if (header == null && sample.rows.size() > 1) {
      Sample.Row first = sample.rows.get(0);
      if (first.values.length > 2
          && IntStream.range(0, first.values.length).allMatch(j -> first.values[j] == j)) {
        lines.warnAt(first.line, "0, 1, 2, ... is read as data. If it is a header, remove it.");
      }
    }
  }
}
