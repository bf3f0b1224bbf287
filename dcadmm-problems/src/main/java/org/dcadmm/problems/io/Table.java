package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.List;
import org.dcadmm.api.InvalidInputException;

/** A cursor over the rows of data in delimited text, whose layout it works out for itself. */
final class Table implements AutoCloseable {

  private final Lines lines;
  private final Records records;
  private final Numbers numbers;
  private final Heading heading;
  private boolean firstColumnIsText;
  private boolean warnedOfHash;

  Table(Path file) {
    Sample sample = Sample.of(file);
    lines = new Lines(file);
    records = new Records(lines, sample.delimiter);
    numbers = new Numbers(lines);
    try {
      heading = Heading.of(sample, lines);
    } catch (InvalidInputException e) {
      lines.close();
      throw e;
    }
    if (sample.delimiter == ';') {
      numbers.trustCommas();
    }
  }

  Lines lines() {
    return lines;
  }

  int width() {
    return heading.width();
  }

  /** Returns the header's names, or none. */
  List<String> names() {
    return heading.names();
  }

  /** Says that the first column may hold text, so that a full row may begin with #. */
  void allowTextInFirstColumn() {
    firstColumnIsText = true;
  }

  boolean advance() {
    while (records.advance()) {
      if (lines.number() <= heading.lastLine() || isComment()) {
        continue;
      }
      if (records.size() > width()) {
        throw lines.error(
            "there are "
                + records.size()
                + " fields, but the table has "
                + width()
                + " columns. Remove the extra ones, and quote any field that holds the separator, such as a decimal comma.");
      }
      return true;
    }
    numbers.finish();
    return false;
  }

  private boolean isComment() {
    if (!records.looksLikeComment()) {
      return false;
    }
    // A spreadsheet's errors, such as #DIV/0!, are bad values and not comments.
    String first = records.text(0);
    boolean value = firstColumnIsText ? !first.startsWith("# ") : first.matches("#[A-Z/0]+[!?]");
    if (!value || records.size() != width()) {
      return true;
    }
    if (firstColumnIsText && !warnedOfHash) {
      warnedOfHash = true;
      lines.warn(
          "full rows that begin with "
              + first.charAt(0)
              + " are read as data. To make one a comment, begin it with # and a blank.");
    }
    return false;
  }

  /** Returns a cell's number, or NaN. */
  double number(int column) {
    return column < records.size()
        ? numbers.at(records.start(column), records.end(column))
        : Double.NaN;
  }

  String text(int column) {
    return records.text(column);
  }

  boolean isMissing(int column) {
    return Numbers.isMissingNumber(text(column));
  }

  /** Names a column for a message. */
  String describe(int column) {
    boolean named = !names().isEmpty() && !names().get(column).isEmpty();
    return "column " + (column + 1) + (named ? " (" + Lines.quoted(names().get(column)) + ")" : "");
  }

  /** Returns the error for a cell that holds no finite number. */
  InvalidInputException badCell(int column, String wayOut) {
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

  /** Refuses a first column without a name: data frames write their row numbers so. */
  void refuseRowNumbers(String wayOut) {
    if (!names().isEmpty() && (names().get(0).isEmpty() || names().get(0).equals("Unnamed: 0"))) {
      throw lines.errorAt(
          heading.lastLine(),
          "column 1 has no name, so it may only number the rows. "
              + wayOut
              + " If it is data, name it.");
    }
  }

  InvalidInputException noData() {
    return lines.fileError("there are no rows of data. Check that this is the right file.");
  }

  @Override
  public void close() {
    lines.close();
  }
}
