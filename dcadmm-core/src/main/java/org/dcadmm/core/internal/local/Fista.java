package org.dcadmm.core.internal.local;

import org.dcadmm.api.Objective;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PlugInCalls;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * FISTA (Beck and Teboulle, 2009) for smooth + Σφ, with backtracking, a restart when momentum
 * points uphill, and a step length that carries over from one solve to the next.
 */
public final class Fista {
  private static final int MOST_STEPS = 20_000;

  private final Objective.Gradient smooth;
  private final ProxOfSum prox;
  private final Runnable checkHalt;
  private final double[] probe;
  private final double[] probeGradient;
  private final double[] next;
  private final double[] nextGradient;
  private final double leastLipschitz;
  private double lipschitz;
  private double nextValue;

  /**
   * Takes a lower bound on the smooth part's Lipschitz constant, and a check that throws to end a
   * run.
   */
  public Fista(
      Objective.Gradient smooth,
      ProxOfSum prox,
      int dimension,
      double lipschitz,
      Runnable checkHalt) {
    this.smooth = smooth;
    this.prox = prox;
    this.lipschitz = lipschitz;
    this.leastLipschitz = lipschitz;
    this.checkHalt = checkHalt;
    probe = new double[dimension];
    probeGradient = new double[dimension];
    next = new double[dimension];
    nextGradient = new double[dimension];
  }

  /**
   * Improves x in place, until the proximal step is no longer than {@code stepTolerance} or the
   * gradient that it stands for is no larger than {@code gradientTolerance}.
   */
  public void minimise(double[] x, double gradientTolerance, double stepTolerance) {
    Vectors.copy(x, probe);
    lipschitz =
        Math.max(
            leastLipschitz, 0.8 * lipschitz); // Curvature may have fallen since the last solve.
    double momentum = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      checkHalt.run();
      double length = stepFromProbe(x, gradientTolerance, stepTolerance);
      double uphill = 0;
      for (int j = 0; j < x.length; j++) {
        uphill += (probe[j] - next[j]) * (next[j] - x[j]);
      }
      double earlier = uphill > 0 ? 1 : momentum;
      momentum = (1 + Math.sqrt(1 + 4 * earlier * earlier)) / 2;
      for (int j = 0; j < x.length; j++) {
        probe[j] = next[j] + (earlier - 1) / momentum * (next[j] - x[j]);
        x[j] = next[j];
      }
      if (length <= Math.max(stepTolerance, gradientTolerance / lipschitz)) {
        return;
      }
    }
  }

  public void transfer(StateCodec codec) {
    lipschitz = codec.number(lipschitz);
  }

  /** Takes a proximal gradient step from the probe into next, and returns its length. */
  private double stepFromProbe(double[] x, double gradientTolerance, double stepTolerance) {
    double value = smooth.evaluate(probe, probeGradient);
    if (!Double.isFinite(value)) {
      Vectors.copy(x, probe); // Momentum has left the domain.
      value = smooth.evaluate(probe, probeGradient);
      if (!Double.isFinite(value)) {
        throw PlugInCalls.notFinite(x);
      }
    }
    for (; Double.isFinite(lipschitz); lipschitz *= 2) {
      double enough = Math.max(stepTolerance, gradientTolerance / lipschitz);
      Vectors.copy(probe, next);
      Vectors.addScaled(-1 / lipschitz, probeGradient, next);
      prox.apply(next, 1 / lipschitz, enough / 10);
      double length = Vectors.distance(next, probe);
      nextValue = smooth.evaluate(next, nextGradient);
      PlugInCalls.requireRoom(nextValue, probe, next);
      boolean withinRounding = Double.isFinite(nextValue) && length <= 1e-14 * Vectors.norm(probe);
      if (withinRounding || isBelowItsModel(value, length)) {
        return withinRounding ? 0 : length;
      }
    }
    throw new Halt(Status.NUMERICAL_ERROR, "the local solve overflowed.");
  }

  /**
   * Values decide while they can. Near the answer their rounding hides it, and gradients decide.
   */
  private boolean isBelowItsModel(double value, double length) {
    double slope = 0;
    double bend = 0;
    for (int j = 0; j < next.length; j++) {
      slope += probeGradient[j] * (next[j] - probe[j]);
      bend += (nextGradient[j] - probeGradient[j]) * (next[j] - probe[j]);
    }
    double allowed = lipschitz * length * length;
    double excess = nextValue - value - slope - allowed / 2;
    boolean valuesCanTell =
        allowed > 1e-9 * (Math.abs(value) + lipschitz * Vectors.dot(probe, probe));
    return Double.isFinite(nextValue) && (valuesCanTell ? excess <= 0 : bend <= allowed);
  }
}
