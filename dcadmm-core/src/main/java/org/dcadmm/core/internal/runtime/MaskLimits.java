package org.dcadmm.core.internal.runtime;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.linalg.Matrices;

/** What masks cannot do for a process's agents, as far as it is known before any message. */
final class MaskLimits {
  /** The squares of smaller data are lost in a masked sum. */
  private static final double SMALLEST_DATA = 1e-50;

  static final String IN_A_SESSION =
      "Masks do not hide totals: those of two solves can be subtracted, which shows the change of an agent that changes, joins or leaves alone.";

  private MaskLimits() {}

  /** Refuses a column whose gradient would underflow to zero, and so pass for an optimum. */
  static void requireInRange(Problem problem) {
    double[] largest = new double[problem.dimension()];
    for (int k = 0; k < problem.agents().size(); k++) {
      int[] vector = problem.variablesOf(k);
      for (Objective term : problem.agents().get(k).objectives()) {
        term.samples()
            .or(() -> term.rowSum().map(Objective.RowSum::matrix))
            .ifPresent(
                data ->
                    Matrices.forEach(
                        data,
                        (row, j, a) ->
                            largest[vector[j]] = Math.max(largest[vector[j]], Math.abs(a))));
      }
    }
    for (int j = 0; j < problem.sharedDimension(); j++) {
      if (largest[j] > 0 && largest[j] < SMALLEST_DATA) {
        throw new InvalidInputException(
            "The data of '"
                + problem.names().get(j)
                + "' is all below 1e-50, where its squares are too small for a masked sum."
                + " Rescale that column.");
      }
    }
  }

  /** Returns a warning for each kind of thing that totals can show. A smooth fit has none. */
  static List<String> warnings(Problem problem, Settings settings) {
    List<String> shown = new ArrayList<>();
    if (problem.agents().stream().anyMatch(agent -> !agent.contributions().isEmpty())) {
      shown.add(
          "Masks do not hide totals: in a coupling row with one contributor all agents see its"
              + " contribution, and with two each sees the other's.");
    }
    if (problem.sharedDimension() > 0
        && problem.agents().stream().anyMatch(MaskLimits::isConstrained)) {
      shown.add(
          "Masks do not hide totals: where one agent alone constrains a shared variable, they can"
              + " show the direction and the bound of its constraint.");
    }
    boolean interior =
        problem.agents().stream()
            .anyMatch(agent -> Survey.has(Survey.Trait.NO_FIT, problem, agent));
    if (interior && problem.sharedDimension() > 0 && settings.metric() != Metric.DIAGONAL) {
      shown.add(
          "Masks do not hide totals: those of interior-point steps can show single rows of"
              + " constraints, or of data under a loss with kinks such as hinge or Huber. The"
              + " profile admm with the diagonal metric takes no such steps.");
    }
    return shown;
  }

  private static boolean isConstrained(Agent agent) {
    return !agent.sets().isEmpty() || agent.rows().stream().anyMatch(rows -> rows.size() > 0);
  }
}
