package org.dcadmm.baselines.compare;

import java.util.List;
import java.util.Optional;

/**
 * One measured run.
 *
 * @param setting the method with its parameters
 * @param objective the cost at the mean of the last estimates; NaN for a trial
 */
public record Curve(String setting, Ending ending, List<Reading> readings, double objective) {
  /** The first solution residual whose cost is tabled. */
  public static final double COARSE = 1e-4;

  /** The second. */
  public static final double FINE = 1e-8;

  /** The solution residual at which a run is ended. */
  static final double FINISH = 1e-12;

  /**
   * A residual can dip for a moment, so a level counts once it holds for so many iterations, or to
   * the answer.
   */
  static final int CONFIRMATIONS = 3;

  /** Returns the first reading from which the solution residual stays at or below a level. */
  public Optional<Reading> reaching(double level) {
    int first = readings.size();
    while (first > 0 && readings.get(first - 1).solution() <= level) {
      first--;
    }
    boolean settled = ending == Ending.CONVERGED || ending == Ending.SOLVED;
    return readings.size() - first < (settled ? 1 : CONFIRMATIONS) || ending == Ending.DIVERGED
        ? Optional.empty()
        : Optional.of(readings.get(first));
  }

  double objectiveError(double least) {
    return Math.abs(objective - least) / (least == 0 ? 1 : Math.abs(least));
  }

  /** Returns the last solution residual: infinite if the run diverged, 1 if it never iterated. */
  public double lastResidual() {
    if (ending == Ending.DIVERGED) {
      return Double.POSITIVE_INFINITY;
    }
    return readings.isEmpty() ? 1 : readings.get(readings.size() - 1).solution();
  }
}
