package org.dcadmm.problems.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.dcadmm.core.FitStatistics;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;

/** Estimates with standard errors from the inverse Hessian, and the warnings that go with them. */
record WaldEstimates(
    List<Coefficient> coefficients,
    String statistic,
    long observations,
    long degreesOfFreedom,
    double deviance,
    double dispersion)
    implements Estimates {
  private static final double NORMAL_QUANTILE = 1.959963984540054;

  record Row(
      String name,
      double estimate,
      double standardError,
      double statistic,
      double pValue,
      double lower,
      double upper,
      boolean aliased,
      boolean diverging)
      implements Coefficient {}

  static Optional<Estimates> of(Result result, DataSet.Fit asked, double saturatedLoss) {
    boolean likelihood = asked.loss() != Loss.HUBER && asked.loss() != Loss.HINGE;
    if (result.status() != Status.SOLVED || !likelihood || asked.l1() > 0 || asked.l2() > 0) {
      return Optional.empty();
    }
    double deviance = Math.max(0, 2 * (result.objective() - saturatedLoss));
    boolean gaussian = asked.loss() == Loss.SQUARES;
    return result
        .fitStatistics()
        .flatMap(
            fit -> fit.variances().map(unscaled -> of(result, fit, unscaled, deviance, gaussian)));
  }

  private static Estimates of(
      Result result, FitStatistics fit, double[] unscaled, double deviance, boolean gaussian) {
    double[] x = result.x();
    List<String> names = result.names();
    long freedom = fit.samples() - (x.length - fit.aliased().size());
    double dispersion = !gaussian ? 1 : freedom > 0 ? deviance / freedom : Double.NaN;
    double quantile =
        gaussian && freedom > 0
            ? new TDistribution(null, (double) freedom, 1e-12).inverseCumulativeProbability(0.975)
            : NORMAL_QUANTILE;
    List<Coefficient> rows = new ArrayList<>();
    for (int j = 0; j < x.length; j++) {
      boolean aliased = fit.aliased().contains(j);
      boolean diverging = !aliased && fit.diverging().contains(j);
      double error = aliased || diverging ? Double.NaN : Math.sqrt(dispersion * unscaled[j]);
      double ratio = x[j] / error;
      rows.add(
          new Row(
              names.get(j),
              aliased ? Double.NaN : x[j],
              error,
              ratio,
              Double.isNaN(ratio) ? ratio : gaussian ? studentTails(ratio, freedom) : tails(ratio),
              x[j] - quantile * error,
              x[j] + quantile * error,
              aliased,
              diverging));
    }
    return new WaldEstimates(
        List.copyOf(rows), gaussian ? "t" : "z", fit.samples(), freedom, deviance, dispersion);
  }

  private static double tails(double z) {
    return Erf.erfc(Math.abs(z) / Math.sqrt(2));
  }

  /** One less the distribution function would round a small probability to 0. */
  private static double studentTails(double t, long freedom) {
    return Beta.regularizedBeta(freedom / (freedom + t * t), freedom / 2.0, 0.5);
  }

  static List<String> warnings(Result result, Loss loss) {
    List<String> warnings = new ArrayList<>();
    List<Integer> diverging =
        result.fitStatistics().map(FitStatistics::diverging).orElse(List.of());
    List<Integer> aliased = result.fitStatistics().map(FitStatistics::aliased).orElse(List.of());
    if (!diverging.isEmpty()) {
      warnings.add(
          "Separation: "
              + (loss == Loss.POISSON
                  ? "some rows with a count of 0 can be told from all others"
                  : "the class of some or all rows can be told without error")
              + ", so there is no finite estimate of "
              + named(result, diverging)
              + ". The values given are where the run stopped. Add a penalty with --l2, merge rare categories, or leave columns out with --drop.");
    }
    if (!aliased.isEmpty()) {
      warnings.add(
          "Aliased columns: there is no estimate of "
              + named(result, aliased)
              + ", since other columns add up to the same. The fit is that of the others; leave out what is redundant with --drop.");
    }
    return warnings;
  }

  private static String named(Result result, List<Integer> variables) {
    List<String> names = result.names();
    return Design.listed(variables.stream().map(names::get).toList());
  }
}
