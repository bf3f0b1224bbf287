package org.dcadmm.problems.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.dcadmm.core.FitStatistics;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.problems.internal.fit.Covariance;
import org.dcadmm.problems.internal.fit.FitSums;
import org.dcadmm.problems.internal.formula.Design;
import org.dcadmm.problems.internal.readers.OptionNames;

/** Estimates with standard errors from the inverse Hessian, and the warnings that go with them. */
final class WaldEstimates implements Estimates {
  private static final double NORMAL_QUANTILE = 1.959963984540054;

  /**
   * Counts are overdispersed if they vary this much too much, and chance is unlikely to do that.
   */
  private static final double NOTABLE_DISPERSION = 1.2;

  private static final double UNLIKELY = 0.01;
  private static final double VANISHING = 1e-4;

  record Row(
      String name,
      double estimate,
      double standardError,
      double statistic,
      double pValue,
      double lower,
      double upper,
      boolean aliased,
      boolean diverging,
      boolean isLogarithm)
      implements Coefficient {
    @Override
    public double ratio() {
      return isLogarithm && !diverging ? Math.exp(estimate) : Double.NaN;
    }

    @Override
    public double ratioLower() {
      return isLogarithm ? Math.exp(lower) : Double.NaN;
    }

    @Override
    public double ratioUpper() {
      return isLogarithm ? Math.exp(upper) : Double.NaN;
    }
  }

  private final LinearModel model;
  private final DataSet.Fit fit;
  private final FitSums sums;
  private final double loss;
  private final long observations;
  private final int rank;
  private final boolean gaussian;
  private final List<Coefficient> coefficients;
  private final Optional<double[][]> unscaled;

  /** Returns whether a result has a table. */
  static boolean exist(Result result, DataSet.Fit fit) {
    return result.status() == Status.SOLVED
        && fit.hasLikelihood()
        && result.fitStatistics().flatMap(FitStatistics::variances).isPresent();
  }

  WaldEstimates(Result result, LinearModel model, FitSums sums) {
    FitStatistics solver = result.fitStatistics().orElseThrow();
    this.model = model;
    fit = model.fit();
    this.sums = sums;
    loss = result.objective();
    gaussian = fit.loss() == Loss.SQUARES;
    observations =
        Double.isNaN(sums.observations) ? solver.samples() : Math.round(sums.observations);
    unscaled = fit.robust() ? sums.sandwich : sums.covariance.map(Covariance::inverse);

    // The solver tells aliased columns reliably only in a loss that is a sum over rows.
    Optional<Covariance> own = sums.covariance.filter(any -> fit.loss() == Loss.COX);
    double[] x = own.map(found -> found.withoutAliased(result.x())).orElse(result.x());
    List<Integer> aliased =
        own.map(found -> IntStream.range(0, x.length).filter(found::isAliased).boxed().toList())
            .orElse(solver.aliased());
    rank = x.length - aliased.size();
    double[] variances = solver.variances().orElseThrow();
    boolean separated = !solver.diverging().isEmpty() || !sums.flattened.isEmpty();
    for (int j = 0; j < x.length && (fit.robust() || fit.loss() == Loss.COX); j++) {
      double variance = unscaled.isEmpty() || isLost(j) ? Double.NaN : unscaled.get()[j][j];
      // Separated rows have no residuals, so a sandwich of them alone would look precise.
      variances[j] =
          separated && variance < VANISHING * variances[j] && fit.robust() ? Double.NaN : variance;
    }
    List<String> names = result.names();
    double quantile = quantile();
    List<Coefficient> rows = new ArrayList<>();
    for (int j = 0; j < x.length; j++) {
      boolean isAliased = aliased.contains(j);
      boolean diverging =
          !isAliased && (solver.diverging().contains(j) || sums.flattened.contains(j));
      double error = isAliased || diverging ? Double.NaN : Math.sqrt(scale() * variances[j]);
      rows.add(
          new Row(
              names.get(j),
              isAliased ? Double.NaN : x[j],
              error,
              x[j] / error,
              tails(x[j] / error),
              x[j] - quantile * error,
              x[j] + quantile * error,
              isAliased,
              diverging,
              !gaussian));
    }
    coefficients = List.copyOf(rows);
  }

  private boolean isLost(int j) {
    return sums.covariance.filter(found -> found.isAliased(j)).isPresent();
  }

  private double scale() {
    return fit.robust() && degreesOfFreedom() > 0 ? 1 : dispersion();
  }

  private double quantile() {
    return gaussian && degreesOfFreedom() > 0
        ? new TDistribution(null, (double) degreesOfFreedom(), 1e-12)
            .inverseCumulativeProbability(0.975)
        : NORMAL_QUANTILE;
  }

  /** One less the distribution function would round a small probability to 0. */
  private double tails(double statistic) {
    if (Double.isNaN(statistic)) {
      return statistic;
    }
    double freedom = (double) degreesOfFreedom();
    return gaussian
        ? Beta.regularizedBeta(freedom / (freedom + statistic * statistic), freedom / 2, 0.5)
        : Erf.erfc(Math.abs(statistic) / Math.sqrt(2));
  }

