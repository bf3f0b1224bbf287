package org.dcadmm.baselines.compare;

import org.jspecify.annotations.Nullable;

/** Abandons a trial of the step search once it has stalled or cannot win. */
final class TrialJudge {
  private static final int FIRST_LOOK = 100;

  /** A run that gains less than this factor while its rounds double has stalled. */
  private static final double LEAST_GAIN = 0.9;

  private final double roundsToBeat;
  private long nextLook = FIRST_LOOK;
  private double least = Double.POSITIVE_INFINITY;
  private double leastAtLastLook = Double.POSITIVE_INFINITY;

  /** Takes the rounds in which the best trial so far reached the fine level, or infinity. */
  TrialJudge(double roundsToBeat) {
    this.roundsToBeat = roundsToBeat;
  }

  @Nullable Ending verdictOn(Reading reading) {
    if (reading.rounds() > roundsToBeat && reading.solution() > Curve.FINE) {
      return Ending.BEATEN;
    }
    least = Math.min(least, reading.solution());
    if (reading.rounds() < nextLook) {
      return null;
    }
    // A stalled trial is taken to stay where it is, which chatter just under a level may not do.
    boolean borderline = isJustUnder(Curve.FINE, reading) || isJustUnder(Curve.COARSE, reading);
    boolean stalled = least > LEAST_GAIN * leastAtLastLook && !borderline;
    nextLook = 2 * reading.rounds();
    leastAtLastLook = least;
    return stalled ? Ending.STALLED : null;
  }

  private static boolean isJustUnder(double level, Reading reading) {
    return reading.solution() <= level && reading.solution() > level / 4;
  }
}
