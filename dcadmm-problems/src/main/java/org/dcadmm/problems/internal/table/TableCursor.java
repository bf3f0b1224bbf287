package org.dcadmm.problems.internal.table;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.readers.MissingValues;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.internal.text.Numbers;

/** A cursor over the rows of data in delimited text, whose layout it works out for itself. */
public final class TableCursor implements AutoCloseable {
  /** What R, pandas and readr call a first column that was saved without a name. */
  private static final Set<String> UNNAMED = Set.of("", "Unnamed: 0", "...1");

  private final Lines.Opener text;
  private final Lines lines;
  private final byte delimiter;
  private final Records records;
  private final NumberScanner scanner = new NumberScanner();
  private final Header header;
  private final List<Sample.Row> firstRows;
  private final Notes notes;
  private final Notes.Tally comments = new Notes.Tally();
  private final boolean quotesOnlyText;
  private boolean firstColumnIsText;
  private boolean warnedOfHash;
  private int firstLine;

  /** Takes whether there is a header, if the user has said, and any names that it should have. */
  public TableCursor(Lines.Opener text, Optional<Boolean> hasHeader, List<String> wanted) {
    this.text = text;
    Sample sample = Sample.of(text);
    delimiter = sample.delimiter;
    lines = text.open(false);
    records = new Records(lines, delimiter);
    try {
      header = Header.of(sample, lines, hasHeader, wanted);
    } catch (InvalidInputException e) {
      lines.close();
      throw e;
    }
    notes = new Notes(text, sample, header);
    firstRows = notes.dataAmong(Header.below(sample, header.lastLine()));
    quotesOnlyText = quotesOnlyText(firstRows, header.width());
  }

  /** R quotes text, and neither numbers nor NA. Other programs quote everything, or every NA. */
  private static boolean quotesOnlyText(List<Sample.Row> rows, int width) {
    boolean bare = false;
    for (int j = 0; j < width; j++) {
      int column = j;
      boolean numbers = rows.stream().anyMatch(row -> row.isNumber(column));
      for (Sample.Row row : rows) {
        if (!row.isEmpty(j) && !row.isText(j)) {
          bare |= !row.quoted.get(j);
          if (numbers && row.quoted.get(j) && MissingValues.couldBeName(row.cells.get(j))) {
            return false;
          }
        }
      }
    }
    return bare;
  }

  /** Returns whether quotation marks show the current cell to be text, whatever it says. */
  boolean isMarkedAsText(int column) {
    return quotesOnlyText && records.isQuoted(column);
  }

  /** Returns whether the first rows have mostly numbers in a column, and at least one. */
  boolean showsNumbers(int column) {
    return beginsWithNumbers(column) && firstRows.stream().anyMatch(row -> row.isNumber(column));
  }

  public byte delimiter() {
    return delimiter;
  }

  /** Returns the scanner of {@link #plainNumber}, which knows how the last number was written. */
  NumberScanner scanner() {
    return scanner;
  }

  /** Returns the line of the first row of data, once that is read. */
  public int firstLine() {
    return firstLine;
  }

  /** Returns whether the first rows have mostly numbers in a column. */
  public boolean beginsWithNumbers(int column) {
    return Sample.isNumeric(firstRows, column);
  }

  /** Returns whether a column has no name and begins empty, as a spreadsheet's margins do. */
  public boolean isSpacer(int column) {
    return !names().isEmpty()
        && names().get(column).isEmpty()
        && firstRows.stream()
            .allMatch(
                row ->
                    column >= row.cells.size()
                        || row.cells.get(column).isEmpty()
                        || TotalRows.isExact(row.cells.get(column)));
  }

  /** Returns whether the first rows have mostly words in a column, and no dates. */
  boolean beginsWithNames(int column) {
    return !beginsWithNumbers(column)
        && firstRows.stream()
            .noneMatch(row -> row.isText(column) && Dates.resembles(row.cells.get(column)));
  }

  /** Reads a column from its start, apart from this cursor, up to the first cell that answers. */
  <T> Optional<T> findInColumn(int column, Function<String, Optional<T>> question) {
    try (Lines again = text.open(true)) {
      var rows = new Records(again, delimiter);
      Optional<T> answer = Optional.empty();
      while (answer.isEmpty() && rows.advance()) {
        answer = question.apply(rows.text(column));
      }
      return answer;
    }
  }

  public Lines lines() {
    return lines;
  }

  public int width() {
    return header.width();
  }

  /** Returns the header's names, or none. */
  public List<String> names() {
    return header.names();
  }

  /** Says that the first column may hold text, so that a full row may begin with #. */
  public void allowTextInFirstColumn() {
    firstColumnIsText = true;
  }

