package org.dcadmm.problems.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * What stands above a table's data. A line that could be data is never passed over: it is left for
 * the reader, which refuses it if it is not.
 *
 * @param width the number of columns
 * @param names their names, or none if there is no header
 * @param lastLine the last line that is not data, or 0
 * @param doubtfulLine the first line of data if it could as well be a header, or 0
 * @param paddedWidth the fields that the header and the rows are all written with, as a spreadsheet
 *     pads them, or 0
 */
record Header(int width, List<String> names, int lastLine, int doubtfulLine, int paddedWidth) {
  private static final int FEWEST_ROWS_TO_COMPARE = 5;

  /** Takes whether there is a header, if the user has said, and any names that it should have. */
  static Header of(Sample sample, Lines lines, Optional<Boolean> stated, List<String> wanted) {
    int width = widthOfTable(sample);
    var named = new HeaderRows(sample, width);
    Sample.Row header = stated.orElse(true) && !named.isEmpty() ? named.best(wanted) : null;
    List<String> given = header == null ? List.of() : named.names(header);
    int lastLine = header == null ? lastTitleLine(sample, width) : named.lastLine();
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
        given = first.cells;
        lastLine = first.line;
      } else if (years || isCountAboveFractions(rest)) {
        doubtfulLine = first.line;
      }
    }
    if (stated.orElse(true)
        && !named.isEmpty()
        && !rest.isEmpty()
        && isYears(rest)
        && isSurelyYears(rest.get(0))) {
      lastLine = rest.get(0).line; // A second row of the header, as a row of units is.
    }
    warnOfDoubts(sample, header, given, lastLine, lines);
    if (header == null) {
      return new Header(width, List.of(), lastLine, doubtfulLine, 0);
    }
    List<Sample.Row> data = below(sample, lastLine);
    List<String> names = names(withoutRemark(given, width, data, wanted), header.comment, rowNames);
    int written = header.sizeAsWritten;
    boolean padded =
        2 * data.stream().filter(row -> row.sizeAsWritten == written).count() > data.size();
    return new Header(names.size(), names, lastLine, 0, padded ? written : 0);
  }

  /** Cuts off what stands to the right of the names, beyond an empty column. */
  private static List<String> withoutRemark(
      List<String> names, int width, List<Sample.Row> data, List<String> wanted) {
    for (int j = Math.max(1, width); j < names.size(); j++) {
      int gap = j;
      if (names.get(gap).isEmpty()
          && data.stream().allMatch(row -> row.isEmpty(gap))
          && names.stream()
              .skip(gap)
              .noneMatch(name -> wanted.stream().anyMatch(name::equalsIgnoreCase))
          && wanted.stream().noneMatch(name -> name.matches("[\\d-]+"))) {
        return names.subList(0, gap);
      }
    }
    return names;
  }

  /** Most rows may have a remark beside them, in a column that the header leaves empty. */
  private static int widthOfTable(Sample sample) {
    int usual = usualWidth(sample);
    List<Sample.Row> body = sample.body();
    return sample.mainBlock().stream()
        .takeWhile(row -> row.numbers().length == 0)
        .max(Comparator.comparingInt(row -> row.cells.size()))
        .filter(row -> row.sizeAsWritten >= usual)
        .map(row -> row.cells.size())
        .filter(named -> named > 1 && named < usual)
        .filter(named -> body.stream().anyMatch(row -> row.cells.size() == named))
        .filter(named -> body.stream().noneMatch(row -> row.isNumber(named)))
        .orElse(usual);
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

  static boolean isYear(double value) {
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
    for (Sample.Row row : sample.mainBlock()) {
      if (row.numbers().length > 0 && counts.merge(row.cells.size(), 1, Integer::sum) > most) {
        width = row.cells.size();
        most++;
      }
    }
    return width;
  }

  static boolean isEvenRun(double[] numbers) {
    if (numbers.length < 3) {
      return Arrays.equals(numbers, new double[] {0, 1});
    }
    double step = numbers[1] - numbers[0];
    return step > 0
        && IntStream.range(1, numbers.length).allMatch(k -> numbers[k] - numbers[k - 1] == step);
  }

  static boolean isTitle(Sample.Row row) {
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
            || rows.stream().allMatch(row -> row.quoted.get(0) || row.isText(0))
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

  private static List<String> names(List<String> given, boolean comment, boolean rowNames) {
    List<String> names = new ArrayList<>(given);
    if (comment) {
      names.set(0, names.get(0).replaceFirst("^[#%] +", ""));
    }
    if (rowNames) {
      names.add(0, "");
    }
    return List.copyOf(names);
  }

  private static void warnOfDoubts(
      Sample sample, Sample.@Nullable Row header, List<String> names, int lastLine, Lines lines) {
    List<Sample.Row> titles =
        sample.rows.stream()
            .filter(row -> row.line <= lastLine && !row.equals(header) && !row.comment)
            .filter(row -> !Words.lower(row.cells.get(0)).startsWith("sep="))
            .filter(
                row -> !row.cells.stream().allMatch(cell -> cell.isEmpty() || names.contains(cell)))
            .toList();
    if (!titles.isEmpty()) {
      lines.warnOfFile("rows passed over above the data, as titles: " + Notes.listed(titles) + ".");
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
