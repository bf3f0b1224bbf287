package org.dcadmm.cli.output;

import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Verification;
import org.dcadmm.core.WarmStart;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.WarmStartFile;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.io.internal.output.Text;

/** The verifier's findings on a stored result. */
public final class ResultCheck {
  private final LoadedProblem loaded;
  private final double tolerance;
  private final Verification found;
  private final double objective;
  private final boolean isConsistent;

  public ResultCheck(LoadedProblem loaded, WarmStartFile stored, double tolerance) {
    this.loaded = loaded;
    this.tolerance = tolerance;
    WarmStart answer = stored.answerTo(loaded);
    Solver solver = Solver.with(Settings.defaults().withTolerance(tolerance));
    found = loaded.handTo((problem, network) -> solver.verify(problem, network, answer));
    double cost = loaded.problem().objective(answer.x());
    objective = loaded.inOwnSense(Double.isFinite(cost) ? cost : found.objective());
    isConsistent =
        !(Math.abs(stored.objective().orElse(objective) - objective)
                > tolerance * (1 + Math.abs(objective)))
            && stored.showsValuesOf(loaded.problem().names(), answer.x());
  }

  public boolean holds() {
    return found.holds() && isConsistent;
  }

  public Json json() {
    return new Json()
        .put("version", ResultJson.VERSION)
        .put("holds", holds())
        .put("objective", objective)
        .put("primalResidual", found.primalResidual())
        .put("dualResidual", found.dualResidual())
        .put("dualityGap", found.dualityGap())
        .put("tolerance", tolerance);
  }

  public String summary() {
    String verdict =
        holds()
            ? "HOLDS: The result meets the optimality conditions."
            : found.holds()
                ? "FAILS: The point is optimal, but the result states another objective or other values."
                : "FAILS: The result's point and multipliers do not prove it optimal. If it was solved with other options for reading the problem, give those too.";
    return Summary.heading(loaded)
        + "\n"
        + Text.wrapped(verdict, 0)
        + "\nObjective: "
        + Text.number(objective, 10)
        + "\nResiduals: primal "
        + Text.number(found.primalResidual(), 2)
        + ", dual "
        + Text.number(found.dualResidual(), 2)
        + ", gap "
        + Text.number(found.dualityGap(), 2)
        + " (tolerance "
        + Text.number(tolerance, 2)
        + ")\n";
  }
}
