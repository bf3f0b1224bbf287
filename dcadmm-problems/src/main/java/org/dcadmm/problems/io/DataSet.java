package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Problem;
import org.dcadmm.problems.internal.data.CsvDataReader;
import org.dcadmm.problems.internal.data.LabelledRows;
import org.dcadmm.problems.internal.data.LibsvmReader;
import org.dcadmm.problems.internal.data.Responses;
import org.dcadmm.problems.internal.data.SiteDescription;
import org.dcadmm.problems.internal.data.Survival;
import org.dcadmm.problems.internal.data.TableOptions;
import org.dcadmm.problems.internal.fit.CommonClasses;
import org.dcadmm.problems.internal.fit.CommonColumns;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.formula.FormulaParser;
import org.dcadmm.problems.internal.partition.Dealing;
import org.dcadmm.problems.internal.table.Dialect;
import org.dcadmm.problems.internal.table.Layouts;
import org.dcadmm.problems.internal.text.Lines;

/**
 * Rows of features, each with a label, to which a linear model is fitted. Immutable.
 *
 * <pre>{@code
 * DataSet data = DataSet.read(Path.of("heart.csv"));
 * Problem problem = data.deal(10, DataSet.Fit.of(data.defaultLoss()).withL1(0.5));
 * }</pre>
 */
public final class DataSet {
  final LabelledRows rows;
  private final Matrix features;
  private final Design design;
  private final Responses responses;

  DataSet(LabelledRows rows) {
    this.rows = rows;
    features = rows.features();
    design = rows.design();
    responses = rows.responses();
  }

