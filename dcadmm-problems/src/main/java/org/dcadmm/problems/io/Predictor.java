package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.data.ColumnRoles;
import org.dcadmm.problems.internal.data.LibsvmReader;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.formula.FormulaValues;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.table.Categories;
import org.dcadmm.problems.internal.table.ColumnParser;
import org.dcadmm.problems.internal.table.ColumnParser.Role;
import org.dcadmm.problems.internal.table.ColumnSelector;
import org.dcadmm.problems.internal.table.DataFrame;
import org.dcadmm.problems.internal.table.DecimalMarks;
import org.dcadmm.problems.internal.table.IncompleteRows;
import org.dcadmm.problems.internal.table.TableCursor;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.NumberBuffer;
import org.dcadmm.problems.internal.text.Words;
import org.dcadmm.problems.io.LinearModel.Prediction;

/** Applies a model to new rows. Every row gets a prediction, so none is taken for a total. */
final class Predictor {
  record Row(List<String> kept, double linearPredictor, double mean, Optional<String> label)
      implements Prediction {}

  private final LinearModel model;
  private final Design design;
  private final double[] x;

  Predictor(LinearModel model, Design design, double[] x) {
    int variables = model.variables();
    if (x.length != variables || !Arrays.stream(x).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "The model has " + variables + " variables. Give one finite coefficient for each.");
    }
    this.model = model;
    this.design = design;
    this.x = x;
  }

  List<Prediction> onLibsvm(Path file, DataSet.Options options, List<String> kept) {
    if (!kept.isEmpty() || options.skipIncomplete() || model.offset().isPresent()) {
      throw new InvalidInputException(
          OptionNames.explained(
              file
                  + " is a LIBSVM file, which cannot give an offset or take --keep or --skip-incomplete. Give a table, or leave the option out."));
    }
    Matrix features =
        LibsvmReader.readSite("new", file, DataSet.Options.defaults()).encoder().apply(design);
    return IntStream.range(0, features.rows())
        .mapToObj(r -> prediction(List.of(), features.rowTimes(r, x)))
        .toList();
  }

  List<Prediction> onTable(Lines.Opener text, DataSet.Options options, List<String> kept) {
    List<String> names =
        Stream.concat(design.terms().stream().map(ModelColumn::name), kept.stream()).toList();
    try (var table = new TableCursor(text, options.parsed().dialect().header(), names)) {
      if (table.width() == 0) {
        throw table.noData();
      }
      if (!table.names().isEmpty() || options.parsed().dialect().header().isPresent()) {
        return read(table, options, kept);
      }
      if (design.isNumbered()) {
        table.refuseDoubtfulHeader();
        return read(table, options, kept);
      }
    }
    // Named columns need a header, and a few rows of text may not show that there is one.
    return onTable(text, options.withHeader(true), kept);
  }

  private List<Prediction> read(TableCursor table, DataSet.Options options, List<String> kept) {
    var selector = new ColumnSelector(table);
    int[] copied = kept.stream().mapToInt(column -> selector.find(column, "--keep")).toArray();
    List<ModelColumn> wanted = new ArrayList<>(design.terms());
    model
        .offset()
        .filter(any -> design.formula().isEmpty())
        .ifPresent(name -> wanted.add(ModelColumn.numeric(name)));
    int[] sources =
        table.names().isEmpty()
            ? byPosition(table, options)
            : design.formula().isPresent()
                ? wanted.stream()
                    .mapToInt(column -> selector.findInFormula(column.name()))
                    .toArray()
                : byName(table, wanted);
    Set<String> factors = design.formula().map(Formula::factorColumns).orElse(Set.of());
    if (!table.beginsWithNumbers(0)) {
      table.allowTextInFirstColumn();
    }
    var marks =
        new DecimalMarks(
            table.lines(), table.delimiter(), options.parsed().dialect().decimalComma());
    ColumnParser[] parsers = new ColumnParser[sources.length];
    for (int j = 0; j < parsers.length; j++) {
      Role role =
          wanted.get(j).levels().isEmpty()
              ? Role.FEATURE
              : factors.contains(wanted.get(j).name()) ? Role.FACTOR : Role.CATEGORY;
      parsers[j] = new ColumnParser(table, sources[j], role, marks, options.parsed().dialect());
      parsers[j].expect(wanted.get(j).levels());
    }

    List<List<String>> texts = new ArrayList<>();
    var complete = new BitSet();
    var cells = new NumberBuffer(table.lines(), false);
    double[] row = new double[parsers.length];
    var incomplete = new IncompleteRows();
    int rows = 0;
    while (table.advance()) {
      table.lines().reserve(100L * (1 + copied.length));
      if (readRow(table, parsers, row, rows, options.skipIncomplete())) {
        complete.set(texts.size());
        cells.addAll(row);
        rows++;
      } else {
        incomplete.add(parsers);
      }
      texts.add(Arrays.stream(copied).mapToObj(table::text).toList());
    }
    if (texts.isEmpty()) {
      throw table.noData();
    }
    incomplete.report(table.lines(), "without a prediction", rows);
    double[] sums =
        parsers.length == 0 || rows == 0
            ? new double[rows]
            : sums(table, parsers, wanted, cells.takeValues());
    List<Prediction> predictions = new ArrayList<>();
    for (int r = 0, next = 0; r < texts.size(); r++) {
      predictions.add(prediction(texts.get(r), complete.get(r) ? sums[next++] : Double.NaN));
    }
    return predictions;
  }

  private static boolean readRow(
      TableCursor table, ColumnParser[] parsers, double[] row, int index, boolean mayLack) {
    int gap = ColumnParser.readRow(parsers, row, index);
    if (gap >= 0 && !mayLack) {
      throw table.badCell(
          parsers[gap].column,
          "Fill it in, or leave such rows without a prediction with --skip-incomplete.");
    }
    return gap < 0;
  }

  /** Returns aᵀx and the offset of each complete row. */
  private double[] sums(
      TableCursor table, ColumnParser[] parsers, List<ModelColumn> wanted, double[] cells) {
    var frame =
        new DataFrame(
            IntStream.range(0, parsers.length)
                .mapToObj(j -> parsers[j].asColumn(wanted.get(j).name()))
                .toList(),
            cells);
    for (int j = 0; j < parsers.length; j++) {
      parsers[j].finish(frame, j);
      if (wanted.get(j).levels().isEmpty() && frame.column(j).isCategory()) {
        Categories.convertLogical(frame, j);
      }
      ModelColumn found = Design.describe(frame, j);
      boolean isOffset = j == design.terms().size();
      if (isOffset ? frame.column(j).isCategory() : !found.agreesWith(wanted.get(j))) {
        throw table
            .lines()
            .fileError(
                "%s holds %s, but held %s in the fit. Write it as it was."
                    .formatted(
                        frame.column(j).describe(), found.content(), wanted.get(j).content()));
      }
    }
    Matrix features = design.encode(frame, table.lines()::fileError);
    double[] sums = new double[frame.rows()];
    double[] offsets =
        design
            .formula()
            .map(new FormulaValues(frame, table.lines()::fileError)::offset)
            .orElse(new double[sums.length]);
    if (parsers.length > design.terms().size()) {
      Arrays.setAll(offsets, r -> frame.get(r, parsers.length - 1));
    }
    Arrays.setAll(sums, r -> features.rowTimes(r, x) + offsets[r]);
    return sums;
  }

  private static int[] byName(TableCursor table, List<ModelColumn> wanted) {
    List<String> names = table.names().stream().map(Words::normalised).toList();
    int[] sources = new int[wanted.size()];
    for (int j = 0; j < sources.length; j++) {
      String name = Words.normalised(wanted.get(j).name());
      sources[j] = names.indexOf(name);
      if (sources[j] < 0) {
        throw table
            .lines()
            .fileError(
                "there is no column %s, which the model needs. Add it, or correct the header: it has %s."
                    .formatted(Lines.quoted(name), Design.listed(names)));
      }
      if (names.lastIndexOf(name) != sources[j]) {
        throw table
            .lines()
            .fileError("two columns are named " + Lines.quoted(name) + ". Rename or remove one.");
      }
    }
    return sources;
  }

  /** The table has either the features alone, or all the columns that the fitted one had. */
  private int[] byPosition(TableCursor table, DataSet.Options options) {
    int features = design.terms().size();
    if (!design.isNumbered()) {
      throw table
          .lines()
          .fileError("there is no header, so the model's columns cannot be found. Add one.");
    }
    if (table.width() == features && model.offset().isEmpty()) {
      return IntStream.range(0, features).toArray();
    }
    var roles =
        new ColumnRoles(
            table, model.offset().map(options::withOffset).orElse(options).parsed(), false);
    if (roles.features.length != features) {
      throw table
          .lines()
          .fileError(
              "there are %s columns and no header, and the model has %s features. Give the columns of the fitted table, with or without all that are not features."
                  .formatted(table.width(), features));
    }
    return IntStream.concat(Arrays.stream(roles.features), roles.offset.stream()).toArray();
  }

  private Prediction prediction(List<String> kept, double sum) {
    double linear = sum + (model.fit().intercept() ? x[x.length - 1] : 0);
    Loss loss = model.fit().loss();
    double mean =
        switch (loss) {
          case LOGISTIC -> 1 / (1 + Math.exp(-linear));
          case POISSON, COX -> Math.exp(linear);
          case SQUARES, HUBER, HINGE -> linear;
        };
    List<String> classes = model.classes().isEmpty() ? List.of("-1", "1") : model.classes();
    return new Row(
        kept,
        linear,
        mean,
        loss.classifies() && !Double.isNaN(linear)
            ? Optional.of(classes.get(linear > 0 ? 1 : 0))
            : Optional.empty());
  }
}
