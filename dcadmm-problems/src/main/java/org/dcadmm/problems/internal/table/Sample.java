package org.dcadmm.problems.internal.table;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.readers.MissingValues;
import org.dcadmm.problems.internal.text.Limits;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberScanner;

/** The first records of a table, as one delimiter splits them. */
public final class Sample {
  private static final int MOST_RECORDS = 120;
  private static final int FEWEST_RECORDS = 6;
  private static final int ENOUGH_CELLS = 20_000;

  /** A record, with the value of each cell that is a number and NaN for any other. */
  static final class Row {
    final int line;
    final boolean comment;
    final boolean beginsWithId;
    final boolean followsGap;
    final BitSet quoted = new BitSet();
    final int sizeAsWritten;
    final List<String> cells;
    final double[] values;

    Row(int line, Records records, NumberScanner scanner) {
      this.line = line;
      comment = records.looksLikeComment();
      cells = IntStream.range(0, records.size()).mapToObj(records::text).toList();
      beginsWithId = records.beginsWithId();
      followsGap = records.followsGap();
      IntStream.range(0, records.size()).filter(records::isQuoted).forEach(quoted::set);
      sizeAsWritten = records.sizeAsWritten();
      values =
          cells.stream().mapToDouble(cell -> scanner.lenient(Amount.of(cell).number())).toArray();
    }

    /** Returns whether a cell is a number with a currency, a percent sign or brackets. */
    boolean isAmount(int column) {
      return isNumber(column) && !Amount.of(cells.get(column)).number().equals(cells.get(column));
    }

    boolean isNumber(int column) {
      return column < values.length && !Double.isNaN(values[column]);
    }

    boolean isText(int column) {
      return column < values.length
          && !isNumber(column)
          && !MissingValues.isMissingNumber(cells.get(column));
    }

    boolean isEmpty(int column) {
      return column >= cells.size() || cells.get(column).isEmpty();
    }

    /** Returns whether a cell is text, and neither a date nor a duration. */
    boolean isWord(int column) {
      return isText(column) && !Dates.resembles(cells.get(column));
    }

    String shown() {
      return Lines.quoted(String.join(" ", cells).strip());
    }

    double[] numbers() {
      return Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
    }
  }

  public final byte delimiter;
  final List<Row> rows = new ArrayList<>();

  private Sample(Lines.Opener text, byte delimiter) {
    this.delimiter = delimiter;
    var scanner = new NumberScanner();
    try (Lines lines = text.open(true)) {
      var records = new Records(lines, delimiter);
      int counted = 0;
      int cells = 0;
      while (counted < MOST_RECORDS
          && cells < (counted < FEWEST_RECORDS ? Limits.FIELDS : ENOUGH_CELLS)
          && advance(records)) {
        var row = new Row(lines.number(), records, scanner);
        // Of a long run of comments, only the last can be the header.
        if (row.comment && rows.size() > MOST_RECORDS && rows.get(rows.size() - 1).comment) {
          rows.remove(rows.size() - 1);
        } else {
          cells += records.size();
        }
        rows.add(row);
        counted += row.comment && !(row.beginsWithId && counted > 0) ? 0 : 1;
      }
    }
  }

  /** A stray quotation mark ends the sample. If the delimiter is right, reading will report it. */
  private static boolean advance(Records records) {
    try {
      return records.advance();
    } catch (InvalidInputException fault) {
      if (records.misquoted()) {
        return false;
      }
      throw fault;
    }
  }

  /** Returns the sample under the delimiter that leaves the largest share of cells as numbers. */
  public static Sample of(Lines.Opener text) {
    Sample best = null;
    for (byte delimiter : new byte[] {'\t', ';', '|', ','}) {
      var sample = new Sample(text, delimiter);
      if (sample.splits() && (best == null || sample.beats(best))) {
        best = sample;
      }
    }
    if (best != null && best.numericShare() == 1) {
      return best;
    }
    // Text is full of blanks, so they need to be the sole candidate, perfect, or to fit a header.
    var blanks = new Sample(text, Records.BLANKS);
    if (blanks.splits()
        && (best == null
            || blanks.numericShare() == 1
            || (blanks.fitsHeader()
                && !best.fitsHeader()
                && blanks.numericShare() > best.numericShare()))) {
      return blanks;
    }
    return best != null ? best : new Sample(text, (byte) ',');
  }

