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
  private static final int SHORT_PATIENCE = 2;

  private static final int PATIENCE = 10;
  private static final int MOST_ITERATIONS = 200;

  /** The residuals of a point that will do, as a share of the tolerance. */
  private static final double ENOUGH = 1e-3;

  /** Once τ has fallen this far, no certificate is going to become any better. */
  private static final double LEAST_TAU = 1e-60;

  enum State {
    RUNNING,
    CONVERGED,
    STALLED
  }

  private final double tolerance;
  private int iterations;
  private int gainedAt;
  private double gained = Double.POSITIVE_INFINITY;
  private double lastTau = 1;
  private double bestError = Double.POSITIVE_INFINITY;
  private boolean bestWillDo;

  Convergence(double tolerance) {
    this.tolerance = tolerance;
  }

  /**
   * Notes an iterate with μ relative to the typical product, and returns whether it is the best.
   */
  boolean note(KktErrors errors, double mu, double tau) {
    iterations++;
    double error = Math.max(errors.infeasibility(), 1e3 * Math.min(1e-3, mu));
    boolean willDo =
        errors.residuals().meet(tolerance)
            && errors.infeasibility() <= Math.max(ENOUGH * tolerance, 1e-13);
    double merit = Math.max(errors.infeasibility(), mu);
    if (merit < gained / (bestWillDo ? 4 : 1.2)
        || (tau < lastTau / 2 && tau > LEAST_TAU && !bestWillDo)) {
      gainedAt = iterations;
      gained = merit;
      lastTau = tau;
    }
    boolean best = willDo == bestWillDo ? error < bestError : willDo;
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

  boolean bestWillDo() {
    return bestWillDo;
  }

  void transfer(StateCodec codec) {
    iterations = codec.count(iterations);
    gainedAt = codec.count(gainedAt);
    gained = codec.number(gained);
    lastTau = codec.number(lastTau);
    bestError = codec.number(bestError);
    bestWillDo = codec.flag(bestWillDo);
    bestWillDo &= codec.number(tolerance) <= tolerance;
  }
}
