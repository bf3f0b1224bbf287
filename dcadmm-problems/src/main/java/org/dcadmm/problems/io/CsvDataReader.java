package org.dcadmm.problems.io;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.readers.MissingValues;
import org.dcadmm.problems.io.ColumnParser.Role;
import org.dcadmm.problems.io.SiteDescription.Layout;
import org.jspecify.annotations.Nullable;

/** Reads delimited text into a {@link DataFrame} of the features, weights, offset and label. */
final class CsvDataReader {
  private final TableCursor table;
  private final DataSet.Options options;
  private final boolean amongSites;
  private final ColumnRoles roles;
  private final ColumnParser[] parsers;
  private final TotalRows totals;
  private final Map<String, String> doubts = new LinkedHashMap<>();
  private final IncompleteRows incomplete = new IncompleteRows();

  private CsvDataReader(TableCursor table, DataSet.Options options, boolean amongSites) {
    if (table.width() == 0) {
      throw table.noData();
    }
    table.refuseDoubtfulHeader();
    this.table = table;
    this.options = options;
    this.amongSites = amongSites;
    var chosen = new ColumnRoles(table, options, amongSites);
    roles = chosen;
    Dialect dialect = options.dialect();
    var marks = new DecimalMarks(table.lines(), table.delimiter(), dialect.decimalComma());
    parsers =
        chosen
            .inOrder()
            .mapToObj(
                j ->
                    new ColumnParser(
                        table,
                        j,
                        j == chosen.label
                            ? Role.LABEL
                            : chosen.categorical[j] ? Role.CATEGORY : Role.FEATURE,
                        marks,
                        dialect))
            .toArray(ColumnParser[]::new);
    totals = new TotalRows(table, dialect.skipTotals());
  }

  /** Reads a table and encodes it under its own design. */
  static DataSet read(Lines.Opener text, DataSet.Options options) {
    try (var table = new TableCursor(text, options.dialect().header(), options.columnNames())) {
      var reader = new CsvDataReader(table, options, false);
      DataFrame frame = reader.readFrame();
      Responses responses = reader.responses(frame);
      Design design = Design.of(frame, reader.roles.features.length);
      return new DataSet(
          design.encode(frame, table.lines()::fileError),
          design,
          responses,
          Optional.of(reader.describe(frame, reader.roles.offset).name())
              .filter(name -> !name.isEmpty()),
          Optional.of(reader.describe(frame, OptionalInt.of(reader.roles.label)).name()));
    }
  }

  /** Reads a table whose design is yet to be settled with other sites. */
  static Site readSite(String name, Lines.Opener text, DataSet.Options options) {
    try (var table = new TableCursor(text, options.dialect().header(), options.columnNames())) {
      var reader = new CsvDataReader(table, options, true);
      ColumnRoles roles = reader.roles;
      DataFrame frame = reader.readFrame();
      Responses responses = reader.responses(frame);
      return new Site(
          new SiteDescription(
              name,
              table.names().isEmpty() ? Layout.POSITIONAL : Layout.NAMED,
              Design.of(frame, roles.features.length).terms(),
              Stream.of(OptionalInt.of(roles.label), roles.weights, roles.offset)
                  .map(column -> reader.describe(frame, column))
                  .toList(),
              SiteDescription.Classes.of(responses),
              roles.absentDrops,
              reader.doubts),
          design ->
              design.encode(
                  frame, message -> new InvalidInputException("Site '" + name + "': " + message)),
          responses);
    }
  }

  /** Describes a column that is no feature. Without a header it is known by its position. */
  private LinearModel.Column describe(DataFrame frame, OptionalInt column) {
    if (column.isEmpty()) {
      return LinearModel.Column.numeric("");
    }
    DataFrame.Column found = frame.column(indexOf(column.getAsInt()));
    return new LinearModel.Column(
        table.names().isEmpty() ? String.valueOf(found.position()) : found.name(),
        List.of(),
        found.unit());
  }

  private int indexOf(int column) {
    return roles.inOrder().boxed().toList().indexOf(column);
  }

