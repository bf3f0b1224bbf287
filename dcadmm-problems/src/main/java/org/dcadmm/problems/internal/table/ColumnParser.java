package org.dcadmm.problems.internal.table;

import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.regex.Pattern;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.readers.MissingValues;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.internal.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * Turns the cells of one column into numbers. Its first value decides whether it holds numbers,
 * dates or text; a text cell becomes the index of its level.
 */
public final class ColumnParser {
  /** What a column is for. */
  public enum Role {
    FEATURE,
    CATEGORY,

    /** A category in which, as in R, 2.0 is the level 2. */
    FACTOR,
    LABEL;

    boolean isCategory() {
      return this == CATEGORY || this == FACTOR;
    }
  }

  private enum Kind {
    UNKNOWN,
    NUMBER,
    DATE,
    DURATION,
    TEXT
  }

  /** What a spreadsheet shows for a number that is wider than its column. */
  private static final Pattern TOO_NARROW = Pattern.compile("#{3,}");

  private static final Pattern WHOLE = Pattern.compile("^(-?\\d+)\\.00?$");

  public final int column;
  private final Role role;
  private final TableCursor table;
  private final DecimalMarks marks;
  private final NumberScanner scanner;
  private Kind kind;
  private Optional<Boolean> dayFirst;
  private String first = "";
  private int firstLine;

  private final List<DecimalMarks.Ambiguous> ambiguous = new ArrayList<>(0);
  private double smallestWhole = Double.POSITIVE_INFINITY;
  private String unit = "";
  private int lineWithoutUnit;
  private boolean hadPlaceholder;
  private boolean hasLevelLikeGap;

  /** The levels of a fitted model, which are levels even if they read as missing values. */
  private Set<String> fitted = Set.of();

  private final Map<String, Integer> codes = new HashMap<>();
  public final List<String> levels = new ArrayList<>(0);
  public final List<Integer> levelLines = new ArrayList<>(0);

  public ColumnParser(
      TableCursor table, int column, Role role, DecimalMarks marks, Dialect dialect) {
    this.table = table;
    this.column = column;
    this.role = role;
    this.marks = marks;
    scanner = table.scanner();
    dayFirst = dialect.dayFirst();
    kind = role.isCategory() ? Kind.TEXT : Kind.UNKNOWN;
  }

  public void expect(List<String> fittedLevels) {
    fitted = Set.copyOf(fittedLevels);
  }

  public boolean holdsNumbers() {
    return kind == Kind.NUMBER;
  }

  public boolean hasLevel(String text) {
    return codes.containsKey(text);
  }

  /** Reads the current cell, which will be in the given row. Returns NaN if it is missing. */
  private double read(int row) {
    if (kind == Kind.NUMBER) {
      double value = table.plainNumber(column);
      if (Double.isFinite(value)) {
        return noteNumber(value, "", row);
      }
    }
    String text = table.text(column);
    Integer code = codes.get(text);
    if (code != null && !(hasLevelLikeGap && isMissing(text))) {
      return code;
    }
    if (isMissing(text)) {
      hadPlaceholder |= !MissingValues.isMissing(text);
      return Double.NaN;
    }
    if (text.equals(MissingValues.UNCALCULATED)) {
      throw error(
          "has a formula that was never calculated, so the file does not hold its value. Open the workbook in a spreadsheet program, recalculate it and save it.");
    }
    if (role.isCategory()) {
      return addLevel(text);
    }
    Amount amount = Amount.of(text);
    double value = scanner.lenient(amount.number());
    if (Double.isInfinite(value) || TOO_NARROW.matcher(text).matches()) {
      throw table.badCell(column, "Correct it.");
    }
    if (!Double.isNaN(value)) {
      require(Kind.NUMBER, text);
      return noteNumber(value, amount.unit(), row);
    }
    double duration = kind == Kind.TEXT ? Double.NaN : Dates.duration(text);
    if (!Double.isNaN(duration)) {
      require(Kind.DURATION, text);
      return duration;
    }
    if (role != Role.LABEL && kind != Kind.TEXT && Dates.resembles(text)) {
      require(Kind.DATE, text);
      return days(text);
    }
    require(Kind.TEXT, text);
    return addLevel(text);
  }

