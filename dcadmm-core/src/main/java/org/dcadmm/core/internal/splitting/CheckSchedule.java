package org.dcadmm.core.internal.splitting;

import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.verify.FarkasCheck;

/**
 * When to check the KKT conditions. A check costs as much as a few iterations, so one is made when
 * the method's own step has become small enough to pass, and otherwise at widening intervals.
 */
public final class CheckSchedule {
  private static final int SHORTEST_INTERVAL = 25;
  private static final int LONGEST_INTERVAL = 250;

  /** What counts as noise in a candidate certificate is unknown, so searches take these in turn. */
  private static final double[] NOISE = {1e-5, 1e-9, 1e-7, 1e-12};

  /** The first searches accept no faint part, so that a plain conflict names no bystander. */
  private static final int STRICT_SEARCHES = 5;

  private double threshold;
  private int nextRoutine = SHORTEST_INTERVAL;
  private int steps;
  private int searches;

  public CheckSchedule(double tolerance) {
    threshold = tolerance;
  }

  /** Counts an iteration whose step had this relative size, and returns whether a check is due. */
  public boolean isDueAfter(double step) {
    steps++;
    return isRoutine() || step <= threshold;
  }

  /** Returns whether a routine check, with a search for certificates, is due. */
  public boolean isRoutine() {
    return steps >= nextRoutine;
  }

  /** Plans the next checks after one whose residuals were too large by some factor. */
  public void failed(double step, double excess) {
    if (steps == 0) {
      return;
    }
    // Residuals fall in proportion to the step. A step of zero must not ask for checks for ever.
    double wanted = step * Vectors.clamp(1 / excess, 1e-3, 0.5);
    threshold = wanted > 0 ? wanted : -1;
    if (isRoutine()) {
      nextRoutine = steps + (int) Vectors.clamp(steps / 4.0, SHORTEST_INTERVAL, LONGEST_INTERVAL);
    }
  }

  /** Returns the level of noise for the next search for a certificate. */
  public double nextNoise() {
    return searches++ < STRICT_SEARCHES ? FarkasCheck.FAINT : NOISE[searches % NOISE.length];
  }

  void transfer(StateCodec codec) {
    threshold = codec.number(threshold);
    nextRoutine = codec.count(nextRoutine);
    steps = codec.count(steps);
    searches = codec.count(searches);
  }
}