  private DataFrame readFrame() {
    var cells = new NumberBuffer(table.lines(), false);
    double[] row = new double[parsers.length];
    int rows = 0;
    int lastLine = 0;
    while (table.advance()) {
      int named = totals.nameColumn(rows);
      for (int column : roles.spacers) {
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
        totals.passOver(table.lines().number(), table.text(named));
      } else if (readRow(row, rows)) {
        if (named >= 0) {
          totals.note(rows, table.text(named));
        }
        cells.addAll(row);
        rows++;
        lastLine = table.lines().number();
      } else {
        incomplete.add(parsers);
      }
    }
    var frame = new DataFrame(columns(), cells.takeValues());
    IntStream.range(0, parsers.length).forEach(j -> parsers[j].finish(frame, j));
    totals.removeFrom(frame, lastLine);
    if (frame.rows() == 0) {
      throw incomplete.count() == 0
          ? table.noData()
          : table
              .lines()
              .fileError(
                  "every row has a missing value ("
                      + incomplete.words()
                      + "). Leave out the columns at fault with --drop COLUMNS.");
    }
    totals.report();
    incomplete.report(table.lines(), "passed over", frame.rows());
    IntStream.range(0, roles.features.length)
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
                        : table.text(parser.column).isEmpty()
                            || table.text(parser.column).equals(MissingValues.UNCALCULATED));
  }

  /** Returns false for a row that is to be skipped. */
  private boolean readRow(double[] row, int index) {
    int gap = ColumnParser.readRow(parsers, row, index);
    if (gap >= 0 && !options.skipIncomplete()) {
      int column = parsers[gap].column;
      throw table.badCell(
          column,
          gap >= roles.features.length
              ? "Fill it in, or pass over such rows with --skip-incomplete."
              : "Fill it in, pass over such rows with --skip-incomplete, or leave the column out with --drop "
                  + (column + 1)
                  + "."
                  + IncompleteRows.doubt(table.text(column)));
    }
    if (gap < 0 && roles.weights.isPresent() && row[roles.features.length] < 0) {
      throw table
          .lines()
          .error(
              table.describe(roles.weights.getAsInt())
                  + " holds a negative weight. Give 0 or more.");
    }
    return gap < 0;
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
    Categories.check(frame, index, table.lines(), amongSites)
        .ifPresent(doubt -> doubts.put(column.name(), doubt));
    if (unique && table.names().isEmpty() && options.dialect().header().isEmpty()) {
      throw table
          .lines()
          .errorAt(
              table.firstLine(),
              Lines.quoted(column.levels().get(first))
                  + " is in no other row, so this line may be the header. Say --header yes or --header no.");
    }
  }

  private Responses responses(DataFrame frame) {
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
    double[] weights = numbers(frame, roles.weights, "--weights");
    if (weights != null && !amongSites && Arrays.stream(weights).allMatch(weight -> weight == 0)) {
      throw table
          .lines()
          .fileError(
              "every weight is 0, so there is nothing to fit. Choose another column with --weights.");
    }
    return labels
        .finish(incomplete.count(), amongSites)
        .with(weights, numbers(frame, roles.offset, "--offset"));
  }

  private double @Nullable [] numbers(DataFrame frame, OptionalInt column, String option) {
    if (column.isEmpty()) {
      return null;
    }
    int index = indexOf(column.getAsInt());
    if (frame.column(index).isCategory()) {
      Categories.convertLogical(frame, index);
    }
    LinearModel.Column found = Design.describe(frame, index);
    if (!found.levels().isEmpty() || found.unit().equals(LinearModel.Column.DATE)) {
      throw table
          .lines()
          .fileError(
              "%s holds %s, but %s needs numbers. Choose another column."
                  .formatted(frame.column(index).describe(), found.content(), option));
    }
    return IntStream.range(0, frame.rows()).mapToDouble(row -> frame.get(row, index)).toArray();
  }

  private List<DataFrame.Column> columns() {
    List<DataFrame.Column> columns = new ArrayList<>();
    Set<String> seen = new HashSet<>();
    for (ColumnParser parser : parsers) {
      int column = parser.column;
      String name = table.names().isEmpty() ? "" : table.names().get(column);
      name = name.isEmpty() ? "x" + (columns.size() + 1) : Design.normalised(name);
      columns.add(parser.asColumn(seen.add(name) ? name : name + " (column " + (column + 1) + ")"));
    }
    return columns;
  }
}
