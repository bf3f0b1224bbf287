package org.dcadmm.baselines.compare;

import java.util.List;
import java.util.Optional;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.baselines.compare.MethodResult.Termination;

/**
 * One measured run.
 *
 * @param setting the method with its parameters
 * @param objective the cost at the mean of the last estimates; NaN for a candidate
 */
record ConvergenceHistory(
    String setting, Termination termination, List<Iteration> iterations, double objective) {
  /** The solution residual at which a run is ended. */
  static final double FINISH = 1e-12;

  /**
   * A residual can dip for a moment, so a level counts once it holds for so many iterations, or to
   * the answer.
   */
  static final int CONFIRMATIONS = 3;

  /** Returns the first iteration from which the solution residual stays at or below a level. */
  Optional<Iteration> reaching(double level) {
    int first = iterations.size();
    while (first > 0 && iterations.get(first - 1).solutionResidual() <= level) {
      first--;
    }
    boolean settled = termination == Termination.CONVERGED || termination == Termination.SOLVED;
    return iterations.size() - first < (settled ? 1 : CONFIRMATIONS)
            || termination == Termination.DIVERGED
        ? Optional.empty()
        : Optional.of(iterations.get(first));
  }

  /** Returns the last solution residual: infinite if the run diverged, 1 if it never iterated. */
  double lastResidual() {
    if (termination == Termination.DIVERGED) {
      return Double.POSITIVE_INFINITY;
    }
    return iterations.isEmpty() ? 1 : iterations.get(iterations.size() - 1).solutionResidual();
  }
}