  public boolean advance() {
    while (records.advance()) {
      if (lines.number() <= header.lastLine() || isComment() || notes.passesOver(records, lines)) {
        continue;
      }
      if (records.size() > width() && !notes.isRemarkBeside(records, lines)) {
        throw lines.error(
            "there are "
                + records.size()
                + " fields, but the table has "
                + width()
                + " columns. Remove the extra ones, and quote any field that holds the separator, such as a decimal comma.");
      }
      firstLine = firstLine == 0 ? lines.number() : firstLine;
      return true;
    }
    notes.report(lines);
    comments.report(
        lines,
        "rows as wide as the table that are passed over as comments (if column 1 holds ids, leave it out with --drop 1)");
    return false;
  }

  private boolean isComment() {
    if (!records.looksLikeComment()) {
      return false;
    }
    String first = records.text(0);
    boolean value =
        firstColumnIsText ? !first.startsWith("# ") : records.size() > 1 && first.matches("#{3,}");
    boolean full =
        records.size() > 1 && records.size() <= width() && records.sizeAsWritten() >= width();
    boolean data =
        value
            && (full
                || records.size() == width()
                || (records.beginsWithId() && records.size() > 1 && delimiter != Records.BLANKS));
    if (data && firstColumnIsText && !warnedOfHash) {
      warnedOfHash = true;
      lines.warn(
          "rows that begin with "
              + first.charAt(0)
              + " are read as data. To make one a comment, begin it with # and a blank.");
    }
    if (!data && (full || records.size() == width()) && width() > 1) {
      comments.add(lines.number(), Lines.quoted(first));
    }
    return !data;
  }

  /** Returns a cell's number if it is written plainly, or else NaN. */
  double plainNumber(int column) {
    return column < records.size()
        ? scanner.plain(lines.bytes(), records.start(column), records.end(column))
        : Double.NaN;
  }

  /** Returns a cell's number, or NaN. */
  public double number(int column, Numbers numbers) {
    return column < records.size()
        ? numbers.at(records.start(column), records.end(column))
        : Double.NaN;
  }

  /** Returns whether a cell holds, in any case, one of some three letters packed into an int. */
  boolean contains(int column, int[] trigrams) {
    int end = column < records.size() ? records.end(column) : 0;
    for (int k = end == 0 ? 0 : records.start(column), last = 0; k < end; k++) {
      last = (last << 8 | ((lines.bytes()[k] | 0x20) & 0xff)) & 0xffffff;
      for (int t = 0; last >>> 16 >= 'a' && t < trigrams.length; t++) {
        if (last == trigrams[t]) {
          return true;
        }
      }
    }
    return false;
  }

  public String text(int column) {
    return records.text(column);
  }

  boolean isMissing(int column) {
    return MissingValues.isMissingNumber(text(column));
  }

  /** Names a column for a message. */
  public String describe(int column) {
    boolean named = !names().isEmpty() && !names().get(column).isEmpty();
    return "column " + (column + 1) + (named ? " (" + Lines.quoted(names().get(column)) + ")" : "");
  }

  /** Returns the error for a cell that holds no finite number. */
  public InvalidInputException badCell(int column, String wayOut) {
    String fault;
    if (column >= records.size()) {
      fault = " has no value: the line has " + records.size() + " of " + width() + " fields. ";
    } else if (isMissing(column)) {
      fault =
          " has a missing value"
              + (text(column).isEmpty() ? "" : ", " + Lines.quoted(text(column)))
              + ". ";
    } else {
      fault = " holds " + Lines.quoted(text(column)) + ", which is not a finite number. ";
    }
    return lines.error(describe(column) + fault + wayOut);
  }

  /**
   * Returns whether the first column has no name and only tells the rows apart, as data frames are
   * saved. If it has no name and could be data, it is refused.
   */
  public boolean skipRowNames(String wayOut) {
    if (names().isEmpty() || !UNNAMED.contains(names().get(0))) {
      return false;
    }
    if (!Header.areRowNames(firstRows)) {
      throw lines.errorAt(
          header.lastLine(),
          "column 1 has no name, so it may only number the rows. "
              + wayOut
              + " If it is data, name it.");
    }
    lines.warnAt(
        header.lastLine(),
        "column 1 has no name, and is left out as the names of the rows. If it is data, name it.");
    return true;
  }

  public void refuseDoubtfulHeader() {
    if (header.doubtfulLine() > 0) {
      throw lines.errorAt(
          header.doubtfulLine(),
          "these numbers are unlike the rows below, so they may be the header. Say --header yes or --header no.");
    }
  }

  public InvalidInputException noData() {
    return lines.fileError("there are no rows of data. Check that this is the right file.");
  }

  @Override
  public void close() {
    lines.close();
  }
}
