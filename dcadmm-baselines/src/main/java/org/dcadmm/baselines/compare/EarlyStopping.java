package org.dcadmm.baselines.compare;

import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.baselines.compare.MethodResult.Termination;
import org.jspecify.annotations.Nullable;

/** Abandons a candidate of the step search once it has stalled or cannot be the best. */
final class EarlyStopping {
  private static final int FIRST_CHECK = 100;

  /** A run that gains less than this factor while its rounds double has stalled. */
  private static final double LEAST_GAIN = 0.9;

  private final double roundsToBeat;
  private long nextCheck = FIRST_CHECK;
  private double least = Double.POSITIVE_INFINITY;
  private double leastAtLastCheck = Double.POSITIVE_INFINITY;

  /** Takes the rounds in which the best candidate so far reached the fine level, or infinity. */
  EarlyStopping(double roundsToBeat) {
    this.roundsToBeat = roundsToBeat;
  }

  @Nullable Termination after(Iteration iteration) {
    if (iteration.rounds() > roundsToBeat && iteration.solutionResidual() > MethodResult.FINE) {
      return Termination.BEATEN;
    }
    least = Math.min(least, iteration.solutionResidual());
    if (iteration.rounds() < nextCheck) {
      return null;
    }
    // A stalled candidate is taken to stay where it is, which chatter just under a level may not
    // do.
    boolean borderline =
        isJustUnder(MethodResult.FINE, iteration) || isJustUnder(MethodResult.COARSE, iteration);
    boolean stalled = least > LEAST_GAIN * leastAtLastCheck && !borderline;
    nextCheck = 2 * iteration.rounds();
    leastAtLastCheck = least;
    return stalled ? Termination.STALLED : null;
  }

  private static boolean isJustUnder(double level, Iteration iteration) {
    return iteration.solutionResidual() <= level && iteration.solutionResidual() > level / 4;
  }
}
