package org.dcadmm.problems.internal.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.dcadmm.problems.internal.text.Words;

/**
 * The rows that have names above a table's columns of numbers: the header, and any titles, units,
 * questions or import codes that are as wide as it.
 */
final class HeaderRows {
  private static final Pattern UNIT =
      Pattern.compile(
          "(?i)[(\\[{].*|[kcmµn]?(?:m|g|l|s|w|v|wh|pa|hz|mol)(?:[23²³]|/.*)?|t/ha|h|min|°.?|%|[$€£]|eur|usd|ppm|-");

  /** So many settings may happen to look like data, if a gap and the header follow them. */
  private static final int MOST_LIKE_DATA = 2;

  private final List<Sample.Row> rows = new ArrayList<>();
  private final int width;
  private final int widestData;
  private final boolean[] numeric;
  private final boolean[] amounts;

  HeaderRows(Sample sample, int width) {
    this.width = width;
    List<Sample.Row> body = sample.body();
    numeric = new boolean[width];
    amounts = new boolean[width];
    for (int j = 0; j < width; j++) {
      int column = j;
      numeric[j] = sample.rows.size() == 1 || Sample.isNumeric(body, j);
      amounts[j] = body.stream().anyMatch(row -> row.isAmount(column));
    }
    widestData = body.stream().mapToInt(row -> row.cells.size()).max().orElse(0);
    int start = afterSettings(sample.rows);
    for (Sample.Row row : sample.rows.subList(start, sample.rows.size())) {
      boolean full = row.cells.size() >= width;
      if (rows.isEmpty() ? isHeader(row) : continuesHeader(row)) {
        rows.add(row);
      } else if (!rows.isEmpty()
          ? !row.comment || full
          : full && !row.comment && !Header.isTitle(row)) {
        break;
      }
    }
    // The upper row of two may end before the last column, if its last name spans several.
    int first = rows.isEmpty() ? 0 : sample.rows.indexOf(rows.get(0));
    if (first > 0 && completeEachOther(sample.rows.get(first - 1), rows.get(0))) {
      rows.add(0, sample.rows.get(first - 1));
    }
  }

  boolean isEmpty() {
    return rows.isEmpty();
  }

  int lastLine() {
    return rows.get(rows.size() - 1).line;
  }

  /** Returns the row of names. One that has the names which the user gave comes before all. */
  Sample.Row best(List<String> wanted) {
    Comparator<Sample.Row> order =
        Comparator.<Sample.Row>comparingLong(row -> matches(row, wanted))
            .thenComparing(row -> !row.comment)
            .thenComparing(row -> !isMostly(row, cell -> UNIT.matcher(cell).matches()))
            .thenComparingLong(this::distinctNames)
            .thenComparing(row -> row.cells.size() <= widestData)
            .thenComparing(row -> !isMostly(row, HeaderRows::isSentence));
    return rows.stream()
        .reduce((best, row) -> order.compare(row, best) >= 0 ? row : best)
        .orElseThrow();
  }

  /**
   * Returns a row's names. Where a name in one row spans columns that the next row names, as merged
   * cells are saved, the two rows complete each other.
   */
  List<String> names(Sample.Row header) {
    int at = rows.indexOf(header);
    for (int upper = Math.max(0, at - 1); upper <= at && upper + 1 < rows.size(); upper++) {
      if (completeEachOther(rows.get(upper), rows.get(upper + 1))) {
        return joined(rows.get(upper), rows.get(upper + 1));
      }
    }
    return header.cells;
  }

  private boolean completeEachOther(Sample.Row upper, Sample.Row lower) {
    return !upper.comment
        && !lower.followsGap
        && upper.cells.size() > 1
        && upper.sizeAsWritten >= width
        && IntStream.range(0, width).noneMatch(j -> upper.isEmpty(j) && lower.isEmpty(j))
        && IntStream.range(1, width).anyMatch(j -> upper.isEmpty(j) && !lower.isEmpty(j))
        && IntStream.range(0, width).anyMatch(j -> lower.isEmpty(j) && !upper.isEmpty(j));
  }