  /** Words such as none and - are absent values among numbers, but levels among names. */
  private boolean isMissing(String text) {
    if (MissingValues.isMissing(text)) {
      return MissingValues.couldBeName(text) ? !isLevel() : !fitted.contains(text);
    }
    if (kind == Kind.TEXT || !MissingValues.isMissingNumber(text)) {
      return false;
    }
    return kind != Kind.UNKNOWN
        || (role == Role.LABEL ? table.showsNumbers(column) : !table.beginsWithNames(column));
  }

  /** Returns whether the current cell, which says NA or the like, is quoted among other text. */
  private boolean isLevel() {
    return table.isMarkedAsText(column)
        && (kind == Kind.TEXT || (kind == Kind.UNKNOWN && !table.showsNumbers(column)));
  }

  /** Returns the current cell's word if it is a missing value. */
  Optional<String> gap() {
    return kind == Kind.NUMBER && !Double.isNaN(table.plainNumber(column))
        ? Optional.empty()
        : Optional.of(table.text(column)).filter(this::isMissing);
  }

  private void require(Kind found, String text) {
    if (kind == Kind.UNKNOWN) {
      kind = found;
      first = text;
      firstLine = table.lines().number();
      if (kind == Kind.TEXT && hadPlaceholder) {
        throw error(
            "holds "
                + Lines.quoted(text)
                + " after words that were taken for missing numbers. "
                + waysOut());
      }
    } else if (kind != found) {
      boolean blamesFirst = kind == Kind.TEXT;
      int line = table.lines().number();
      throw table
          .lines()
          .errorAt(
              blamesFirst ? firstLine : line,
              describe()
                  + " holds "
                  + Lines.quoted(blamesFirst ? first : text)
                  + ", but "
                  + (kind == Kind.DATE ? "dates" : kind == Kind.DURATION ? "durations" : "numbers")
                  + " such as "
                  + Lines.quoted(blamesFirst ? text : first)
                  + " on line "
                  + (blamesFirst ? line : firstLine)
                  + ". "
                  + (firstLine == table.firstLine() && blamesFirst && table.names().isEmpty()
                      ? "If this line is the header, say --header yes. "
                      : "")
                  + waysOut());
    }
  }

  private double noteNumber(double value, String itsUnit, int row) {
    byte mark = scanner.mark();
    if (mark == 0) {
      double size = Math.abs(value);
      if (size < smallestWhole && size > 0) {
        smallestWhole = size;
      }
    } else if (mark != marks.decimal()) {
      noteMark(value, mark, row);
    }
    if (!itsUnit.isEmpty()) {
      if (!unit.isEmpty() && !unit.equals(itsUnit)) {
        throw error(
            "mixes "
                + Lines.quoted(unit)
                + " and "
                + Lines.quoted(itsUnit)
                + ". Convert it to one unit.");
      }
      unit = itsUnit;
    } else if (lineWithoutUnit == 0 && value != 0) {
      lineWithoutUnit = table.lines().number();
    }
    return value;
  }

  private void noteMark(double value, byte mark, int row) {
    if (!scanner.couldGroupThousands()) {
      marks.shownBy(table.text(column), mark);
      return;
    }
    DecimalMarks.Ambiguous cells = ambiguousWith(mark);
    if (cells == null) {
      cells = new DecimalMarks.Ambiguous(mark, table.text(column), table.lines().number());
      ambiguous.add(cells);
    }
    cells.rows.set(row);
    cells.endsInZero |= Math.round(1000 * value) % 10 == 0;
  }

  private DecimalMarks.@Nullable Ambiguous ambiguousWith(byte mark) {
    for (DecimalMarks.Ambiguous cells : ambiguous) {
      if (cells.mark() == mark) {
        return cells;
      }
    }
    return null;
  }

  private double days(String text) {
    if (dayFirst.isEmpty() && Dates.needsOrder(text)) {
      dayFirst = table.findInColumn(column, Dates::showsDayFirst);
      if (dayFirst.isEmpty()) {
        throw error(
            "holds the date "
                + Lines.quoted(text)
                + ", and no date shows whether the day or the month comes first. Say which with --dates dmy or --dates mdy.");
      }
    }
    double days = Dates.days(text, dayFirst.orElse(true));
    if (Double.isNaN(days)) {
      throw error(
          "holds "
              + Lines.quoted(text)
              + ", which looks like a date or a time but names no day"
              + dayFirst
                  .map(day -> day ? " with the day first" : " with the month first")
                  .orElse("")
              + ". Write dates as 2024-01-31. "
              + waysOut());
    }
    return days;
  }

