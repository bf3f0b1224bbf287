package org.dcadmm.problems.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.problems.internal.readers.MissingValues;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;
import org.dcadmm.problems.internal.text.Words;
import org.jspecify.annotations.Nullable;

/**
 * Tells from a table's data what is written below and beside it, and the header that is repeated
 * where exports were joined. A note between rows of data may say something of them, so it is left
 * for the reader to refuse.
 */
final class Notes {
  private static final int MOST_SHOWN = 3;

  private final Lines.Opener text;
  private final byte delimiter;
  private final Header header;
  private final Set<List<String>> headerRows;
  private final int[] numeric;

  /** A column in which data begins with a digit and the header does not, or −1. */
  private final int telling;

  private final Set<String> tellingCells;
  private final NumberScanner scanner = new NumberScanner();
  private final Tally below = new Tally();
  private final Tally repeats = new Tally();
  private final Tally beside = new Tally();
  private @Nullable BitSet noteLines;

  Notes(Lines.Opener text, Sample sample, Header header) {
    this.text = text;
    this.header = header;
    delimiter = sample.delimiter;
    // A header such as 0,1,2 could recur as data.
    List<Sample.Row> above =
        sample.rows.stream()
            .filter(row -> row.line <= header.lastLine() && !row.comment)
            .filter(
                row ->
                    IntStream.range(0, row.cells.size()).anyMatch(row::isText)
                        || Arrays.stream(row.values).allMatch(Header::isYear))
            .toList();
    headerRows = above.stream().map(row -> lower(row.cells)).collect(Collectors.toSet());
    numeric = Sample.numericColumns(sample.body(), header.width());
    telling =
        IntStream.concat(Arrays.stream(numeric), IntStream.range(0, header.width()))
            .filter(j -> above.stream().noneMatch(row -> beginsWithDigit(row, j)))
            .findFirst()
            .orElse(-1);
    tellingCells =
        headerRows.stream()
            .map(cells -> telling >= 0 && telling < cells.size() ? cells.get(telling) : "")
            .collect(Collectors.toSet());
  }

  /** Returns how many rows there are, and the first few. */
  static String listed(List<Sample.Row> rows) {
    var tally = new Tally();
    rows.forEach(row -> tally.add(row.line, row.shown()));
    return tally.toString();
  }

  /** Returns the first rows without those that are unlike data. */
  List<Sample.Row> dataAmong(List<Sample.Row> rows) {
    return rows.stream().filter(row -> !isRepeat(row) && !isNote(row, row.followsGap)).toList();
  }

  /** Returns whether the current record is no data, and counts it if so. */
  boolean passesOver(Records records, Lines lines) {
    if (isPlainlyData(records)) {
      return false;
    }
    var row = new Sample.Row(lines.number(), records, scanner);
    if (isRepeat(row)) {
      repeats.add(row.line, row.shown());
      return true;
    }
    List<String> names = lower(header.names());
    if (row.cells.size() == names.size()
        && row.numbers().length == 0
        && Set.copyOf(lower(row.cells)).equals(Set.copyOf(names))
        && !names.equals(lower(row.cells))) {
      throw lines.error(
          "the header is repeated with its columns in another order. Give each part as a file of its own, where columns are matched by name.");
    }
    if (isNote(row, true) && noteLines().get(row.line)) {
      below.add(row.line, row.shown());
      return true;
    }
    return false;
  }

  /**
   * Returns whether the fields beyond the last column are a remark, and counts it if so. They are
   * not if a separator without quotation marks could have pushed them there.
   */
  boolean isRemarkBeside(Records records, Lines lines) {
    var row = new Sample.Row(lines.number(), records, scanner);
    int width = header.width();
    boolean remark =
        row.cells.size() <= header.paddedWidth()
            ? row.sizeAsWritten <= header.paddedWidth()
            : !header.names().isEmpty()
                && row.isNumber(width - 1)
                && Arrays.stream(numeric).anyMatch(j -> j == width - 1)
                && (row.isEmpty(width) || row.isWord(width));
    if (remark) {
      beside.add(
          row.line,
          Lines.quoted(String.join(" ", row.cells.subList(width, row.cells.size())).strip()));
    }
    return remark;
  }

