package org.dcadmm.cli.report;

import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.baselines.compare.Curve;
import org.dcadmm.baselines.compare.Entry;
import org.dcadmm.baselines.compare.Reading;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.problems.study.Optimum;

/** A comparison for scripts, without its curves. */
public final class ComparisonJson {
  private ComparisonJson() {}

  /** Returns the whole result. */
  public static Json of(Findings findings) {
    Comparison comparison = findings.comparison();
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
        .put("runs", comparison.entries().stream().map(entry -> run(subject, entry)).toList())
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

  private static Json run(Subject subject, Entry entry) {
    Curve curve = entry.curve();
    return new Json()
        .put("method", entry.method())
        .put("setting", curve.setting())
        .put("choice", entry.choice())
        .put("ending", curve.ending())
        .put("to1e-4", curve.reaching(Curve.COARSE).map(ComparisonJson::cost))
        .put("to1e-8", curve.reaching(Curve.FINE).map(ComparisonJson::cost))
        .put("lastResidual", curve.lastResidual())
        .put("objective", subject.inOwnSense(curve.objective()));
  }

  private static Json cost(Reading at) {
    return new Json()
        .put("iterations", at.iteration())
        .put("rounds", at.rounds())
        .put("numbersSent", at.numbersSent())
        .put("cpuSeconds", at.seconds());
  }
}