  /** Returns a data set with one finite label for each row of features. */
  public static DataSet of(Matrix features, double[] labels) {
    if (labels.length != features.rows() || !Arrays.stream(labels).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "Give one finite label for each of the " + features.rows() + " rows.");
    }
    return new DataSet(
        new LabelledRows(
            features,
            new Design(List.of()),
            new Responses(labels.clone(), List.of(), 0, null, null),
            Optional.empty(),
            Optional.empty()));
  }

  /** Reads a LIBSVM file, or a table whose last column holds the labels. */
  public static DataSet read(Path file) {
    return read(file, Format.detect(file), Options.defaults());
  }

  /** Reads a file as {@link Format#LIBSVM} or {@link Format#CSV}. */
  public static DataSet read(Path file, Format format, Options options) {
    options.requireNoSheet(file);
    return switch (format) {
      case LIBSVM -> new DataSet(LibsvmReader.read(file, options));
      case CSV -> new DataSet(CsvDataReader.read(Lines.opener(file), options.parsed()));
      default -> throw noDataSet(file, format);
    };
  }

  static InvalidInputException noDataSet(Path file, Format format) {
    return new InvalidInputException(
        file + " is in " + format + " format, which holds no data set. Give a LIBSVM or CSV file.");
  }

  /** Reads a table from UTF-8 text in memory, under the name that messages are to give it. */
  static DataSet parse(String name, byte[] table, Options options) {
    return new DataSet(CsvDataReader.read(Lines.opener(name, table), options.parsed()));
  }

  /** Returns a copy of the numbers that multiply the rows' losses, if the file gives any. */
  public Optional<double[]> weights() {
    return Optional.ofNullable(responses.weights).map(double[]::clone);
  }

  /** Returns a copy of the numbers that are added to the rows' predictors, if there are any. */
  public Optional<double[]> offset() {
    return Optional.ofNullable(responses.offset).map(double[]::clone);
  }

  /** Returns the features, one row for each sample. */
  public Matrix features() {
    return features;
  }

  /** Returns a copy of the labels: numbers as they were written, named classes as −1 and +1. */
  public double[] labels() {
    return responses.labels.clone();
  }

  /**
   * Returns the features' names: those of the header, or x1, x2 and so on. The indicator of a
   * category's level is named like {@code ward=day}.
   */
  public List<String> names() {
    return fullDesign().names();
  }

  private Design fullDesign() {
    return design.terms().isEmpty() && design.formula().isEmpty()
        ? Design.numbered(1, features.columns())
        : design;
  }

  /**
   * Returns the class that counts as −1 and the one that counts as +1; none unless there are two.
   */
  public List<String> classes() {
    return responses.classes();
  }

  /** Returns how many rows were passed over for a missing value. */
  public int skippedRows() {
    return responses.skippedRows;
  }

  /**
   * Returns the logistic loss if there are two labels, and squares otherwise. It logs a warning if
   * they look like several classes. Under a formula, {@code Surv} gives Cox's loss, and {@code
   * cbind} or weighted shares the logistic one.
   */
  public Loss defaultLoss() {
    Optional<Loss> stated = design.formula().flatMap(Formula::loss);
    if (stated.isPresent() || (design.formula().isPresent() && responses.lookLikeShares())) {
      return stated.orElse(Loss.LOGISTIC);
    }
    CommonClasses.warnOfSeveral(List.of(SiteDescription.Classes.of(responses)));
    return classes().isEmpty() ? Loss.SQUARES : Loss.LOGISTIC;
  }

  /** Returns the loss of a model that meets every label, from which the deviance is measured. */
  public double saturatedLoss(Loss loss) {
    return responses.saturatedLoss(loss);
  }

  /** Returns the model that {@link #deal} fits, for its table of estimates and its predictions. */
  public LinearModel model(Fit fit) {
    boolean shares = responses.areShares(fit.loss());
    return new LinearModel(
        fullDesign().codedFor(fit),
        shares ? Responses.FAILURE_AND_SUCCESS : fit.loss().classifies() ? classes() : List.of(),
        shares,
        fit.settledBy(design),
        rows.offsetColumn());
  }

  /** Returns these rows with the columns that a fit has. */
  DataSet codedFor(Fit fit) {
    Design coded = design.codedFor(fit);
    return coded.keepsReference() && !design.keepsReference()
        ? new DataSet(
            new LabelledRows(
                coded.withReference(features),
                coded,
                responses,
                rows.offsetColumn(),
                rows.labelColumn()))
        : this;
  }

  boolean hasShares(Loss loss) {
    return responses.areShares(loss);
  }

  /**
   * Deals the rows in contiguous blocks to agents named agent-1, agent-2 and so on; an agent may
   * get none. The penalties are shared terms, so they count once. Without an intercept the first
   * category gains an indicator for its first level, so take the variables' names from the problem.
   * Cox's model is dealt in whole strata.
   */
  public Problem deal(int agents, Fit fit) {
    return codedFor(fit).dealAsCoded(agents, fit.settledBy(design));
  }

  private Problem dealAsCoded(int agents, Fit fit) {
    double[] targets = rows.targets(fit.loss());
    LinearModel.requireVariables(features.columns(), fit);
    if (fit.loss() == Loss.COX) {
      Survival.requireEvents(List.of(responses));
      Matrix all = fit.intercept() ? Layouts.withOnes(features) : features;
      return LinearModel.problem(
          responses.asSurvival().deal(agents, all, responses), features.columns(), names(), fit);
    }
    return LinearModel.problem(
        Dealing.deal(
            targets.length,
            agents,
            (agent, from, to) -> {
              Matrix block = to - from == targets.length ? features : features.slice(from, to);
              return agent.minimising(responses.loss(fit, block, targets, from));
            }),
        features.columns(),
        fit.intercept() ? names() : design.names(),
        fit);
  }

  /**
   * Which columns and rows of a file to read. A column is a name or a position counted from 1. What
   * is not stated of how a table is written is worked out from it, and it is refused if it could
   * mean two things. Immutable.
   */
  public static final class Options {
    private Optional<String> label = Optional.empty();
    private Optional<String> defaultLabel = Optional.empty();
    private Optional<String> weights = Optional.empty();
    private Optional<String> offset = Optional.empty();
    private List<String> drop = List.of();
    private boolean skipIncomplete;
    private List<String> categorical = List.of();
    private Optional<Boolean> decimalComma = Optional.empty();
    private Optional<Boolean> header = Optional.empty();
    private Optional<Boolean> dayFirst = Optional.empty();
    private Optional<Boolean> skipTotals = Optional.empty();
    private Optional<String> sheet = Optional.empty();
    private Optional<Formula> formula = Optional.empty();

    private Options() {}

    private Options changed(Consumer<Options> change) {
      var copy = new Options();
      copy.label = label;
      copy.defaultLabel = defaultLabel;
      copy.weights = weights;
      copy.offset = offset;
      copy.drop = drop;
      copy.skipIncomplete = skipIncomplete;
      copy.categorical = categorical;
      copy.decimalComma = decimalComma;
      copy.header = header;
      copy.dayFirst = dayFirst;
      copy.skipTotals = skipTotals;
      copy.sheet = sheet;
      copy.formula = formula;
      change.accept(copy);
      return copy;
    }

    /** Returns the options that read everything, with the labels last. */
    public static Options defaults() {
      return new Options();
    }

    /**
     * Returns these options with a model in R's notation, such as {@code relapse ~ age * ward +
     * log(dose)}. It names the label and decides on the intercept, and other columns are ignored.
     *
     * @throws InvalidInputException if it is no formula
     */
    public Options withFormula(String text) {
      Formula parsed = FormulaParser.parse(text);
      return changed(copy -> copy.formula = Optional.of(parsed));
    }

    /** Returns the formula, if any. */
    public Optional<String> formula() {
      return formula.map(Formula::toString);
    }

    /** Returns these options with another column of labels. */
    public Options withLabel(String column) {
      return changed(copy -> copy.label = Optional.of(column));
    }

    /**
     * Returns these options with a column of numbers, 0 or more, that multiply the rows' losses.
     */
    public Options withWeights(String column) {
      return changed(copy -> copy.weights = Optional.of(column));
    }

    /** Returns these options with a column that is added to the rows' linear predictors. */
    public Options withOffset(String column) {
      return changed(copy -> copy.offset = Optional.of(column));
    }

    /** Returns these options with other columns to leave out. */
    public Options withDrop(List<String> columns) {
      return changed(copy -> copy.drop = List.copyOf(columns));
    }

    /** Returns these options with incomplete rows passed over, or refused. */
    public Options withSkipIncomplete(boolean skip) {
      return changed(copy -> copy.skipIncomplete = skip);
    }

    /** Returns these options with columns that are categories whatever they hold. */
    public Options withCategorical(List<String> columns) {
      return changed(copy -> copy.categorical = List.copyOf(columns));
    }

    /** States whether the decimal mark is a comma or a point. The other groups thousands. */
    public Options withDecimalComma(boolean comma) {
      return changed(copy -> copy.decimalComma = Optional.of(comma));
    }

    /** States whether the first full row names the columns. */
    public Options withHeader(boolean present) {
      return changed(copy -> copy.header = Optional.of(present));
    }

    /** States whether 01/02/2024 is in February, with the day first, or in January. */
    public Options withDayFirst(boolean first) {
      return changed(copy -> copy.dayFirst = Optional.of(first));
    }

    /** States whether rows that look like totals are passed over, or read as observations. */
    public Options withSkipTotals(boolean skip) {
      return changed(copy -> copy.skipTotals = Optional.of(skip));
    }

    /** Chooses the sheet of a workbook, which only dcadmm-io reads. */
    public Options withSheet(String name) {
      return changed(copy -> copy.sheet = Optional.of(name));
    }

    /** Takes the label that another site has, for a table that has it too. */
    Options withDefaultLabel(String column) {
      return changed(copy -> copy.defaultLabel = Optional.of(column));
    }

    /** Returns the column of weights, if any. */
    public Optional<String> weights() {
      return weights;
    }

    /** Returns the column of offsets, if any. */
    public Optional<String> offset() {
      return offset;
    }

    /** Returns the columns that are categories whatever they hold. */
    public List<String> categorical() {
      return categorical;
    }

    /** Returns the sheet that was chosen, if any. */
    public Optional<String> sheet() {
      return sheet;
    }

    TableOptions parsed() {
      var dialect = new Dialect(decimalComma, header, dayFirst, skipTotals);
      return new TableOptions(this, dialect, formula, defaultLabel);
    }

    void requireNoSheet(Path file) {
      if (sheet.isPresent()) {
        throw new InvalidInputException(
            file
                + " is read as text, which has no sheets. Leave out withSheet, or give a workbook to dcadmm-io.");
      }
    }

    /** Returns the column of labels; if empty, it is the last that has no other use. */
    public Optional<String> label() {
      return label;
    }

    /**
     * Returns the columns to leave out, where a range of positions such as {@code 2-5} also serves.
     */
    public List<String> drop() {
      return drop;
    }

    /** Returns whether a row with a missing value is passed over instead of refused. */
    public boolean skipIncomplete() {
      return skipIncomplete;
    }
  }

  /** What to minimise: the loss, plus l1·‖x‖₁ + l2/2·‖x‖². Immutable. */
  public static final class Fit {
    private final Loss loss;
    private final double l1;
    private final double l2;
    private final boolean intercept;
    private final boolean robust;

    private Fit(Loss loss, double l1, double l2, boolean intercept, boolean robust) {
      requireWeight("l1", l1);
      requireWeight("l2", l2);
      this.loss = loss;
      this.l1 = l1;
      this.l2 = l2;
      this.intercept = intercept;
      this.robust = robust;
    }

    /** Returns a fit with no penalty and no intercept. */
    public static Fit of(Loss loss) {
      return new Fit(loss, 0, 0, false, false);
    }

    /** Returns this fit with another l1 weight. */
    public Fit withL1(double weight) {
      return new Fit(loss, weight, l2, intercept, robust);
    }

    /** Returns this fit with another l2 weight. */
    public Fit withL2(double weight) {
      return new Fit(loss, l1, weight, intercept, robust);
    }

    /** Returns this fit with or without an intercept. */
    public Fit withIntercept(boolean wanted) {
      return new Fit(loss, l1, l2, wanted, robust);
    }

    /** Returns this fit with sandwich errors (HC0) in its table, or with those of the model. */
    public Fit withRobust(boolean wanted) {
      return new Fit(loss, l1, l2, intercept, wanted);
    }

    /** Returns whether the table has sandwich errors. */
    public boolean robust() {
      return robust;
    }

    /** Returns whether this is a fit by maximum likelihood, which has a table of estimates. */
    boolean hasLikelihood() {
      return loss != Loss.HUBER && loss != Loss.HINGE && l1 == 0 && l2 == 0;
    }

    /** Returns this fit with the intercept that a formula states, or refuses one that cannot be. */
    Fit settledBy(Design design) {
      if (robust && !hasLikelihood()) {
        throw CommonColumns.refusal(
            "a fit with a penalty, or with the huber or hinge loss, has no standard errors. Leave out --robust.");
      }
      return design.formula().map(model -> model.settle(this)).orElse(this);
    }

    /** Returns the loss, which is summed over all rows. */
    public Loss loss() {
      return loss;
    }

    /** Returns the weight of ‖x‖₁, 0 or more. */
    public double l1() {
      return l1;
    }

    /** Returns the weight of ½‖x‖², 0 or more. */
    public double l2() {
      return l2;
    }

    /** Returns whether a last variable, not penalised, is added to every prediction. */
    public boolean intercept() {
      return intercept;
    }

    private static void requireWeight(String name, double weight) {
      if (!Double.isFinite(weight) || weight < 0) {
        throw new InvalidInputException(
            "The " + name + " weight is " + weight + ". Give a finite number, 0 or more.");
      }
    }
  }
}
