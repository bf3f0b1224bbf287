package org.dcadmm.cli.compare;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dcadmm.cli.output.Text;
import org.dcadmm.problems.study.Optimum;

/**
 * All that a comparison found.
 *
 * @param refusals why each method that did not run could not
 * @param trials every run of each method's step search
 */
public record Comparison(
    Subject subject,
    Optimum optimum,
    List<Entry> entries,
    Map<String, String> refusals,
    Map<String, List<Trial>> trials,
    boolean interrupted) {
  /** Returns the subject's notes, and what a reader should know of the yardstick. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>(subject.notes());
    notes.add(
        "The optimum x* has objective "
            + Text.number(subject.inOwnSense(optimum.objective()), 10)
            + ". It comes from a centralised solve, and its KKT residual is "
            + Text.number(optimum.kktResidual(), 2)
            + ". Each run starts at zero and has "
            + Text.count(subject.rounds(), "round")
            + ".");
    if (Residuals.isOrigin(optimum.x())) {
      notes.add("Zero is itself the optimum, so the solution residual is the mean of ‖x_i‖².");
    }
    if (entries.stream().anyMatch(this::hasAnotherOptimum)) {
      notes.add(
          "Some run has the optimal objective far from x*. If the problem has several minimisers, judge by the objective and the other residuals.");
    }
    if (interrupted) {
      notes.add("The comparison was interrupted, so some runs are missing.");
    }
    return notes;
  }

  /** Returns how far a run's last objective is from the optimum's, relative to that if not zero. */
  public double objectiveError(Entry entry) {
    double size = optimum.objective() == 0 ? 1 : Math.abs(optimum.objective());
    return Math.abs(entry.curve().objective() - optimum.objective()) / size;
  }

  private boolean hasAnotherOptimum(Entry entry) {
    return objectiveError(entry) < 1e-9 && entry.curve().lastResidual() > Curve.COARSE;
  }
}
