package org.dcadmm.problems.internal.table;

import java.util.Arrays;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.readers.MissingValues;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.internal.text.Words;

/**
 * A cursor over the records of delimited text. Fields are trimmed ranges of the line's bytes, with
 * their quotation marks left out. Empty records are passed over, and empty fields at a record's
 * end.
 *
 * <p>FastCSV does not split at runs of blanks, and reads short numbers at 155 MB/s against 220.
 */
public final class Records {
  /** The delimiter that stands for any run of blanks. */
  static final byte BLANKS = ' ';

  private final Lines lines;
  private final byte delimiter;
  // Counted from the start of the line, which moves when a quoted field runs on.
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private int size;
  private int written;
  private boolean hashed;
  private boolean numbered;
  private boolean misquoted;
  private boolean afterGap;

  public Records(Lines lines, byte delimiter) {
    this.lines = lines;
    this.delimiter = delimiter;
  }

  public boolean advance() {
    afterGap = false;
    while (lines.advance()) {
      split();
      if (size > 0) {
        return true;
      }
      afterGap = true;
    }
    return false;
  }

  /** Returns whether an empty record came just before this one. */
  boolean followsGap() {
    return afterGap;
  }

  /** Returns whether a field begins with a digit, after any sign: a quick hint of a number. */
  boolean beginsWithDigit(int field) {
    int first = byteAt(starts[field]);
    return NumberScanner.isDigit((byte) (first == '-' ? byteAt(starts[field] + 1) : first));
  }

  public int size() {
    return size;
  }

  /** Returns whether the record begins with # or %, and not with an error such as #N/A. */
  public boolean looksLikeComment() {
    return hashed;
  }

  /** Returns whether the record begins as #17 or #A17 does, which is an id and no remark. */
  boolean beginsWithId() {
    return numbered;
  }

  /** Returns the number of fields with the empty ones at the end. */
  int sizeAsWritten() {
    return written;
  }

  boolean isQuoted(int field) {
    return field < size && starts[field] > 0 && byteAt(starts[field] - 1) == '"';
  }

  /** Returns whether an error was raised for a quotation mark. */
  boolean misquoted() {
    return misquoted;
  }

  int start(int field) {
    return lines.start() + starts[field];
  }

  int end(int field) {
    return lines.start() + ends[field];
  }

  /** Returns a field's text; beyond the last field, none. */
  public String text(int field) {
    return field < size
        ? Words.trim(lines.text(start(field), end(field)).replace("\"\"", "\""))
        : "";
  }

  private void split() {
    size = 0;
    int at = skipBlanks(0);
    hashed = byteAt(at) == '#' || byteAt(at) == '%';
    numbered = hashed && byteAt(at) == '#' && hasDigitInWord(at + 1);
    if (delimiter == BLANKS || !splitPlainly()) {
      splitFrom(at);
    }
    while (size > 0 && starts[size - 1] == ends[size - 1]) {
      size--;
    }
    if (hashed && size > 0) {
      String first = text(0);
      hashed = !MissingValues.isError(first) && !first.equals(MissingValues.UNCALCULATED);
    }
  }

  /** Splits a line in one pass, unless it has a blank or a quotation mark. */
  private boolean splitPlainly() {
    byte[] bytes = lines.bytes();
    int base = lines.start();
    int from = 0;
    for (int k = 0, length = length(); k < length; k++) {
      byte b = bytes[base + k];
      if (b == delimiter) {
        add(from, k);
        from = k + 1;
      } else if ((b & 0xff) <= '"') {
        size = 0;
        return false;
      }
    }
    written = size + 1;
    if (from < length()) {
      add(from, length());
    }
    return true;
  }

  private void splitFrom(int first) {
    int at = first;
    boolean endsInDelimiter = false;
    while (at < length()) {
      // A remark's quotation marks need not be closed.
      boolean quoted =
          byteAt(at) == '"'
              && (!hashed || closesOnLine(at + 1) || (numbered && delimiter != BLANKS));
      at = quoted ? quotedField(at + 1) : plainField(at);
      endsInDelimiter = at < length() && delimiter != BLANKS;
      at = skipBlanks(delimiter == BLANKS ? at : at + 1);
    }
    written = size + (endsInDelimiter ? 1 : 0);
  }

  private boolean hasDigitInWord(int from) {
    int k = from;
    while (Character.isLetter(byteAt(k)) || byteAt(k) == '-') {
      k++;
    }
    return Character.isDigit(byteAt(k));
  }

  private boolean closesOnLine(int from) {
    int k = from;
    while (k < length() && (byteAt(k) != '"' || byteAt(k + 1) == '"')) {
      k += byteAt(k) == '"' ? 2 : 1;
    }
    return k < length();
  }

  /** Adds the field that begins here, and returns the place of the delimiter after it. */
  private int plainField(int from) {
    byte[] bytes = lines.bytes();
    int base = lines.start();
    int end = lines.end();
    byte other = delimiter == BLANKS ? (byte) '\t' : delimiter;
    int k = base + from;
    while (k < end && bytes[k] != delimiter && bytes[k] != other) {
      k++;
    }
    int last = k;
    while (last > base + from && (bytes[last - 1] == ' ' || bytes[last - 1] == '\t')) {
      last--;
    }
    add(from, last - base);
    return k - base;
  }

  private int quotedField(int from) {
    int k = from;
    while (byteAt(k) != '"' || byteAt(k + 1) == '"') {
      if (k < length()) {
        k += byteAt(k) == '"' ? 2 : 1;
      } else if (!lines.extend()) {
        throw unclosedQuote();
      }
    }
    int after = delimiter == BLANKS ? k + 1 : skipBlanks(k + 1);
    if (after < length() && byteAt(after) != delimiter && !isBlank(byteAt(after))) {
      if (k > lineBreakIn(from, k)) {
        throw unclosedQuote();
      }
      // As in a title such as "Spring" survey: the marks are part of the text.
      int stop = plainField(after);
      starts[size - 1] = from - 1;
      return stop;
    }
    add(from, k);
    return after;
  }

  private InvalidInputException unclosedQuote() {
    misquoted = true;
    return lines.error(
        "the quotation mark that opens column "
            + (size + 1)
            + " is not closed at the field's end. Close it.");
  }

  private int lineBreakIn(int from, int to) {
    int k = from;
    while (k < to && byteAt(k) != '\n' && byteAt(k) != '\r') {
      k++;
    }
    return k;
  }

  private void add(int from, int to) {
    if (size == Limits.FIELDS) {
      throw lines.error(
          "the line has more than the limit of "
              + Limits.FIELDS
              + " fields. Use LIBSVM or Matrix Market for so many columns.");
    }
    if (size == starts.length) {
      starts = Arrays.copyOf(starts, 2 * size);
      ends = Arrays.copyOf(ends, 2 * size);
    }
    starts[size] = from;
    ends[size++] = to;
  }

  private int skipBlanks(int from) {
    int k = from;
    while (isBlank(byteAt(k))) {
      k++;
    }
    return k;
  }

  private boolean isBlank(int b) {
    return b == ' ' || (b == '\t' && delimiter != '\t');
  }

  private int length() {
    return lines.end() - lines.start();
  }

  private int byteAt(int k) {
    return k < length() ? lines.bytes()[lines.start() + k] : 0;
  }
}
