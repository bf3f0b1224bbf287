package org.dcadmm.problems.io;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.internal.data.LabelledRows;
import org.dcadmm.problems.internal.data.Responses;
import org.dcadmm.problems.internal.data.SiteDescription;
import org.dcadmm.problems.internal.data.Survival;
import org.dcadmm.problems.internal.fit.CommonClasses;
import org.dcadmm.problems.internal.fit.CommonColumns;
import org.dcadmm.problems.internal.fit.FitSums;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.formula.Formula;
import org.dcadmm.problems.internal.formula.ModelColumn;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.readers.ReaderAccess;
import org.dcadmm.problems.internal.text.Lines;
import org.dcadmm.problems.internal.text.Words;

/**
 * A linear model apart from its rows: its columns, categories, classes and loss. Immutable.
 *
 * <pre>{@code
 * List<Site> sites = Site.readAll(files, DataSet.Options.defaults().withLabel("relapse"));
 * LinearModel model = LinearModel.of(sites, DataSet.Fit.of(Loss.LOGISTIC).withIntercept(true));
 * Result result = Solver.create().solve(model.problem(sites), Network.complete(sites.size()));
 * Estimates table = model.estimates(result, sites).orElseThrow();
 * }</pre>
 */
public final class LinearModel {
  static {
    ReaderAccess.register(new Access());
  }

  private final Design design;
  private final List<String> classes;
  private final boolean shares;
  private final DataSet.Fit fit;
  private final Optional<String> offset;

  LinearModel(
      Design design,
      List<String> classes,
      boolean shares,
      DataSet.Fit fit,
      Optional<String> offset) {
    this.shares = shares;
    this.design = design;
    this.classes = List.copyOf(classes);
    this.fit = fit;
    this.offset = offset;
  }

  /**
   * Derives the model of some sites. The same sites in the same order give the same model.
   *
   * @throws InvalidInputException if the sites' columns or classes do not match, naming the site
   */
  public static LinearModel of(List<Site> sites, DataSet.Fit fit) {
    LinearModel model = derived(descriptions(sites), fit);
    if (fit.loss() == Loss.COX) {
      Survival.requireEvents(sites.stream().map(site -> site.rows.responses()).toList());
    }
    return model;
  }

  /**
   * Derives the same model from each site's {@link Site#description}, where the sites are apart.
   */
  public static LinearModel fromDescriptions(List<byte[]> descriptions, DataSet.Fit fit) {
    return derived(descriptions.stream().map(SiteDescription::fromBytes).toList(), fit);
  }

  private static List<SiteDescription> descriptions(List<Site> sites) {
    return sites.stream().map(site -> site.rows.description()).toList();
  }

  private static LinearModel derived(List<SiteDescription> sites, DataSet.Fit asked) {
    Design design = CommonColumns.of(sites).codedFor(asked);
    DataSet.Fit fit = asked.settledBy(design);
    boolean shares = CommonClasses.areShares(sites, fit.loss());
    return new LinearModel(
        design,
        shares ? Responses.FAILURE_AND_SUCCESS : CommonClasses.of(sites, fit.loss()),
        shares,
        fit,
        Optional.of(sites.get(0).offset.name()).filter(name -> !name.isEmpty()));
  }

  /** Returns a model from its parts, as when it was stored. */
  static LinearModel of(
      Design design, List<String> classes, DataSet.Fit fit, Optional<String> offset) {
    if (!classes.isEmpty() && classes.size() != 2) {
      throw new InvalidInputException(
          "A model cannot have " + classes.size() + " classes. Give two, or none.");
    }
    return new LinearModel(design, classes, false, fit.settledBy(design), offset);
  }

  /**
   * Returns the logistic loss if there are two labels over all sites, and squares otherwise. It
   * logs a warning if they look like several classes.
   */
  public static Loss defaultLoss(List<Site> sites) {
    return CommonClasses.defaultLoss(descriptions(sites));
  }

  /** Returns the columns that give the variables, in their order. */
  List<ModelColumn> columns() {
    return design.terms();
  }

  /** Returns the class that counts as −1 and the one that counts as +1, if there are such. */
  public List<String> classes() {
    return classes;
  }