  /** A line break, a doubled blank or an accent that is stored apart makes no new level. */
  private double addLevel(String written) {
    String text = Normalizer.normalize(String.join(" ", Words.of(written)), Normalizer.Form.NFC);
    text = role == Role.FACTOR ? WHOLE.matcher(text).replaceFirst("$1") : text;
    Integer known = codes.get(text);
    if (known != null) {
      return known;
    }
    if (levels.size() == Limits.LEVELS) {
      throw error(
          "has more than the limit of "
              + Limits.LEVELS
              + " categories. "
              + (role == Role.LABEL
                  ? "Choose another column with --label."
                  : "If it identifies the rows, leave it out with --drop " + (column + 1) + "."));
    }
    if (MissingValues.couldBeName(text)) {
      hasLevelLikeGap = true;
      table
          .lines()
          .warn(
              describe()
                  + " has "
                  + Lines.quoted(text)
                  + " in quotation marks, so it is a category. If it is a missing value, leave the cell empty.");
    }
    table.lines().reserve(2L * text.length() + 100);
    codes.put(text, levels.size());
    levels.add(text);
    levelLines.add(table.lines().number());
    return levels.size() - 1;
  }

  /** Reads the current line as a row. Returns −1, or the first gap, and then forgets the row. */
  public static int readRow(ColumnParser[] parsers, double[] row, int index) {
    for (int j = 0; j < row.length; j++) {
      row[j] = parsers[j].read(index);
      if (Double.isNaN(row[j])) {
        for (int k = 0; k < j; k++) {
          parsers[k].ambiguous.forEach(cells -> cells.rows.clear(index));
        }
        return j;
      }
    }
    return -1;
  }

  /** Returns what the column turned out to hold. */
  public DataFrame.Column asColumn(String name) {
    return new DataFrame.Column(
        name,
        column + 1,
        List.copyOf(levels),
        role.isCategory(),
        kind == Kind.DATE ? DataFrame.Column.DATE : unit);
  }

  /** Corrects this column of the frame by what only the whole table could show. */
  public void finish(DataFrame frame, int index) {
    for (DecimalMarks.Ambiguous cells : ambiguous) {
      marks.requireSettled(cells, smallestWhole, unit);
      if (marks.groupsThousands(cells)) {
        cells.rows.stream()
            .forEach(row -> frame.set(row, index, Math.rint(1000 * frame.get(row, index))));
      }
    }
    if (unit.equals(Amount.PERCENT)) {
      if (lineWithoutUnit > 0) {
        throw table
            .lines()
            .errorAt(
                lineWithoutUnit,
                describe()
                    + " has no percent sign here, but has one on other lines. Write it in all rows or in none.");
      }
      // Dividing would round a second time, and so differ from the fraction written out.
      DoubleUnaryOperator fraction =
          value -> BigDecimal.valueOf(value).movePointLeft(2).doubleValue();
      frame.replace(index, fraction);
      table
          .lines()
          .warnOfFile(describe() + " holds percentages, which are read as fractions: 50% is 0.5.");
    }
    if (kind == Kind.DURATION) {
      table
          .lines()
          .warnOfFile(describe() + " holds times, which are read in days: 6:00:00 is 0.25.");
    }
    if (kind == Kind.DATE) {
      table
          .lines()
          .warnOfFile(describe() + " holds dates, which are read as days since 1970-01-01.");
    }
  }

  public String describe() {
    return role == Role.LABEL
        ? "the label, " + table.describe(column) + ","
        : table.describe(column);
  }

  private String waysOut() {
    int position = column + 1;
    return role == Role.LABEL
        ? "Correct it, or choose another column with --label."
        : "Correct it, leave the column out with --drop "
            + position
            + ", or make it a category with --categorical "
            + position
            + ".";
  }

  private InvalidInputException error(String fault) {
    return table.lines().error(describe() + " " + fault);
  }
}
