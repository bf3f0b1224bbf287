package org.dcadmm.core.internal.auto;

import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.local.NewtonSystem;
import org.dcadmm.core.internal.local.QuasiNewton;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;

/**
 * The first block: minimise smooth(x) + ½‖(x, Mx) − (2v − t)‖² in the metric.
 *
 * <p>A quadratic takes one solve with a cached factor. Otherwise quasi-Newton steps go on from the
 * last solve, whose gradient is still known, so an iteration often costs one pass over the data.
 */
final class SmoothStep {
  private static final int MOST_STEPS = 200;

  /** A solve that takes this many steps has a stale Hessian. */
  private static final int STEPS_BEFORE_REFRESH = 6;

  /** Without a factor a digit costs many passes, and a looser solve costs no more iterations. */
  private static final double UNFACTORED_SLACK = 3;

  /** This share of the state is rounding error, and so is a distance that stalls near it. */
  private static final double ROUNDING = 1e-15;

  private final LocalModel model;
  private final Penalties penalties;
  private final Runnable checkHalt;
  private final NewtonSystem system;
  private final QuasiNewton quasiNewton;
  private final double[] hessianPoint;
  private final double[] direction;
  private final double[] offset;
  private Sample current;
  private Sample trial;

  /** A point with the smooth cost's gradient there, and the whole step's. */
  private static final class Sample {
    final double[] x;
    final double[] smoothGradient;
    final double[] gradient;
    double smoothValue;

    Sample(int dimension) {
      x = new double[dimension];
      smoothGradient = new double[dimension];
      gradient = new double[dimension];
    }
  }

  SmoothStep(LocalModel model, Penalties penalties, Runnable checkHalt) {
    this.model = model;
    this.penalties = penalties;
    this.checkHalt = checkHalt;
    int p = model.dimension;
    system =
        NewtonSystem.of(model.smooth, model.blocks, p, penalties.metric instanceof DenseMetric);
    quasiNewton = new QuasiNewton(system, p);
    hessianPoint = new double[p];
    direction = new double[p];
    offset = new double[p];
    current = new Sample(p);
    trial = new Sample(p);
  }

  void startAt(double[] x) {
    Vectors.copy(x, current.x);
    current.smoothValue = model.smooth.evaluate(x, current.smoothGradient);
  }

  /** Factorises for the current penalties, with the Hessian at the given point. */
  void refactor(double[] at) {
    Vectors.copy(at, hessianPoint);
    system.factor(hessianPoint, penalties.metric.entries(), penalties.weights);
    quasiNewton.forget();
  }

  /** Writes the minimiser into x, to a share of the expected step or of its own, if smaller. */
  void minimise(double[][] state, double[][] point, double share, double expectedStep, double[] x) {
    if (model.smooth.isQuadratic() && system.isComplete()) {
      // Solving for a correction refines away the error of the factor as the iteration goes.
      startAt(x);
      addPenalty(current, state, point);
      system.solve(current.gradient);
      Vectors.addScaled(-1, current.gradient, x);
      return;
    }
    addPenalty(current, state, point);
    double remaining = aim();
    double noise = ROUNDING * penalties.norm(state);
    double slack = system.isComplete() ? 1 : UNFACTORED_SLACK;
    double enough = Math.max(noise, slack * share * Math.min(expectedStep, remaining));
    boolean converged = remaining <= enough;
    for (int step = 1;
        !converged && step <= MOST_STEPS && searchLine(state, point, remaining);
        step++) {
      checkHalt.run();
      if (system.isComplete() && step % STEPS_BEFORE_REFRESH == 0) {
        refactor(current.x);
      }
      double before = remaining;
      remaining = aim();
      converged = remaining <= enough || (remaining >= before && remaining <= 100 * noise);
    }
    Vectors.copy(current.x, x);
    if (converged) {
      Vectors.addScaled(1, direction, x); // Small enough to trust without another pass.
    }
  }

  /** Sets the direction, and returns the Newton decrement: the distance left to go. */
  private double aim() {
    quasiNewton.descend(current.gradient, direction);
    return Math.sqrt(Math.max(0, -Kernels.dot(current.gradient, direction)));
  }

  /**
   * Finds a point along the direction where the slope has flattened. Slopes, unlike values, stay
   * accurate near the answer. Returns false if rounding error is all that is left.
   */
  private boolean searchLine(double[][] state, double[][] point, double decrement) {
    double start = -decrement * decrement;
    double tooShort = 0;
    double tooLong = Double.POSITIVE_INFINITY;
    double length = 1;
    for (int tries = 0; tries < 60 && moveTrial(length); tries++) {
      trial.smoothValue = model.smooth.evaluate(trial.x, trial.smoothGradient);
      addPenalty(trial, state, point);
      double slope =
          Double.isFinite(trial.smoothValue) ? Kernels.dot(trial.gradient, direction) : Double.NaN;
      if (slope < 0.9 * start) {
        tooShort = length;
      } else if (slope <= -0.3 * start && (slope <= 0 || valueFell(length, start, slope))) {
        quasiNewton.remember(length, direction, current.gradient, trial.gradient);
        Sample earlier = current;
        current = trial;
        trial = earlier;
        return true;
      } else {
        tooLong = length;
      }
      double secant = slope > start ? start / (start - slope) : 0;
      length =
          Double.isInfinite(tooLong)
              ? 4 * length
              : tooShort > 0 ? (tooShort + tooLong) / 2 : length * Vectors.clamp(secant, 0.01, 0.8);
    }
    return false;
  }

  /** Sets the trial point, and returns whether it differs from the current one beyond rounding. */
  private boolean moveTrial(double length) {
    boolean differs = false;
    for (int j = 0; j < direction.length; j++) {
      trial.x[j] = current.x[j] + length * direction[j];
      differs |= Math.abs(length * direction[j]) > 1e-14 * Math.abs(current.x[j]);
    }
    return differs;
  }

  /** The penalty is quadratic, so its change is the mean of its two slopes times the length. */
  private boolean valueFell(double length, double startSlope, double endSlope) {
    double smoothSlopes =
        Kernels.dot(current.smoothGradient, direction)
            + Kernels.dot(trial.smoothGradient, direction);
    double penaltyChange = length * (startSlope + endSlope - smoothSlopes) / 2;
    double change = trial.smoothValue - current.smoothValue + penaltyChange;
    boolean lostInRounding = -startSlope * length <= 1e-9 * Math.abs(current.smoothValue);
    return change <= 0 || lostInRounding;
  }

  private void addPenalty(Sample sample, double[][] state, double[][] point) {
    double[] t = state[0];
    double[] y = point[0];
    for (int j = 0; j < offset.length; j++) {
      offset[j] = (sample.x[j] - y[j]) + (t[j] - y[j]);
    }
    penalties.metric.multiply(offset, sample.gradient);
    Vectors.addScaled(1, sample.smoothGradient, sample.gradient);
    for (int b = 0; b < model.blocks.size(); b++) {
      Block block = model.blocks.get(b);
      double[] weights = penalties.weights[b];
      for (int r = 0; r < weights.length; r++) {
        double apart = block.map.rowTimes(r, sample.x) - block.point[r];
        block.map.addRow(r, weights[r] * apart + block.multiplier[r], sample.gradient);
      }
    }
  }

  void archive(Archive archive) {
    archive.numbers(hessianPoint, current.x, current.smoothGradient);
    current.smoothValue = archive.number(current.smoothValue);
    if (archive.isReading()) {
      refactor(hessianPoint);
    }
    quasiNewton.archive(archive);
  }
}