  /** Returns the loss and the penalties. */
  public DataSet.Fit fit() {
    return fit;
  }

  /** Returns the formula, if any, with the columns in the place of a dot. */
  public Optional<String> formula() {
    return design.formula().map(Formula::toString);
  }

  List<String> featureNames() {
    return design.names();
  }

  /** Returns whether the labels are counts, which can vary more than the model allows. */
  private boolean hasCounts() {
    return shares || fit.loss() == Loss.POISSON;
  }

  /**
   * Returns the column of offsets: its name or, in a table without a header, its position. Under a
   * formula it is the sum of its offsets.
   */
  public Optional<String> offset() {
    return offset;
  }

  /** Returns a site's rows with this model's columns, and any classes as −1 and +1. */
  DataSet encode(Site site) {
    boolean words = !site.rows.responses().classNames.isEmpty();
    boolean signed =
        (fit.loss().classifies() || words)
            && !(shares && site.rows.responses().areShares(fit.loss()));
    if (signed && !knowsClassesOf(site)) {
      throw CommonColumns.refusal(
          CommonColumns.called(site.rows.description())
              + (shares
                  ? " has labels that are neither two classes nor shares between 0 and 1. Correct them, or use --loss squares."
                  : " has labels that are not the model's classes. Derive the model from all sites."));
    }
    return new DataSet(
        new LabelledRows(
            site.rows.encoder().apply(design),
            design,
            signed ? site.rows.responses().signedBy(classes) : site.rows.responses(),
            offset,
            site.labelColumn()));
  }

  private boolean knowsClassesOf(Site site) {
    Responses own = site.rows.responses();
    return (own.classNames.isEmpty()
            ? Arrays.stream(own.distinct(3)).mapToObj(Words::written)
            : own.classNames.stream())
        .allMatch(label -> classes.stream().anyMatch(label::equalsIgnoreCase));
  }

  /** Returns the problem with an agent for each of these sites: all of them, or a host's own. */
  public Problem problem(List<Site> sites) {
    List<Agent> agents = new ArrayList<>();
    int features = design.width();
    requireVariables(features, fit);
    for (Site site : sites) {
      DataSet data = encode(site);
      try {
        agents.add(Agent.named(site.name()).minimising(data.rows.loss(fit)));
      } catch (InvalidInputException e) {
        throw new InvalidInputException("Site '" + site.name() + "': " + e.getMessage(), e);
      }
    }
    return problem(agents, features, design.names(), fit);
  }

  static void requireVariables(int features, DataSet.Fit fit) {
    if (features == 0 && !fit.intercept()) {
      throw new InvalidInputException(
          OptionNames.explained(
              "There is a label but no feature. Fit the intercept alone with --intercept, or check that columns are separated by commas, semicolons, tabs, bars or blanks."));
    }
  }

  /** Adds the penalties, as shared terms so that they count once, and the names. */
  static Problem problem(List<Agent> agents, int features, List<String> names, DataSet.Fit fit) {
    int p = features + (fit.intercept() ? 1 : 0);
    Problem problem = Problem.of(p, agents);
    if (fit.l1() > 0) {
      double[] penalties = new double[p];
      Arrays.fill(penalties, 0, features, fit.l1());
      problem = problem.minimising(Objectives.l1(penalties));
    }
    if (fit.l2() > 0) {
      Matrix.Builder penalties = Matrix.builder(p, p);
      IntStream.range(0, features).forEach(j -> penalties.add(j, j, fit.l2()));
      problem = problem.minimising(Objectives.quadratic(penalties.build(), new double[p], 0));
    }
    if (fit.intercept()) {
      String intercept = names.contains("intercept") ? "(intercept)" : "intercept";
      return problem.withNames(Stream.concat(names.stream(), Stream.of(intercept)).toList());
    }
    return names.isEmpty() ? problem : problem.withNames(names);
  }

  /**
   * Returns the table of a fit to all these sites. There is one if Newton's method solved a
   * logistic, Poisson, least-squares or Cox fit without a penalty.
   *
   * @throws InvalidInputException if the result is of a fit with another number of variables
   */
  public Optional<Estimates> estimates(Result result, List<Site> sites) {
    return estimates(result, sites, UnaryOperator.identity());
  }