  @Override
  public List<Coefficient> coefficients() {
    return coefficients;
  }

  @Override
  public String statistic() {
    return gaussian ? "t" : "z";
  }

  @Override
  public long observations() {
    return observations;
  }

  @Override
  public long degreesOfFreedom() {
    return observations - rank;
  }

  @Override
  public double deviance() {
    return deviance(loss);
  }

  private double deviance(double least) {
    return fit.loss() == Loss.COX ? 2 * least : Math.max(0, 2 * (least - sums.saturatedLoss));
  }

  @Override
  public double dispersion() {
    return gaussian ? perDegreeOfFreedom(deviance()) : 1;
  }

  private double perDegreeOfFreedom(double sum) {
    return degreesOfFreedom() > 0 ? sum / degreesOfFreedom() : Double.NaN;
  }

  @Override
  public double pearsonDispersion() {
    return perDegreeOfFreedom(sums.pearson);
  }

  @Override
  public double nullDeviance() {
    return deviance(sums.nullLoss);
  }

  @Override
  public double logLikelihood() {
    return gaussian
        ? (sums.constant - observations * (1 + Math.log(2 * Math.PI * deviance() / observations)))
            / 2
        : sums.constant - loss;
  }

  @Override
  public double aic() {
    return 2 * (rank + (gaussian ? 1 : 0) - logLikelihood());
  }

  @Override
  public boolean robust() {
    return fit.robust();
  }

  @Override
  public OptionalLong skippedRows() {
    return count(sums.skippedRows);
  }

  @Override
  public OptionalLong events() {
    return count(sums.events);
  }

  private static OptionalLong count(double sum) {
    return Double.isNaN(sum) ? OptionalLong.empty() : OptionalLong.of(Math.round(sum));
  }

  @Override
  public Optional<double[][]> covariance() {
    return unscaled.map(
        matrix -> {
          double[][] scaled = new double[matrix.length][matrix.length];
          for (int i = 0; i < matrix.length; i++) {
            for (int j = i; j < matrix.length; j++) {
              scaled[i][j] = hasError(i) && hasError(j) ? scale() * matrix[i][j] : Double.NaN;
              scaled[j][i] = scaled[i][j];
            }
          }
          return scaled;
        });
  }

  private boolean hasError(int j) {
    return !Double.isNaN(coefficients.get(j).standardError()) && !isLost(j);
  }

  @Override
  public List<String> warnings() {
    List<String> warnings =
        warnings(
            model,
            coefficients.stream().filter(Coefficient::diverging).map(Coefficient::name).toList(),
            coefficients.stream().filter(Coefficient::aliased).map(Coefficient::name).toList());
    if (!fit.robust()
        && pearsonDispersion() > NOTABLE_DISPERSION
        && Gamma.regularizedGammaQ(degreesOfFreedom() / 2.0, sums.pearson / 2) < UNLIKELY) {
      warnings.add(
          OptionNames.explained(
              String.format(
                  Locale.ROOT,
                  "Overdispersion: the counts vary %.1f times as much as the model allows, so the standard errors are too small. Use --robust.",
                  pearsonDispersion())));
    }
    return List.copyOf(warnings);
  }

  /** Returns the warnings that the result alone shows. */
  static List<String> warnings(Result result, LinearModel model) {
    List<String> names = result.names();
    return result
        .fitStatistics()
        .map(
            solver ->
                List.copyOf(
                    warnings(
                        model,
                        solver.diverging().stream().map(names::get).toList(),
                        solver.aliased().stream().map(names::get).toList())))
        .orElse(List.of());
  }

  private static List<String> warnings(
      LinearModel model, List<String> diverging, List<String> aliased) {
    Loss loss = model.fit().loss();
    String how = model.formula().isPresent() ? " of the formula." : " with --drop.";
    List<String> warnings = new ArrayList<>();
    if (!diverging.isEmpty()) {
      warnings.add(
          "Separation: "
              + switch (loss) {
                case POISSON -> "some rows with a count of 0 can be told from all others";
                case COX -> "some rows have no event while the others are at risk";
                default -> "the class of some or all rows can be told without error";
              }
              + ", so there is no finite estimate of "
              + Design.listed(diverging)
              + ". The values given are where the run stopped. Add a penalty with --l2, merge rare categories, or leave columns out"
              + how);
    }
    if (!aliased.isEmpty()) {
      warnings.add(
          "Aliased columns: there is no estimate of "
              + Design.listed(aliased)
              + (loss == Loss.COX
                  ? ", since other columns and the baselines of the sites and strata add up to the same"
                  : ", since other columns add up to the same")
              + ". The fit is that of the others; leave what is redundant out"
              + how);
    }
    warnings.replaceAll(OptionNames::explained);
    return warnings;
  }
}
