package org.dcadmm.io.internal.output;

import java.util.Arrays;
import java.util.Optional;
import org.dcadmm.core.Result;
import org.dcadmm.io.internal.input.DataFit;
import org.dcadmm.problems.io.Estimates;
import org.dcadmm.problems.io.Estimates.Coefficient;

/** A fit's table of estimates and its warnings, as JSON. */
final class FitJson {
  private FitJson() {}

  static void addTo(Json json, DataFit fit, Result result) {
    Optional<Estimates> table = fit.estimates(result);
    json.put(
            "standardErrors",
            table.map(
                found ->
                    found.coefficients().stream()
                        .mapToDouble(Coefficient::standardError)
                        .toArray()))
        .put("estimates", table.map(FitJson::json))
        .put("warnings", fit.warnings(result));
  }

  private static Json json(Estimates table) {
    return new Json()
        .put("coefficients", table.coefficients().stream().map(FitJson::json).toList())
        .put("statistic", table.statistic())
        .put("observations", table.observations())
        .put("degreesOfFreedom", table.degreesOfFreedom())
        .put("deviance", table.deviance())
        .put("dispersion", table.dispersion())
        .put("pearsonDispersion", table.pearsonDispersion())
        .put("nullDeviance", table.nullDeviance())
        .put("logLikelihood", table.logLikelihood())
        .put("aic", table.aic())
        .put("events", table.events())
        .put("skippedRows", table.skippedRows())
        .put("robust", table.robust())
        .put("covariance", table.covariance().map(Arrays::asList));
  }

  private static Json json(Coefficient row) {
    return new Json()
        .put("name", row.name())
        .put("estimate", row.estimate())
        .put("standardError", row.standardError())
        .put("statistic", row.statistic())
        .put("pValue", row.pValue())
        .put("lower", row.lower())
        .put("upper", row.upper())
        .put("ratio", row.ratio())
        .put("ratioLower", row.ratioLower())
        .put("ratioUpper", row.ratioUpper())
        .put("aliased", row.aliased())
        .put("diverging", row.diverging());
  }
}
