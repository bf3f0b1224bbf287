package org.dcadmm.problems.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table's data. A line that could be data is never passed over: it is left for
 * the reader, which refuses it if it is not.
 *
 * @param width the number of columns
 * @param names their names, or none if there is no header
 * @param lastLine the last line that is not data, or 0
 * @param doubtfulLine the first line of data if it could as well be a header, or 0
 */
record Header(int width, List<String> names, int lastLine, int doubtfulLine) {
  private static final int FEWEST_ROWS_TO_COMPARE = 5;

  /** Takes whether there is a header, if the user has said. */
  static Header of(Sample sample, Lines lines, Optional<Boolean> stated) {
    int width = usualWidth(sample);
    List<Sample.Row> named = stated.orElse(true) ? namedRows(sample, width) : List.of();
    Sample.Row header =
        named.stream().reduce((best, row) -> isBetter(row, best) ? row : best).orElse(null);
    int lastLine =
        named.isEmpty() ? lastTitleLine(sample, width) : named.get(named.size() - 1).line;
    List<Sample.Row> rest = below(sample, lastLine);
    boolean rowNames = false;
    int doubtfulLine = 0;
    if (stated.orElse(true) && header == null && !rest.isEmpty()) {
      Sample.Row first = rest.get(0);
      rowNames = isShortHeader(first, width);
      if (rowNames) {
        requireRowNames(sample, first, width, lines);
      }
      boolean years = isYears(rest);
      if (rowNames
          || stated.isPresent()
          || isWordsAboveWords(rest, width)
          || (years && isSurelyYears(first))) {
        header = first;
        lastLine = first.line;
      } else if (years || isCountAboveFractions(rest)) {
        doubtfulLine = first.line;
      }
    }
    if (!named.isEmpty() && !rest.isEmpty() && isYears(rest) && isSurelyYears(rest.get(0))) {
      lastLine = rest.get(0).line; // A second row of the header, as a row of units is.
    }
    warnOfDoubts(sample, header, lastLine, lines);
    if (header == null) {
      return new Header(width, List.of(), lastLine, doubtfulLine);
    }
    List<String> names = names(header, rowNames);
    return new Header(names.size(), names, lastLine, 0);
  }

  /** Returns the first rows that have names above the columns of numbers. */
  private static List<Sample.Row> namedRows(Sample sample, int width) {
    List<Sample.Row> body = sample.body();
    boolean[] numeric = new boolean[width];
    boolean[] amounts = new boolean[width];
    for (int j = 0; j < width; j++) {
      int column = j;
      numeric[j] = sample.rows.size() == 1 || Sample.isNumeric(body, j);
      amounts[j] = body.stream().anyMatch(row -> row.isAmount(column));
    }
    List<Sample.Row> found = new ArrayList<>();
    for (Sample.Row row : sample.rows) {
      boolean full = row.cells.size() >= width;
      if (isHeader(row, numeric, amounts) && (found.isEmpty() || row.numbers().length == 0)) {
        found.add(row);
      } else if (!found.isEmpty() ? !row.comment || full : full && !row.comment && !isTitle(row)) {
        break;
      }
    }
    return found;
  }

  static List<Sample.Row> below(Sample sample, int line) {
    return sample.rows.stream()
        .filter(row -> row.line > line && (!row.comment || row.beginsWithId))
        .toList();
  }

  /** With no numbers to go by, names are words that their columns do not repeat. */
  private static boolean isWordsAboveWords(List<Sample.Row> rows, int width) {
    Sample.Row first = rows.get(0);
    return rows.size() > 1
        && first.cells.size() >= width
        && first.numbers().length == 0
        && IntStream.range(0, first.cells.size()).anyMatch(first::isText)
        && first.cells.stream().noneMatch(Dates::resembles)
        && rows.stream()
            .skip(1)
            .allMatch(
                row ->
                    IntStream.range(0, Math.min(width, row.cells.size()))
                        .noneMatch(
                            j ->
                                first.isText(j)
                                    && row.cells.get(j).equalsIgnoreCase(first.cells.get(j))));
  }

