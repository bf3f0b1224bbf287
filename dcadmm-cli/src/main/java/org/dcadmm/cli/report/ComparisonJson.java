package org.dcadmm.cli.report;

import org.dcadmm.baselines.compare.Comparison;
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
    Comparison.Result comparison = findings.comparison();
    Subject subject = findings.subject();
    Optimum optimum = comparison.optimum();
    return new Json()
        .put("version", ResultJson.VERSION)
        .put("title", subject.title())
        .put("interrupted", comparison.interrupted())
        .put(
            "optimum",
            new Json()
                .put("objective", subject.inOwnSense(optimum.objective()))
                .put("kktResidual", optimum.kktResidual())
                .put("x", optimum.x())
                .put("names", subject.problem().names()))
        .put("runs", comparison.runs().stream().map(run -> run(subject, run)).toList())
        .put("refusals", comparison.refusals())
        .put("notes", findings.notes())
        .put("settings", settings(subject));
  }

  static Json settings(Subject subject) {
    return new Json()
        .putAll(subject.settings())
        .put("agents", subject.problem().agents().size())
        .put("network", subject.topology().name())
        .put("rounds", subject.rounds())
        .put("localTolerance", subject.paper().localTolerance())
        .put("seed", subject.paper().seed());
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
        .put("cpuSeconds", at.cpuSeconds());
  }
}
