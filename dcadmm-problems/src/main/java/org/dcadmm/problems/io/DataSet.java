package org.dcadmm.problems.io;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Problem;
import org.dcadmm.problems.Objectives;
import org.jspecify.annotations.Nullable;

/**
 * Rows of features, each with a label, to which a linear model is fitted. Immutable.
 *
 * <pre>{@code
 * DataSet data = DataSet.read(Path.of("heart.csv"));
 * Problem problem = data.deal(10, DataSet.Fit.of(data.defaultLoss()).withL1(0.5));
 * }</pre>
 */
public final class DataSet {
  private final Matrix features;
  private final double[] labels;
  private final List<String> names;
  private final List<String> classNames;
  private final int skippedRows;
  private final double @Nullable [] weights;

  DataSet(
      Matrix features,
      double[] labels,
      List<String> names,
      List<String> classNames,
      int skippedRows,
      double @Nullable [] weights) {
    this.weights = weights;
    this.features = features;
    this.labels = labels;
    this.names = List.copyOf(names);
    this.classNames = List.copyOf(classNames);
    this.skippedRows = skippedRows;
  }

  /** Returns a data set with one finite label for each row of features. */
  public static DataSet of(Matrix features, double[] labels) {
    if (labels.length != features.rows() || !Arrays.stream(labels).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "Give one finite label for each of the " + features.rows() + " rows.");
    }
    return new DataSet(features, labels.clone(), List.of(), List.of(), 0, null);
  }

  /** Reads a LIBSVM file, or a table whose last column holds the labels. */
  public static DataSet read(Path file) {
    return read(file, Format.detect(file), Options.defaults());
  }

  /** Reads a file as {@link Format#LIBSVM} or {@link Format#CSV}. */
  public static DataSet read(Path file, Format format, Options options) {
    return switch (format) {
      case LIBSVM -> LibsvmReader.read(file, options);
      case CSV -> CsvDataReader.read(Lines.opener(file), options);
      default ->
          throw new InvalidInputException(
              file
                  + " is in "
                  + format
                  + " format, which holds no data set. Give a LIBSVM or CSV file.");
    };
  }

  /** Reads a table from UTF-8 text in memory, under the name that messages are to give it. */
  public static DataSet parse(String name, byte[] table, Options options) {
    return CsvDataReader.read(quiet -> new Lines(name, new Source(name, table), quiet), options);
  }

  DataSet withWeights(double[] given) {
    return new DataSet(features, labels, names, classNames, skippedRows, given);
  }

  /** Returns a copy of the numbers that multiply the rows' losses, if the file gives any. */
  public Optional<double[]> weights() {
    return Optional.ofNullable(weights).map(double[]::clone);
  }

  /** Returns the features, one row for each sample. */
  public Matrix features() {
    return features;
  }

  /** Returns a copy of the labels: numbers as they were written, named classes as −1 and +1. */
  public double[] labels() {
    return labels.clone();
  }

  /**
   * Returns the features' names: those of the header, or x1, x2 and so on. The indicator of a
   * category's level is named like {@code ward=day}.
   */
  public List<String> names() {
    return names.isEmpty()
        ? IntStream.rangeClosed(1, features.columns()).mapToObj(j -> "x" + j).toList()
        : names;
  }

  /**
   * Returns the class that counts as −1 and the one that counts as +1; none unless there are two.
   */
  public List<String> classes() {
    if (!classNames.isEmpty()) {
      return classNames;
    }
    double[] distinct = fewDistinctLabels();
    return distinct.length == 2
        ? Arrays.stream(distinct).mapToObj(DataSet::written).toList()
        : List.of();
  }

  /** Returns how many rows were passed over for a missing value. */
  public int skippedRows() {
    return skippedRows;
  }

  /** Returns the logistic loss if there are two labels, and squares otherwise. */
  public Loss defaultLoss() {
    return classes().isEmpty() ? Loss.SQUARES : Loss.LOGISTIC;
  }

  /**
   * Deals the rows in contiguous blocks to agents named agent-1, agent-2 and so on; an agent may
   * get none. The penalties are shared terms, so they count once.
   */
  public Problem deal(int agents, Fit fit) {
    double[] targets =
        fit.loss() == Loss.LOGISTIC || fit.loss() == Loss.HINGE ? signs(fit.loss()) : labels;
    int p = features.columns() + (fit.intercept() ? 1 : 0);
    if (p == 0) {
      throw new InvalidInputException(
          "There is a label but no feature. Fit the intercept alone with --intercept, or check that columns are separated by commas, semicolons, tabs, bars or blanks.");
    }
    Problem problem =
        Problem.of(
            p,
            Dealing.deal(
                labels.length,
                agents,
                (agent, from, to) -> {
                  Matrix block = to - from == labels.length ? features : features.slice(from, to);
                  return agent.minimising(
                      fit.loss()
                          .of(
                              fit.intercept() ? Layouts.withOnes(block) : block,
                              Arrays.copyOfRange(targets, from, to),
                              weights == null ? null : Arrays.copyOfRange(weights, from, to)));
                }));
    if (fit.l1() > 0) {
      double[] penalties = new double[p];
      Arrays.fill(penalties, 0, features.columns(), fit.l1());
      problem = problem.minimising(Objectives.l1(penalties));
    }
    if (fit.l2() > 0) {
      Matrix.Builder penalties = Matrix.builder(p, p);
      IntStream.range(0, features.columns()).forEach(j -> penalties.add(j, j, fit.l2()));
      problem = problem.minimising(Objectives.quadratic(penalties.build(), new double[p], 0));
    }
    if (fit.intercept()) {
      String intercept = names.contains("intercept") ? "(intercept)" : "intercept";
      return problem.withNames(Stream.concat(names().stream(), Stream.of(intercept)).toList());
    }
    return names.isEmpty() ? problem : problem.withNames(names);
  }

  private double[] signs(Loss loss) {
    double[] distinct = fewDistinctLabels();
    if (distinct.length == 2) {
      return Arrays.stream(labels).map(label -> label == distinct[0] ? -1 : 1).toArray();
    }
    if (Arrays.stream(distinct).allMatch(label -> Math.abs(label) == 1)) {
      return labels;
    }
    throw new InvalidInputException(
        "The "
            + Words.lower(loss.name())
            + " loss needs two classes, but the labels "
            + (distinct.length == 1 ? "are all " : "include ")
            + Arrays.stream(distinct).mapToObj(DataSet::written).collect(Collectors.joining(", "))
            + ". Choose another column with --label, or use --loss squares or --loss huber.");
  }

  /** Returns the first three different labels at most, in increasing order. */
  private double[] fewDistinctLabels() {
    double[] seen = {Double.NaN, Double.NaN, Double.NaN};
    int count = 0;
    for (int r = 0; r < labels.length && count < seen.length; r++) {
      if (labels[r] != seen[0] && labels[r] != seen[1]) {
        seen[count++] = labels[r];
      }
    }
    return Arrays.stream(seen, 0, count).sorted().toArray();
  }

  private static String written(double label) {
    return BigDecimal.valueOf(label).stripTrailingZeros().toPlainString();
  }

  /**
   * Which columns and rows of a file to read. A column is a name or a position counted from 1.
   * Immutable.
   */
  public static final class Options {
    private final Optional<String> label;
    private final List<String> drop;
    private final boolean skipIncomplete;
    private final List<String> categorical;
    private final Dialect dialect;

    private Options(
        Optional<String> label,
        List<String> drop,
        boolean skipIncomplete,
        List<String> categorical,
        Dialect dialect) {
      this.categorical = List.copyOf(categorical);
      this.dialect = dialect;
      this.label = label;
      this.drop = List.copyOf(drop);
      this.skipIncomplete = skipIncomplete;
    }

    /** Returns the options that read everything, with the labels last. */
    public static Options defaults() {
      return new Options(Optional.empty(), List.of(), false, List.of(), Dialect.detected());
    }

    /** Returns these options with another column of labels. */
    public Options withLabel(String column) {
      return new Options(Optional.of(column), drop, skipIncomplete, categorical, dialect);
    }

    /** Returns these options with other columns to leave out. */
    public Options withDrop(List<String> columns) {
      return new Options(label, columns, skipIncomplete, categorical, dialect);
    }

    /** Returns these options with incomplete rows passed over, or refused. */
    public Options withSkipIncomplete(boolean skip) {
      return new Options(label, drop, skip, categorical, dialect);
    }

    /** Returns these options with columns that are categories whatever they hold. */
    public Options withCategorical(List<String> columns) {
      return new Options(label, drop, skipIncomplete, columns, dialect);
    }

    /** Returns these options with a statement of how the table is written. */
    public Options withDialect(Dialect stated) {
      return new Options(label, drop, skipIncomplete, categorical, stated);
    }

    List<String> categorical() {
      return categorical;
    }

    Dialect dialect() {
      return dialect;
    }

    /** Returns the column of labels; if empty, it is the last that is not dropped. */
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

    private Fit(Loss loss, double l1, double l2, boolean intercept) {
      requireWeight("l1", l1);
      requireWeight("l2", l2);
      this.loss = loss;
      this.l1 = l1;
      this.l2 = l2;
      this.intercept = intercept;
    }

    /** Returns a fit with no penalty and no intercept. */
    public static Fit of(Loss loss) {
      return new Fit(loss, 0, 0, false);
    }

    /** Returns this fit with another l1 weight. */
    public Fit withL1(double weight) {
      return new Fit(loss, weight, l2, intercept);
    }

    /** Returns this fit with another l2 weight. */
    public Fit withL2(double weight) {
      return new Fit(loss, l1, weight, intercept);
    }

    /** Returns this fit with or without an intercept. */
    public Fit withIntercept(boolean wanted) {
      return new Fit(loss, l1, l2, wanted);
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