  /**
   * Returns the same table where the sites are apart. Every host must call this.
   *
   * @param own the sites that are here
   * @param total adds up an array from each host, entry by entry, with the same bits for all. It is
   *     called a few times, with counts of rows and sums of the loss and its derivatives
   */
  public Optional<Estimates> estimates(
      Result result, List<Site> own, UnaryOperator<double[]> total) {
    return table(result, () -> own.stream().map(this::encode).toList(), total);
  }

  /** Returns the table of a fit to the data set that gave this model. */
  public Optional<Estimates> estimates(Result result, DataSet data) {
    return table(result, () -> List.of(data.codedFor(fit)), UnaryOperator.identity());
  }

  private Optional<Estimates> table(
      Result result, Supplier<List<DataSet>> rows, UnaryOperator<double[]> total) {
    requireOwn(result);
    if (!WaldEstimates.exist(result, fit)) {
      return Optional.empty();
    }
    List<Integer> aliased =
        fit.loss() == Loss.COX ? List.of() : result.fitStatistics().orElseThrow().aliased();
    List<LabelledRows> own = rows.get().stream().map(data -> data.rows).toList();
    var sums = new FitSums(fit, hasCounts(), result.x(), aliased, own, total);
    return Optional.of(new WaldEstimates(result, this, sums));
  }

  /**
   * Returns what the table has without the rows, given their {@link DataSet#saturatedLoss saturated
   * loss}. Only the deviance of counts or shares depends on that, and NaN leaves it unknown. The
   * covariance, the likelihood, the null deviance and robust errors are unknown, and Cox's model
   * has no such table.
   */
  public Optional<Estimates> estimates(Result result, double saturatedLoss) {
    requireOwn(result);
    return WaldEstimates.exist(result, fit) && fit.loss() != Loss.COX
        ? Optional.of(new WaldEstimates(result, this, new FitSums(hasCounts() ? saturatedLoss : 0)))
        : Optional.empty();
  }

  /**
   * Returns a sentence each on separation and on aliased columns, if the result shows them. Where
   * there is a table, {@link Estimates#warnings} has these and more.
   */
  public List<String> warnings(Result result) {
    requireOwn(result);
    return WaldEstimates.warnings(result, this);
  }

  private void requireOwn(Result result) {
    if (result.fitStatistics().isPresent() && result.x().length != variables()) {
      throw new InvalidInputException(
          "The result has %s variables, but the model has %s. Give a result of this model's problem."
              .formatted(result.x().length, variables()));
    }
  }

  int variables() {
    return design.width() + (fit.intercept() ? 1 : 0);
  }

  /**
   * Applies coefficients to the rows of a {@link Format#CSV} or {@link Format#LIBSVM} file.
   *
   * @param options how the table is written, and whether incomplete rows are allowed. The label,
   *     weights and dropped columns serve only to find the features in a table without a header
   * @param kept columns whose text each prediction carries, such as an identifier
   */
  public List<Prediction> predict(
      double[] x, Path file, Format format, DataSet.Options options, List<String> kept) {
    options.requireNoSheet(file);
    return switch (format) {
      case LIBSVM -> new Predictor(this, design, x).onLibsvm(file, options, kept);
      case CSV -> new Predictor(this, design, x).onTable(Lines.opener(file), options, kept);
      default -> throw DataSet.noDataSet(file, format);
    };
  }

  /** Does the same for UTF-8 text in memory, which messages call {@code source}. */
  List<Prediction> predict(
      double[] x, String source, byte[] table, DataSet.Options options, List<String> kept) {
    return new Predictor(this, design, x).onTable(Lines.opener(source, table), options, kept);
  }

  /** What a model predicts for one row. The numbers are NaN for an incomplete row. */
  public sealed interface Prediction permits Predictor.Row {
    /** Returns the text of the columns that were to be kept. */
    List<String> kept();

    /** Returns the linear predictor, with its intercept and offset. */
    double linearPredictor();

    /**
     * Returns the probability of the second class for the logistic loss, the expected count for
     * Poisson, the hazard relative to a row of zeros for Cox, and otherwise the linear predictor.
     */
    double mean();

    /** Returns the predicted class, if the loss has classes. */
    Optional<String> label();
  }
}