  /** Cut at its comma, a;b;c;1,5 has the larger share of numbers, but no more of them. */
  private boolean beats(Sample earlier) {
    if (numericShare() == 1 || earlier.numericShare() == 1) {
      return numericShare() > earlier.numericShare();
    }
    return fitsHeader() != earlier.fitsHeader()
        ? fitsHeader()
        : numericShare() > earlier.numericShare() && numbersPerRow() > earlier.numbersPerRow();
  }

  /** Returns whether a row without numbers, above the data, has about as many fields as they do. */
  private boolean fitsHeader() {
    List<Row> body = body();
    int width = body.stream().mapToInt(row -> row.cells.size()).max().orElse(0);
    int least = Math.max(2, delimiter == Records.BLANKS ? width - 1 : width);
    return rows.stream()
        .takeWhile(row -> row.line < body.get(0).line)
        .anyMatch(
            row ->
                row.numbers().length == 0
                    && row.cells.size() >= least
                    && (delimiter != Records.BLANKS || row.cells.size() <= width));
  }

  private double numbersPerRow() {
    return body().stream().mapToInt(row -> row.numbers().length).average().orElse(0);
  }

  /** Returns whether the rows of data have at least as many numbers as words in a column. */
  static boolean isNumeric(List<Row> rows, int column) {
    return rows.stream().filter(row -> row.isNumber(column)).count()
        >= rows.stream().filter(row -> row.isText(column)).count();
  }

  /** Returns the columns that are numeric and show at least one number. */
  static int[] numericColumns(List<Row> rows, int width) {
    return IntStream.range(0, width)
        .filter(j -> rows.stream().anyMatch(row -> row.isNumber(j)) && isNumeric(rows, j))
        .toArray();
  }

  /** Returns the later half of the records, which titles and headers do not reach. */
  List<Row> body() {
    List<Row> plain = mainBlock();
    List<Row> all = plain.size() > 1 || rows.isEmpty() ? plain : withCommentsAfter(plain);
    List<Row> numeric = all.stream().filter(row -> row.numbers().length > 0).toList();
    List<Row> data = numeric.isEmpty() ? all : numeric;
    return data.subList(data.size() / 2, data.size());
  }

  /**
   * Returns the records from the table's own block on, without comments. Settings may outnumber a
   * short table's rows. Of the blocks between gaps that begin with words, it has most numbers.
   */
  List<Row> mainBlock() {
    List<Row> plain = rows.stream().filter(row -> !row.comment).toList();
    List<Row> best = plain;
    int most = 0;
    for (int from = 0, k = 0, count = 0; k < plain.size(); k++) {
      count += plain.get(k).numbers().length;
      if (k + 1 == plain.size() || plain.get(k + 1).followsGap) {
        if (count > most && k - from >= 2 && plain.get(from).numbers().length == 0) {
          most = count;
          best = plain.subList(from, plain.size());
        }
        from = k + 1;
        count = 0;
      }
    }
    return best;
  }

  /** If all but the header look like comments, they are rows whose names begin with #. */
  private List<Row> withCommentsAfter(List<Row> plain) {
    return plain.isEmpty() || plain.get(0).numbers().length == 0 ? rows : plain;
  }

  private boolean splits() {
    List<Row> body = body();
    return 2 * body.stream().filter(row -> row.cells.size() > 1).count()
        >= Math.max(1, body.size());
  }

  /** Missing values count for neither side: blanks would close up their gaps. */
  private double numericShare() {
    double numbers = 0;
    double cells = 0;
    for (Row row : body()) {
      numbers += row.numbers().length;
      cells +=
          row.numbers().length + IntStream.range(0, row.cells.size()).filter(row::isText).count();
    }
    return numbers / Math.max(1, cells);
  }
}
