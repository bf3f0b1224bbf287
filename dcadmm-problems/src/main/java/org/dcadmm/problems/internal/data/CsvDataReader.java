package org.dcadmm.problems.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.problems.internal.data.SiteDescription.Layout;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.formula.FormulaValues;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.readers.MissingValues;
import org.dcadmm.problems.internal.table.Categories;
import org.dcadmm.problems.internal.table.ColumnParser;
import org.dcadmm.problems.internal.table.ColumnParser.Role;
import org.dcadmm.problems.internal.table.DataFrame;
import org.dcadmm.problems.internal.table.DecimalMarks;
import org.dcadmm.problems.internal.table.Dialect;
import org.dcadmm.problems.internal.table.IncompleteRows;
import org.dcadmm.problems.internal.table.TableCursor;
import org.dcadmm.problems.internal.table.TotalRows;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberBuffer;
import org.dcadmm.problems.internal.text.Words;
import org.jspecify.annotations.Nullable;

/** Reads delimited text into a {@link DataFrame} of the features, weights, offset and label. */
public final class CsvDataReader {
  private final TableCursor table;
  private final TableOptions options;
  private final boolean amongSites;
  private final ColumnRoles roles;
  private final List<String> formulaColumns;

  /** How many of the features, from the first, the design has. */
  private final int predictors;

  private final ColumnParser[] parsers;
  private final TotalRows totals;
  private final Map<String, String> doubts = new LinkedHashMap<>();
  private final IncompleteRows incomplete = new IncompleteRows();

  /** The line of each row of the frame. */
  private int[] lines = {};

  private CsvDataReader(TableCursor table, TableOptions options, boolean amongSites) {
    if (table.width() == 0) {
      throw table.noData();
    }
    table.refuseDoubtfulHeader();
    this.table = table;
    this.options = options;
    this.amongSites = amongSites;
    roles = new ColumnRoles(table, options, amongSites);
    formulaColumns = roles.formulaColumns();
    predictors =
        roles.formula.map(model -> model.predictorColumns().size()).orElse(roles.features.length);
    Dialect dialect = options.dialect();
    var marks = new DecimalMarks(table.lines(), table.delimiter(), dialect.decimalComma());
    Set<String> factors = roles.formula.map(Formula::factorColumns).orElse(Set.of());
    int[] columns = roles.inOrder().toArray();
    parsers = new ColumnParser[columns.length];
    for (int k = 0; k < columns.length; k++) {
      Role role = roles.categorical[columns[k]] ? Role.CATEGORY : Role.FEATURE;
      if (k < formulaColumns.size() && factors.contains(formulaColumns.get(k))) {
        role = Role.FACTOR;
      } else if (k == columns.length - 1 && roles.label.isPresent()) {
        role = Role.LABEL;
      }
      parsers[k] = new ColumnParser(table, columns[k], role, marks, dialect);
    }
    totals = new TotalRows(table, dialect.skipTotals());
  }

  /** Reads a table and encodes it under its own design. */
  public static LabelledRows read(Lines.Opener text, TableOptions options) {
    try (var table = new TableCursor(text, options.dialect().header(), options.columnNames())) {
      var reader = new CsvDataReader(table, options, false);
      DataFrame frame = reader.readFrame();
      Responses responses = reader.responses(frame);
      Design design = Design.of(frame, reader.predictors).under(reader.roles.formula);
      return new LabelledRows(
          design.encode(frame, table.lines()::fileError),
          design,
          responses,
          Optional.of(reader.offset(frame).name()).filter(name -> !name.isEmpty()),
          Optional.of(reader.label(frame).name()));
    }
  }

  /** Reads a table whose design is yet to be settled with other sites. */
  public static SiteRows readSite(String name, Lines.Opener text, TableOptions options) {
    try (var table = new TableCursor(text, options.dialect().header(), options.columnNames())) {
      var reader = new CsvDataReader(table, options, true);
      ColumnRoles roles = reader.roles;
      DataFrame frame = reader.readFrame();
      Responses responses = reader.responses(frame);
      List<ModelColumn> columns = Design.of(frame, reader.predictors).terms();
      if (roles.formula.isPresent()) {
        // A term that cannot be computed is refused now, before anything is sent.
        new Design(columns, false, roles.formula).encode(frame, table.lines()::fileError);
      }
      List<ModelColumn> others =
          frame.columns().subList(reader.predictors, roles.features.length).stream()
              .map(column -> new ModelColumn(column.name(), List.of(), column.unit()))
              .toList();
      int[] lines = reader.lines;
      return new SiteRows(
          new SiteDescription(
              name,
              table.names().isEmpty() ? Layout.POSITIONAL : Layout.NAMED,
              columns,
              List.of(
                  reader.label(frame), reader.describe(frame, roles.weights), reader.offset(frame)),
              SiteDescription.Classes.of(responses),
              roles.absentDrops,
              reader.doubts,
              roles.formula.map(
                  formula ->
                      new SiteDescription.Stated(
                          formula, others, !responses.arePairs() && responses.lookLikeShares()))),
          design ->
              design.encode(
                  frame, message -> new InvalidInputException("Site '" + name + "': " + message)),
          responses,
          row -> lines[row]);
    }
  }

