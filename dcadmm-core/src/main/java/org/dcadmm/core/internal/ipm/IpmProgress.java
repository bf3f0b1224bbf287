package org.dcadmm.core.internal.ipm;

import org.dcadmm.core.internal.kkt.IpmTuning;
import org.dcadmm.core.internal.kkt.Summary;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * Follows the interior-point method's errors, and says when its best point is worth a check.
 *
 * <p>Residuals within the tolerance can hide a flat direction, and a small gap a variable that only
 * a tiny cost decides. The last steps are superlinear, so the method goes on to about the square of
 * the tolerance, unless rounding stops it earlier.
 */
final class IpmProgress {
  /** Iterations without progress after which it stops: with an accurate point, and without. */
  private static final int SHORT_PATIENCE = 3;

  private static final int PATIENCE = 12;
  private static final int MOST_ITERATIONS = 250;

  /**
   * The residuals of an accurate point as a share of the tolerance, and μ as a share of its error.
   */
  private static final double ACCURATE = 1e-3;

  /**
   * On a curved boundary the last steps are only linear, so this share is both that and the goal.
   */
  private static final double ON_CONES = 1e-2;

  /** Where rounding in the factors stops it short of that, this share will do. */
  private static final double ADEQUATE = 0.1;

  /** No error is asked to fall below a hundred roundoffs. */
  private static final double FINEST = 100 * Vectors.ROUNDOFF;

  /** Accurate steps that have left less than this of the first residuals are going nowhere. */
  private static final double LEAST_LEFT = 1e-50;

  /** A warm start is given up if so many steps leave more than this share of its residuals. */
  private static final int TRIAL_STEPS = 5;

  private static final double LEFT_AFTER_TRIAL = 0.3;

  private final double tolerance;
  private double goal;
  private int iterations;
  private int gainedAt;
  private double gained = Double.POSITIVE_INFINITY;

  /**
   * The share of the embedding's first residuals that accurate steps have left, and at the last
   * gain.
   */
  private double left = 1;

  private double leftAtGain = 1;
  private double complementarityAtGain = Double.POSITIVE_INFINITY;
  private double bestError = Double.POSITIVE_INFINITY;
  private double bestComplementarity;
  private double bestInfeasibility;
  private boolean accurate;
  private boolean adequate;

  IpmProgress(double tolerance) {
    this.tolerance = tolerance;
    goal = Math.max(tolerance * tolerance, FINEST);
  }

  /** Notes a step that solved its equations, and left this share of the residuals. */
  void noteAccurateStep(double share) {
    left *= Math.max(share, IpmTuning.LEAST_MARGIN);
  }

  /**
   * Notes an iterate with μ relative to the typical product, and returns whether it is the best.
   */
  boolean note(Summary now, double mu) {
    iterations++;
    double share = now.hasCones() ? ON_CONES : ACCURATE;
    double error = Math.max(now.infeasibility(), Vectors.clamp(mu / share, FINEST * FINEST, 1));

    goal = iterations == 1 && now.hasCones() ? Math.max(goal, ON_CONES * tolerance) : goal;
    boolean isAdequate =
        Math.max(now.violation.get(), mu) <= tolerance
            && now.infeasibility() <= Math.max(ADEQUATE * tolerance, 10 * FINEST);
    boolean isAccurate =
        isAdequate && now.infeasibility() <= Math.max(share * tolerance, 10 * FINEST);
    // Far from the origin, the typical sizes shrink along with μ for many steps, and no ratio
    // improves.
    boolean closingIn = mu > 1e-4 && now.complementarity.get() < complementarityAtGain / 3;
    if (error < gained / 2
        || closingIn
        || (left < leftAtGain * (accurate ? 0.3 : 0.7)
            && left > LEAST_LEFT
            && (accurate || !adequate))) {
      complementarityAtGain = Math.min(complementarityAtGain, now.complementarity.get());
      gainedAt = iterations;
      gained = Math.min(gained, error);
      leftAtGain = left;
    }
    // The typical sizes may have shrunk since the best point, whose μ then only looked small.
    double fall = now.complementarity.get() / bestComplementarity;
    boolean supersedes =
        fall < ACCURATE
            && mu > fall * tolerance
            && now.infeasibility() <= Math.max(bestInfeasibility, share * tolerance);
    boolean best = supersedes || (isAccurate == accurate ? error <= bestError : isAccurate);
    if (best) {
      bestComplementarity = now.complementarity.get();
      bestInfeasibility = now.infeasibility();
      bestError = error;
      accurate = isAccurate;
      adequate = isAdequate;
    }
    return best;
  }

  /** Returns whether the best point is as good as the method can tell, or can make it. */
  boolean isWorthChecking(boolean atLimit) {
    return (adequate && hasStalled()) || (accurate && (atLimit || bestError <= goal));
  }

  /** Asks for a far better point, after one that the verifier refused. */
  void refused() {
    goal = bestError > 0 ? ACCURATE * bestError : -1;
  }

  boolean hasBegunBadly() {
    return iterations == TRIAL_STEPS + 1 && left > LEFT_AFTER_TRIAL && !adequate;
  }

  boolean hasStalled() {
    return iterations - gainedAt >= (accurate ? SHORT_PATIENCE : PATIENCE)
        || iterations >= MOST_ITERATIONS;
  }

  void transfer(StateCodec codec) {
    iterations = codec.count(iterations);
    gainedAt = codec.count(gainedAt);
    gained = codec.number(gained);
    left = codec.number(left);
    leftAtGain = codec.number(leftAtGain);
    complementarityAtGain = codec.number(complementarityAtGain);
    bestError = codec.number(bestError);
    bestComplementarity = codec.number(bestComplementarity);
    bestInfeasibility = codec.number(bestInfeasibility);
    double earlierGoal = codec.number(goal);
    accurate = codec.flag(accurate);
    double earlierTolerance = codec.number(tolerance);
    accurate &= earlierTolerance <= tolerance;
    adequate = codec.flag(adequate) && earlierTolerance <= tolerance;
    goal = earlierTolerance == tolerance ? earlierGoal : goal;
  }
}
