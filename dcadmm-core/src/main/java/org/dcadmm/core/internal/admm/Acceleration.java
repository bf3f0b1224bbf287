package org.dcadmm.core.internal.admm;

import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.splitting.StepNorms;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * Over-relaxation while that contracts quickly, and restarted Halpern iteration while it does not.
 * It decides from reduced step lengths and from counts, so all agents decide alike.
 */
final class Acceleration {

  private final double[][] anchor;

  /** The network's longest step in each of the last few iterations. */
  private final double[] recent = new double[Tuning.WINDOW + 1];

  private boolean anchored;
  private int age;
  private double firstStep;
  private double stateSize;
  private double roundingFloor;

  Acceleration(double[][] shape) {
    anchor = Parts.like(shape);
  }

  boolean isAnchored() {
    return anchored;
  }

  /** Moves the state. */
  void advance(double[][] state, double[][] move) {
    double pull = 1.0 / (age + 2);
    for (int b = 0; b < state.length; b++) {
      double[] t = state[b];
      double[] d = move[b];
      double[] home = anchor[b];
      if (anchored) {
        for (int j = 0; j < t.length; j++) {
          double reflected = t[j] + 2 * d[j];
          t[j] = reflected + pull * (home[j] - reflected);
        }
      } else {
        Vectors.addScaled(Tuning.RELAXATION, d, t);
      }
    }
  }

  /** Takes note of the reduced norms of the iteration just done. */
  void record(StepNorms norms) {
    firstStep = age == 0 ? norms.step() : firstStep;
    recent[age++ % recent.length] = norms.step();
    stateSize = norms.state() + norms.step();
    roundingFloor = norms.roundingFloor();
  }

  /** Predicts the coming step, which is not reduced until later; infinite just after a restart. */
  double expectedStep() {
    if (age == 0) {
      return Double.POSITIVE_INFINITY;
    }
    boolean shrinking = age > 1 && stepBefore(0) < stepBefore(1);
    return stepBefore(0) * (shrinking ? Math.max(0.2, stepBefore(0) / stepBefore(1)) : 1);
  }

  /** Keeps a tolerance under the summable cap |state|/k^1.25, and above rounding error. */
  double capped(double tolerance, int k) {
    double cap = age == 0 ? tolerance : stateSize / (k * Math.sqrt(Math.sqrt(k)));
    return Math.max(Math.min(tolerance, cap), roundingFloor);
  }

  boolean restartDue(int k) {
    if (age <= Tuning.WINDOW || (age - 1) % Tuning.WINDOW != 0) {
      return false;
    }
    double step = stepBefore(0);
    if (isAtRounding()) {
      return age > Tuning.ROUNDING_PATIENCE;
    } else if (!anchored) {
      return k >= Tuning.GRACE && step > Tuning.QUICK * stepBefore(Tuning.WINDOW);
    }
    boolean rising = step > stepBefore(Tuning.WINDOW);
    return step <= Tuning.SUFFICIENT * firstStep
        || age >= Tuning.LONG * k
        || (rising && step <= Tuning.NECESSARY * firstStep);
  }

  /** Returns whether the steps are no more than the rounding error that reflections pile up. */
  boolean isAtRounding() {
    return stepBefore(0) <= 1e-16 * (10 + age) * stateSize;
  }

  /** Returns whether the steps since the last restart have hardly shrunk. */
  boolean isStalled() {
    return stepBefore(0) > Tuning.SUFFICIENT * firstStep;
  }

  /**
   * Chooses the iteration that follows a restart. The anchor lets a step shrink no faster than 1/k,
   * so if it did just that, the anchor is what holds it back.
   */
  void chooseAfterRestart() {
    anchored =
        !(anchored && age == Tuning.WINDOW + 1 && stepBefore(0) <= Tuning.HELD_BACK * firstStep);
  }

  /** Begins again from the given state. */
  void restart(double[][] state) {
    Parts.copy(state, anchor);
    age = 0;
    roundingFloor = 0;
  }

  void transfer(StateCodec codec) {
    codec.numbers(anchor);
    codec.numbers(recent);
    anchored = codec.flag(anchored);
    age = codec.count(age);
    firstStep = codec.number(firstStep);
    stateSize = codec.number(stateSize);
    roundingFloor = codec.number(roundingFloor);
  }

  private double stepBefore(int iterations) {
    return recent[(age - 1 - iterations) % recent.length];
  }
}