  private ModelColumn label(DataFrame frame) {
    ModelColumn found = describe(frame, roles.label);
    return roles
        .formula
        .map(
            formula ->
                new ModelColumn(
                    formula.label().orElse(formula.response.toString()), List.of(), found.unit()))
        .orElse(found);
  }

  private ModelColumn offset(DataFrame frame) {
    return roles
        .formula
        .flatMap(Formula::offsetText)
        .map(ModelColumn::numeric)
        .orElse(describe(frame, roles.offset));
  }

  /** Describes a column that is no feature. Without a header it is known by its position. */
  private ModelColumn describe(DataFrame frame, OptionalInt column) {
    if (column.isEmpty()) {
      return ModelColumn.numeric("");
    }
    DataFrame.Column found = frame.column(indexOf(column.getAsInt()));
    return new ModelColumn(
        table.names().isEmpty() ? String.valueOf(found.position()) : found.name(),
        List.of(),
        found.unit());
  }

  /** A formula may use the column of weights too, and then that is read twice. */
  private int indexOf(int column) {
    return roles.inOrder().boxed().toList().lastIndexOf(column);
  }

  private DataFrame readFrame() {
    var cells = new NumberBuffer(table.lines(), false);
    double[] row = new double[parsers.length];
    int rows = 0;
    int lastLine = 0;
    IntStream.Builder rowLines = IntStream.builder();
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
        rowLines.add(lastLine);
      } else {
        incomplete.add(parsers);
      }
    }
    var frame = new DataFrame(columns(), cells.takeValues());
    IntStream.range(0, parsers.length).forEach(j -> parsers[j].finish(frame, j));
    BitSet removed = totals.removeFrom(frame, lastLine);
    int[] read = rowLines.build().toArray();
    lines = IntStream.range(0, rows).filter(r -> !removed.get(r)).map(r -> read[r]).toArray();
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
    if (gap >= 0 && !options.given().skipIncomplete()) {
      int column = parsers[gap].column;
      throw table.badCell(
          column,
          gap >= roles.features.length || roles.formula.isPresent()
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
      Categories.convertLogical(frame, index, roles.formula.isPresent() ? ModelColumn.LOGICAL : "");
    }
    if (!frame.column(index).isCategory() || index >= predictors) {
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
    double[] weights = numbers(frame, roles.weights, "--weights");
    if (weights != null && !amongSites && Arrays.stream(weights).allMatch(weight -> weight == 0)) {
      throw table
          .lines()
          .fileError(
              "every weight is 0, so there is nothing to fit. Choose another column with --weights.");
    } else if (roles.formula.isEmpty()) {
      return labels(frame).with(weights, numbers(frame, roles.offset, "--offset"));
    }
    Formula formula = roles.formula.get();
    var values = new FormulaValues(frame, table.lines()::fileError);
    Responses responses =
        roles.label.isPresent()
            ? labels(frame).with(weights, values.offset(formula))
            : FormulaResponses.of(formula, values, incomplete.count(), weights);
    FormulaResponses.warnOfAbsentLevels(formula, values, table.lines()::warnOfFile);
    return responses;
  }

  private Responses labels(DataFrame frame) {
    int index = parsers.length - 1;
    ColumnParser parser = parsers[index];
    var labels = new Labels(table.lines(), parser.describe());
    if (roles.formula.isPresent() && frame.column(index).isCategory()) {
      Categories.convertLogical(frame, index);
    }
    for (int row = 0; row < frame.rows(); row++) {
      double value = frame.get(row, index);
      if (!frame.column(index).isCategory()) {
        labels.add(value);
      } else {
        labels.add(parser.levels.get((int) value), parser.levelLines.get((int) value));
      }
    }
    return labels.finish(incomplete.count(), amongSites);
  }

  private double @Nullable [] numbers(DataFrame frame, OptionalInt column, String option) {
    if (column.isEmpty()) {
      return null;
    }
    int index = indexOf(column.getAsInt());
    if (frame.column(index).isCategory()) {
      Categories.convertLogical(frame, index);
    }
    ModelColumn found = Design.describe(frame, index);
    if (!found.levels().isEmpty() || found.unit().equals(DataFrame.Column.DATE)) {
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
      name = name.isEmpty() ? "x" + (columns.size() + 1) : Words.normalised(name);
      name = columns.size() < formulaColumns.size() ? formulaColumns.get(columns.size()) : name;
      columns.add(
          parser.asColumn(
              seen.add(name) || roles.formula.isPresent()
                  ? name
                  : name + " (column " + (column + 1) + ")"));
    }
    return columns;
  }
}
