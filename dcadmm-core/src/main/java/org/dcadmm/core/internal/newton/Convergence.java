package org.dcadmm.core.internal.newton;

import org.dcadmm.core.internal.state.StateCodec;

/**
 * Follows the interior-point method's errors, and says when to stop.
 *
 * <p>Residuals within the tolerance can hide a flat direction, and a small gap a variable that only
 * a tiny cost decides. The last steps are superlinear, so the method goes on to about the square of
 * the tolerance. If rounding stops it earlier, its best point must still be well within the
 * tolerance.
 */
final class Convergence {
  /** Iterations without progress after which it stops: with a point that will do, and without. */
  private static final int SHORT_PATIENCE = 3;

  private static final int PATIENCE = 12;
  private static final int MOST_ITERATIONS = 250;

  /** The residuals of a point that will do, as a share of the tolerance. */
  private static final double ENOUGH = 1e-3;

  /** Accurate steps that have left less than this of the first residuals are going nowhere. */
  private static final double LEAST_LEFT = 1e-50;

  enum State {
    RUNNING,
    CONVERGED,
    STALLED
  }

  private final double tolerance;
  private int iterations;
  private int gainedAt;
  private double gained = Double.POSITIVE_INFINITY;

  /**
   * The share of the embedding's first residuals that accurate steps have left, now and at the last
   * gain.
   */
  private double left = 1;

  private double leftAtGain = 1;
  private double complementarityAtGain = Double.POSITIVE_INFINITY;
  private double bestError = Double.POSITIVE_INFINITY;
  private boolean bestWillDo;

  Convergence(double tolerance) {
    this.tolerance = tolerance;
  }

  /** Notes a step that solved its equations, and left this share of the residuals. */
  void noteAccurateStep(double share) {
    left *= Math.max(share, 1e-4);
  }

  /**
   * Notes an iterate with μ relative to the typical product, and returns whether it is the best.
   */
  boolean note(KktErrors errors, double mu) {
    iterations++;
    double error = Math.max(errors.infeasibility(), Math.min(1, 1e3 * mu));
    boolean willDo =
        errors.residuals().meet(tolerance)
            && errors.infeasibility() <= Math.max(ENOUGH * tolerance, 1e-13);
    // Far from the origin, the magnitudes shrink along with μ for many steps, and no ratio
    // improves.
    boolean closingIn = mu > 1e-4 && errors.complementarity.get() < complementarityAtGain / 3;
    if (error < gained / 2
        || closingIn
        || (left < leftAtGain * (bestWillDo ? 0.3 : 0.7) && left > LEAST_LEFT)) {
      complementarityAtGain = Math.min(complementarityAtGain, errors.complementarity.get());
      gainedAt = iterations;
      gained = Math.min(gained, error);
      leftAtGain = left;
    }
    boolean best = willDo == bestWillDo ? error <= bestError : willDo;
    if (best) {
      bestError = error;
      bestWillDo = willDo;
    }
    return best;
  }

  State state() {
    boolean stuck =
        iterations - gainedAt >= (bestWillDo ? SHORT_PATIENCE : PATIENCE)
            || iterations >= MOST_ITERATIONS;
    if (bestWillDo && (stuck || bestError <= Math.max(tolerance * tolerance, 1e-14))) {
      return State.CONVERGED;
    }
    return stuck ? State.STALLED : State.RUNNING;
  }

  double bestError() {
    return Double.isFinite(bestError) ? bestError : tolerance * tolerance;
  }

  boolean bestWillDo() {
    return bestWillDo;
  }

  void transfer(StateCodec codec) {
    iterations = codec.count(iterations);
    gainedAt = codec.count(gainedAt);
    gained = codec.number(gained);
    left = codec.number(left);
    leftAtGain = codec.number(leftAtGain);
    complementarityAtGain = codec.number(complementarityAtGain);
    bestError = codec.number(bestError);
    bestWillDo = codec.flag(bestWillDo);
    bestWillDo &= codec.number(tolerance) <= tolerance;
  }
}
