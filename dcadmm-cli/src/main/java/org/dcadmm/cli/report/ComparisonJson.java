package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dcadmm.baselines.compare.MethodResult;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.problems.study.Optimum;

/** A comparison for scripts, without its curves. */
public final class ComparisonJson {
  private ComparisonJson() {}

  /** Returns the whole result. */
  public static Json of(Findings findings) {

    Subject subject = findings.subject();
    Optimum optimum = findings.optimum();
    List<Json> runs = new ArrayList<>();
    for (int k = 0; k < findings.trials().size(); k++) {
      for (MethodResult run : findings.trials().get(k).runs()) {
        runs.add(run(subject, run).put("seed", findings.seed(k)));
      }
    }
    return new Json()
        .put("version", ResultJson.VERSION)
        .put("title", subject.title())
        .put("interrupted", findings.interrupted())
        .put(
            "optimum",
            new Json()
                .put("objective", subject.inOwnSense(optimum.objective()))
                .put("kktResidual", optimum.kktResidual())
                .put("x", optimum.x())
                .put("names", subject.problem().names()))
        .put("runs", runs)
        .put("medians", findings.series().stream().map(ComparisonJson::medians).toList())
        .put("refusals", findings.refusals())
        .put("notes", findings.notes())
        .put("settings", settings(findings));
  }

  static Json settings(Findings findings) {
    Subject subject = findings.subject();
    return new Json()
        .putAll(subject.settings())
        .put("agents", subject.problem().agents().size())
        .put("network", subject.topology().name())
        .put("rounds", subject.rounds())
        .put("localTolerance", subject.paper().localTolerance())
        .put("seed", subject.paper().seed())
        .put("seeds", findings.trials().size())
        .put("faults", subject.paper().faults().toString());
  }

  private static Json medians(Series series) {
    return new Json()
        .put("method", series.method())
        .put("setting", series.setting())
        .put("choice", series.choice())
        .put("seeds", series.runs().size())
        .put("to1e-4", medianCost(series, MethodResult.COARSE))
        .put("to1e-8", medianCost(series, MethodResult.FINE))
        .put("lastResidual", series.median(MethodResult::lastResidual));
  }

  private static Optional<Json> medianCost(Series series, double level) {
    return Double.isFinite(series.cost(level, Iteration::rounds))
        ? Optional.of(
            new Json()
                .put("iterations", series.cost(level, Iteration::number))
                .put("rounds", series.cost(level, Iteration::rounds))
                .put("numbersSent", series.cost(level, Iteration::numbersSent))
                .put("bitsSent", series.cost(level, Iteration::bitsSent))
                .put("cpuSeconds", series.cost(level, Iteration::cpuSeconds)))
        : Optional.empty();
  }

  private static Json run(Subject subject, MethodResult run) {
    return new Json()
        .put("method", run.method())
        .put("setting", run.setting())
        .put("choice", run.choice())
        .put("ending", run.termination())
        .put("to1e-4", run.reaching(MethodResult.COARSE).map(ComparisonJson::cost))
        .put("to1e-8", run.reaching(MethodResult.FINE).map(ComparisonJson::cost))
        .put("lastResidual", run.lastResidual())
        .put("objective", subject.inOwnSense(run.objective()));
  }

  private static Json cost(Iteration at) {
    return new Json()
        .put("iterations", at.number())
        .put("rounds", at.rounds())
        .put("numbersSent", at.numbersSent())
        .put("bitsSent", at.bitsSent())
        .put("cpuSeconds", at.cpuSeconds());
  }
}
