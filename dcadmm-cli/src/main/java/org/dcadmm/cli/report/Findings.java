package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.io.internal.output.Text;

/** A comparison with what it was made on. */
public record Findings(Subject subject, Comparison.Result comparison) {
  /** Returns what a reader should know of the subject, the optimum and the runs. */
  List<String> notes() {
    List<String> notes = new ArrayList<>(subject.notes());
    notes.add(
        "The optimum x* has objective "
            + Text.number(subject.inOwnSense(comparison.optimum().objective()), 10)
            + ". It comes from a centralised solve, and its KKT residual is "
            + Text.number(comparison.optimum().kktResidual(), 2)
            + ". Each run starts at zero and has "
            + Text.count(subject.rounds(), "round")
            + ".");
    notes.addAll(comparison.notes());
    return notes;
  }
}