  void report(Lines lines) {
    repeats.report(lines, "rows passed over for repeating the header");
    below.report(lines, "rows passed over below the data, as notes");
    beside.report(lines, "remarks left out beside the table, in columns without a name");
  }

  /** Settles nearly every row of data by a look at one cell. */
  private boolean isPlainlyData(Records records) {
    if (telling < 0 || records.size() <= telling || records.size() > header.width()) {
      return false;
    }
    if (records.size() == header.width() && records.beginsWithDigit(telling)) {
      return true;
    }
    String cell = records.text(telling);
    if (records.followsGap() || tellingCells.contains(Words.lower(cell))) {
      return false;
    }
    return (numeric.length == 0 || MissingValues.isMissingNumber(cell))
        ? records.size() == header.width()
        : !Double.isNaN(scanner.lenient(Amount.of(cell).number()));
  }

  private boolean isRepeat(Sample.Row row) {
    return headerRows.contains(lower(row.cells));
  }

  /**
   * A note has words where numbers belong, or is a sentence in the first column. Unless a gap sets
   * it apart it must be a sentence, and have no number.
   */
  private boolean isNote(Sample.Row row, boolean apart) {
    long numbers = Arrays.stream(numeric).filter(row::isNumber).count();
    long words = Arrays.stream(numeric).filter(row::isWord).count();
    boolean sentence =
        IntStream.range(0, row.cells.size())
            .anyMatch(j -> row.isWord(j) && row.cells.get(j).matches("(?s).*[ :].*"));
    if (numeric.length == 0) {
      return apart && sentence && row.cells.size() == 1 && header.width() > 1;
    }
    if (!apart) {
      return sentence && numbers == 0 && header.width() > 1 && (words > 0 || row.cells.size() == 1);
    }
    boolean captioned = row.isWord(0) && row.cells.get(0).endsWith(":");
    return words > 0
        ? numbers == 0 || (row.cells.size() != header.width() && numbers <= words)
        : row.cells.size() < header.width()
            && (captioned || (row.cells.size() == 1 && row.isWord(0)));
  }

  /** Reads the text again, for the notes that end it or are followed by the header. */
  private BitSet noteLines() {
    if (noteLines == null) {
      noteLines = new BitSet();
      try (Lines again = text.open(true)) {
        var records = new Records(again, delimiter);
        int lastData = 0;
        boolean apart = false;
        while (records.advance()) {
          int line = again.number();
          if (line <= header.lastLine()
              || (records.looksLikeComment() && records.size() < header.width())) {
            continue;
          }
          Sample.Row row = isPlainlyData(records) ? null : new Sample.Row(line, records, scanner);
          apart |= records.followsGap();
          if (row != null && isRepeat(row)) {
            lastData = line;
            apart = false;
          } else if (row != null && isNote(row, apart)) {
            noteLines.set(line);
          } else {
            noteLines.clear(lastData, line);
            lastData = line;
            apart = false;
          }
        }
      }
    }
    return noteLines;
  }

  private static boolean beginsWithDigit(Sample.Row row, int column) {
    return !row.isEmpty(column) && row.cells.get(column).matches("(?s)-?\\d.*");
  }

  private static List<String> lower(List<String> cells) {
    return cells.stream().map(Words::lower).toList();
  }

  /** Counts what is left out, and keeps the first few to show. */
  static final class Tally {
    private final List<String> shown = new ArrayList<>();
    private int count;

    void add(int line, String quoted) {
      if (count++ < MOST_SHOWN) {
        shown.add(quoted + " on line " + line);
      }
    }

    void report(Lines lines, String what) {
      if (count > 0) {
        lines.warnOfFile(what + ": " + this + ".");
      }
    }

    @Override
    public String toString() {
      return count + " (" + String.join(", ", shown) + (count > MOST_SHOWN ? ", ...)" : ")");
    }
  }
}
