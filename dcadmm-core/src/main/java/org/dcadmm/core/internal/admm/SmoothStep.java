package org.dcadmm.core.internal.admm;

import java.util.Arrays;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.local.NewtonSystem;
import org.dcadmm.core.internal.local.QuasiNewton;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PlugInCalls;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * The first block: minimise smooth(x) + ½‖(x, Mx) − (2v − t)‖² in the metric.
 *
 * <p>A quadratic takes one solve with a cached factor. Otherwise quasi-Newton steps go on from the
 * last solve, whose gradient is still known, so an iteration often costs one pass over the data.
 */
final class SmoothStep {
  private static final int MOST_TRIES = 60;

  private static final int MOST_STEPS = 200;

  /** This share of the state is rounding error, and so is a distance that stalls near it. */
  private static final double ROUNDING = 1e-15;

  private final LocalModel model;
  private final Weights penalties;
  private final Runnable checkHalt;
  private final NewtonSystem system;
  private final QuasiNewton quasiNewton;
  private final double[] hessianPoint;
  private final double[] direction;
  private final double[] offset;
  private Evaluation current;
  private Evaluation trial;

  /** A point with the smooth cost's gradient there, and the whole step's. */
  private static final class Evaluation {
    final double[] x;
    final double[] smoothGradient;
    final double[] gradient;
    double smoothValue;

    Evaluation(int dimension) {
      x = new double[dimension];
      smoothGradient = new double[dimension];
      gradient = new double[dimension];
    }
  }

  SmoothStep(LocalModel model, Weights penalties, Runnable checkHalt) {
    this.model = model;
    this.penalties = penalties;
    this.checkHalt = checkHalt;
    int p = model.dimension;
    system =
        NewtonSystem.of(model.smooth, penalties.blocks, p, penalties.metric instanceof DenseMetric);
    quasiNewton = new QuasiNewton(system, p);
    hessianPoint = new double[p];
    direction = new double[p];
    offset = new double[model.shared];
    current = new Evaluation(p);
    trial = new Evaluation(p);
  }

  void startAt(double[] x) {
    Vectors.copy(x, current.x);
    current.smoothValue = model.smooth.evaluateFinite(x, current.smoothGradient);
  }

  /** Returns the estimate if the cost is finite there, and otherwise the last point accepted. */
  double[] finiteNear(double[] estimate) {
    return model.smooth.finiteOr(estimate, current.x);
  }

  /** Factorises for the current penalties, with the Hessian at the given point. */
  void refactor(double[] at) {
    Vectors.copy(finiteNear(at), hessianPoint);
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
    double remaining = chooseDirection();
    double noise = ROUNDING * penalties.norm(state);
    double slack = system.isComplete() ? 1 : Tuning.UNFACTORED_SLACK;
    double enough = Math.max(noise, slack * share * Math.min(expectedStep, remaining));
    boolean converged = remaining <= enough;
    for (int step = 1;
        !converged && step <= MOST_STEPS && searchLine(state, point, remaining);
        step++) {
      checkHalt.run();
      if (system.isComplete() && step % Tuning.STEPS_BEFORE_REFACTORING == 0) {
        refactor(current.x);
      }
      double before = remaining;
      remaining = chooseDirection();
      converged = remaining <= enough || (remaining >= before && remaining <= 100 * noise);
    }
    Vectors.copy(current.x, x);
    if (converged) {
      Vectors.addScaled(1, direction, x); // Small enough to trust without another pass.
    }
  }

  /** Sets the direction, and returns the Newton decrement: the distance left to go. */
  private double chooseDirection() {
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
    for (int tries = 0; tries < MOST_TRIES && moveTrial(length); tries++) {
      // Where the slope never flattens, as at the edge of a domain, the last try takes what is
      // known.
      boolean last = tries == MOST_TRIES - 1;
      trial.smoothValue = model.smooth.evaluate(trial.x, trial.smoothGradient);
      PlugInCalls.requireRoom(trial.smoothValue, current.x, trial.x);
      addPenalty(trial, state, point);
      double slope =
          Double.isFinite(trial.smoothValue) ? Kernels.dot(trial.gradient, direction) : Double.NaN;
      if (slope < 0.9 * start && !last) {
        tooShort = length;
      } else if (slope <= -0.3 * start && (slope <= 0 || valueFell(length, start, slope))) {
        quasiNewton.remember(length, direction, current.gradient, trial.gradient);
        Evaluation earlier = current;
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
              : tooShort > 0
                  ? (tries == MOST_TRIES - 2 ? tooShort : (tooShort + tooLong) / 2)
                  : length * Vectors.clamp(secant, 0.01, 0.8);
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

  private void addPenalty(Evaluation at, double[][] state, double[][] point) {
    double[] t = state[0];
    double[] y = point[0];
    for (int j = 0; j < offset.length; j++) {
      offset[j] = (at.x[j] - y[j]) + (t[j] - y[j]);
    }
    penalties.metric.multiply(offset, at.gradient);
    Arrays.fill(at.gradient, offset.length, direction.length, 0);
    Vectors.addScaled(1, at.smoothGradient, at.gradient);
    for (int b = 0; b < penalties.blocks.size(); b++) {
      Block block = penalties.blocks.get(b);
      double[] weights = penalties.weights[b];
      for (int r = 0; r < weights.length; r++) {
        double apart = block.map.rowTimes(r, at.x) - block.point[r];
        block.map.addRow(r, weights[r] * apart + block.multiplier[r], at.gradient);
      }
    }
  }

  void transfer(StateCodec codec) {
    codec.numbers(hessianPoint, current.x, current.smoothGradient);
    current.smoothValue = codec.number(current.smoothValue);
    if (codec.isReading()) {
      refactor(hessianPoint);
    }
    quasiNewton.transfer(codec);
  }
}
