package org.dcadmm.problems.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dcadmm.problems.io.ColumnParser.Role;

/** Reads delimited text into a {@link DataFrame} of the features and, last, the label. */
final class CsvDataReader {
  private final TableCursor table;
  private final DataSet.Options options;
  private final ColumnParser[] parsers;
  private final boolean[] categorical;
  private final int[] spacers;
  private final TotalRows totals;
  private int skipped;

  private CsvDataReader(TableCursor table, DataSet.Options options) {
    this.table = table;
    this.options = options;
    var selector = new ColumnSelector(table);
    boolean[] dropped = selector.select(options.drop(), "--drop");
    categorical = selector.select(options.categorical(), "--categorical");
    int label =
        options
            .label()
            .map(column -> selector.find(column, "--label"))
            .orElseGet(() -> lastKept(dropped));
    if (dropped[label] || categorical[label]) {
      String option = dropped[label] ? "--drop" : "--categorical";
      throw table
          .lines()
          .fileError(
              table.describe(label)
                  + " is both the label and "
                  + (dropped[label] ? "dropped" : "a category")
                  + ". Take it out of "
                  + option
                  + ", or choose another column with --label.");
    }
    spacers =
        IntStream.range(0, dropped.length)
            .filter(j -> !dropped[j] && j != label && table.isSpacer(j))
            .toArray();
    Arrays.stream(spacers).forEach(j -> dropped[j] = true);
    if (!dropped[0] && label != 0 && !categorical[0]) {
      dropped[0] = table.skipRowNames("Leave it out with --drop 1.");
    }
    if (dropped[0] || label == 0 || categorical[0] || !table.beginsWithNumbers(0)) {
      table.allowTextInFirstColumn();
    }
    Dialect dialect = options.dialect();
    var marks = new DecimalMarks(table.lines(), table.delimiter(), dialect.decimalComma);
    parsers =
        IntStream.concat(
                IntStream.range(0, dropped.length).filter(j -> !dropped[j] && j != label),
                IntStream.of(label))
            .mapToObj(
                j ->
                    new ColumnParser(
                        table,
                        j,
                        j == label ? Role.LABEL : categorical[j] ? Role.CATEGORY : Role.FEATURE,
                        marks,
                        dialect))
            .toArray(ColumnParser[]::new);
    totals = new TotalRows(table, dialect.skipTotals);
  }

  /** Reads a table and encodes it under its own design. */
  static DataSet read(Lines.Opener text, DataSet.Options options) {
    try (var table = new TableCursor(text, options.dialect().header)) {
      if (table.width() == 0) {
        throw table.noData();
      }
      table.refuseDoubtfulHeader();
      var reader = new CsvDataReader(table, options);
      DataFrame frame = reader.readFrame();
      Labels labels = reader.labels(frame);
      Design design = Design.of(frame, frame.width() - 1);
      return labels.attachTo(
          design.encode(frame, table.lines()::fileError), design.names(), reader.skipped);
    }
  }

  private int lastKept(boolean[] dropped) {
    return IntStream.range(0, dropped.length)
        .filter(j -> !dropped[j])
        .max()
        .orElseThrow(
            () -> table.lines().fileError("every column is dropped. Keep at least the label."));
  }

  private DataFrame readFrame() {
    var cells = new NumberBuffer(table.lines(), false);
    double[] row = new double[parsers.length];
    int rows = 0;
    int lastLine = 0;
    while (table.advance()) {
      int named = totals.nameColumn(rows);
      for (int column : spacers) {
        if (column != named && !table.text(column).isEmpty()) {
          throw table
              .lines()
              .error(
                  table.describe(column)
                      + " has no name and is empty above this line. Name it, or leave it out with --drop "
                      + (column + 1)
                      + ".");
        }
      }
      if (named >= 0 && isNoObservation(named)) {
        totals.warn(table.lines().number(), table.text(named));
      } else if (readRow(row, rows)) {
        if (named >= 0) {
          totals.note(rows, table.text(named));
        }
        cells.addAll(row);
        rows++;
        lastLine = table.lines().number();
      } else {
        skipped++;
      }
    }
    var frame = new DataFrame(columns(), cells.takeValues());
    IntStream.range(0, parsers.length).forEach(j -> parsers[j].finish(frame, j));
    totals.removeFrom(frame, lastLine);
    if (frame.rows() == 0) {
      throw skipped == 0
          ? table.noData()
          : table
              .lines()
              .fileError(
                  "every row has a missing value. Leave out the columns at fault with --drop COLUMNS.");
    }
    IntStream.range(0, parsers.length - 1)
        .filter(j -> frame.column(j).isCategory())
        .forEach(j -> checkText(frame, j));
    return frame;
  }

  /** A row called Total that has gaps, or its name among numbers, needs no other proof. */
  private boolean isNoObservation(int named) {
    String name = table.text(named);
    return TotalRows.isExact(name)
        && Arrays.stream(parsers).noneMatch(parser -> parser.hasLevel(name))
        && Arrays.stream(parsers)
            .anyMatch(
                parser ->
                    parser.column == named
                        ? parser.holdsNumbers()
                        : table.text(parser.column).isEmpty());
  }

  /** Returns false for a row that is to be skipped. */
  private boolean readRow(double[] row, int index) {
    for (int j = 0; j < row.length; j++) {
      row[j] = parsers[j].read(index);
      if (Double.isNaN(row[j])) {
        int column = parsers[j].column;
        if (!options.skipIncomplete()) {
          throw table.badCell(
              column,
              j == row.length - 1
                  ? "Fill it in, or pass over such rows with --skip-incomplete."
                  : "Fill it in, pass over such rows with --skip-incomplete, or leave the column out with --drop "
                      + (column + 1)
                      + ".");
        }
        Arrays.stream(parsers, 0, j).forEach(parser -> parser.discard(index));
        return false;
      }
    }
    return true;
  }

  private void checkText(DataFrame frame, int index) {
    DataFrame.Column column = frame.column(index);
    int first = (int) frame.get(0, index);
    boolean unique = frame.counts(index)[first] == 1;
    if (!column.declared()) {
      Categories.convertLogical(frame, index);
    }
    if (!frame.column(index).isCategory()) {
      return;
    }
    Categories.check(frame, index, table.lines());
    if (unique && table.names().isEmpty() && options.dialect().header.isEmpty()) {
      throw table
          .lines()
          .errorAt(
              table.firstLine(),
              Lines.quoted(column.levels().get(first))
                  + " is in no other row, so this line may be the header. Say --header yes or --header no.");
    }
  }

  private Labels labels(DataFrame frame) {
    int index = parsers.length - 1;
    ColumnParser parser = parsers[index];
    var labels = new Labels(table.lines(), parser.describe());
    for (int row = 0; row < frame.rows(); row++) {
      double value = frame.get(row, index);
      if (parser.levels.isEmpty()) {
        labels.add(value);
      } else {
        labels.add(parser.levels.get((int) value), parser.levelLines.get((int) value));
      }
    }
    return labels;
  }

  private List<DataFrame.Column> columns() {
    List<DataFrame.Column> columns = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (ColumnParser parser : parsers) {
      int column = parser.column;
      String name = table.names().isEmpty() ? "" : table.names().get(column);
      name = name.isEmpty() ? "x" + (columns.size() + 1) : name.replaceAll("\\s+", " ");
      columns.add(
          new DataFrame.Column(
              seen.add(name) ? name : name + " (column " + (column + 1) + ")",
              column + 1,
              List.copyOf(parser.levels),
              categorical[column]));
    }
    return columns;
  }
}