  /** Returns whether the first row's numbers are years in order, and no other row's are years. */
  private static boolean isYears(List<Sample.Row> rows) {
    double[] years = rows.get(0).numbers();
    return rows.size() > 1
        && years.length >= 2
        && Arrays.stream(years).allMatch(Header::isYear)
        && IntStream.range(1, years.length)
            .allMatch(k -> (years[k] - years[k - 1]) * (years[1] - years[0]) > 0)
        && 2
                * rows.stream()
                    .skip(1)
                    .filter(row -> Arrays.stream(row.numbers()).allMatch(Header::isYear))
                    .count()
            < rows.size() - 1;
  }

  private static boolean isYear(double value) {
    return value >= 1800 && value <= 2200 && value == Math.rint(value);
  }

  private static boolean isSurelyYears(Sample.Row row) {
    double[] years = Arrays.stream(row.numbers()).sorted().toArray();
    return years.length > 2 && isEvenRun(years);
  }

  /** Finds a row such as 0,1,2 or 400,410,420 above a column that has no other whole number. */
  private static boolean isCountAboveFractions(List<Sample.Row> rows) {
    Sample.Row first = rows.get(0);
    double[] numbers = first.numbers();
    return rows.size() > FEWEST_ROWS_TO_COMPARE
        && numbers.length > 2
        && isEvenRun(numbers)
        && Arrays.stream(numbers).allMatch(value -> value == Math.rint(value))
        && IntStream.range(0, first.cells.size())
            .anyMatch(
                j ->
                    rows.stream()
                        .skip(1)
                        .allMatch(
                            row -> row.isNumber(j) && row.values[j] != Math.rint(row.values[j])));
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
  private static boolean isHeader(Sample.Row row, boolean[] numeric, boolean[] amounts) {
    if (row.cells.size() < numeric.length || (row.comment && row.cells.size() > numeric.length)) {
      return false;
    }
    int names = 0;
    int numbers = 0;
    for (int j = 0; j < numeric.length; j++) {
      // 25% above plain numbers is the name of a quantile.
      boolean name = row.isText(j) || (!amounts[j] && row.isAmount(j));
      names += numeric[j] && name ? 1 : 0;
      numbers += numeric[j] && !name && row.isNumber(j) ? 1 : 0;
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

  private static int lastTitleLine(Sample sample, int width) {
    if (width == 1 && !Sample.isNumeric(sample.body(), 0)) {
      return 0;
    }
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

  private static boolean isShortHeader(Sample.Row row, int width) {
    return row.cells.size() < width && IntStream.range(0, row.cells.size()).allMatch(row::isText);
  }

  /** R's write.table gives row names no place in the header. Unquoted decimal commas look alike. */
  private static void requireRowNames(Sample sample, Sample.Row header, int width, Lines lines) {
    List<Sample.Row> rows = below(sample, header.line);
    boolean marked =
        sample.delimiter != ','
            || rows.stream().allMatch(row -> row.beginsQuoted || row.isText(0))
            || (rows.size() >= FEWEST_ROWS_TO_COMPARE
                && IntStream.range(0, rows.size()).allMatch(k -> rows.get(k).values[0] == k + 1));
    if (header.cells.size() != width - 1
        || header.sizeAsWritten >= width
        || !marked
        || !areRowNames(rows)) {
      throw lines.errorAt(
          header.line,
          "the header has "
              + header.cells.size()
              + " names but the rows have "
              + width
              + " fields. Name every column, and quote decimal commas. If the line is a title, begin it with #.");
    }
  }

  /** Returns whether the first cells all differ, and are words or whole numbers. */
  static boolean areRowNames(List<Sample.Row> rows) {
    return rows.stream().map(row -> row.cells.get(0)).distinct().count() == rows.size()
        && rows.stream().allMatch(row -> row.isText(0) || row.cells.get(0).matches("\\d+"));
  }

  private static List<String> names(Sample.Row header, boolean rowNames) {
    List<String> names = new ArrayList<>(header.cells);
    if (header.comment) {
      names.set(0, names.get(0).replaceFirst("^[#%] +", ""));
    }
    if (rowNames) {
      names.add(0, "");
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