  private static List<String> joined(Sample.Row upper, Sample.Row lower) {
    List<String> names = new ArrayList<>();
    String group = "";
    for (int j = 0; j < Math.max(upper.cells.size(), lower.cells.size()); j++) {
      group = upper.isEmpty(j) ? group : upper.cells.get(j);
      String own = lower.isEmpty(j) ? "" : lower.cells.get(j);
      if (own.isEmpty()) {
        names.add(upper.isEmpty(j) ? "" : group);
      } else {
        boolean recurs = lower.cells.indexOf(own) != lower.cells.lastIndexOf(own);
        names.add(recurs ? (group + " " + own).strip() : own);
      }
    }
    return names;
  }

  /**
   * Returns the place of the last run of header rows that comes before the data, or 0. What is
   * above it is no part of the table, whatever its width.
   */
  private int afterSettings(List<Sample.Row> all) {
    int start = 0;
    int likeData = 0;
    boolean inRun = false;
    boolean named = false;
    for (int k = 0; k < all.size() && likeData <= MOST_LIKE_DATA; k++) {
      Sample.Row row = all.get(k);
      if (row.comment) {
        continue;
      }
      boolean header = isHeader(row) && row.numbers().length == 0;
      if (header && (!inRun || row.followsGap) && (likeData == 0 || row.followsGap)) {
        // A header may be followed by a gap and then by units.
        start = inRun && all.get(k - 1).cells.size() <= widestData ? start : k;
        likeData = 0;
      } else if (isLikeData(row)) {
        if (named && inRun) {
          break;
        }
        likeData++;
      } else if (!header && inRun && isPartOfHeader(row)) {
        continue;
      }
      inRun = isHeader(row);
      named |= inRun;
    }
    return start;
  }

  /** Returns whether a row has something other than a word in every column of numbers. */
  private boolean isLikeData(Sample.Row row) {
    return row.cells.size() >= width
        && row.numbers().length > 0
        && IntStream.range(0, width).noneMatch(j -> numeric[j] && row.isText(j))
        && 2 * IntStream.range(0, width).filter(j -> numeric[j] && row.isNumber(j)).count()
            > IntStream.range(0, width).filter(j -> numeric[j]).count();
  }

  /** A header has names above the columns of numbers, or some names and an even run of numbers. */
  private boolean isHeader(Sample.Row row) {
    if (row.cells.size() < width || (row.comment && row.cells.size() > width)) {
      return false;
    }
    int names = 0;
    int numbers = 0;
    for (int j = 0; j < width; j++) {
      // 25% above plain numbers is the name of a quantile.
      boolean name = row.isText(j) || (!amounts[j] && row.isAmount(j));
      names += numeric[j] && name ? 1 : 0;
      numbers += numeric[j] && !name && row.isNumber(j) ? 1 : 0;
    }
    if (row.comment) {
      return names > 0 && numbers == 0;
    }
    return names > numbers || (names > 0 && Header.isEvenRun(row.numbers()));
  }

  private boolean continuesHeader(Sample.Row row) {
    return (isHeader(row) && row.numbers().length == 0) || isPartOfHeader(row);
  }

  /** Units or the lower names of a header may be given for only some columns. */
  private boolean isPartOfHeader(Sample.Row row) {
    return !row.comment
        && row.cells.size() <= width
        && row.sizeAsWritten >= width
        && row.numbers().length == 0
        && IntStream.range(0, width).anyMatch(j -> numeric[j] && row.isWord(j));
  }

  private static long matches(Sample.Row row, List<String> wanted) {
    return wanted.stream()
        .filter(name -> !name.matches("\\d+"))
        .filter(name -> row.cells.stream().map(Words::normalised).anyMatch(name::equalsIgnoreCase))
        .count();
  }

  /** Of a title, the names and a row of units, the names differ most from one another. */
  private long distinctNames(Sample.Row row) {
    return row.cells.stream()
        .limit(width)
        .filter(cell -> !cell.isEmpty() && "([".indexOf(cell.charAt(0)) < 0)
        .distinct()
        .count();
  }

  private static boolean isSentence(String cell) {
    return cell.endsWith("?") || Words.of(cell).size() > 3;
  }

  private static boolean isMostly(Sample.Row row, Predicate<String> test) {
    List<String> filled = row.cells.stream().filter(cell -> !cell.isEmpty()).toList();
    return 2 * filled.stream().filter(test).count() > filled.size();
  }
}
