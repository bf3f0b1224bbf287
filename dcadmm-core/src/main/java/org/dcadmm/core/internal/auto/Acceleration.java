package org.dcadmm.core.internal.auto;

import org.dcadmm.core.internal.agent.Signals;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;

/**
 * Over-relaxation while that contracts quickly, and restarted Halpern iteration while it does not.
 * It decides from flooded step lengths and from counts, so all agents decide alike.
 */
final class Acceleration {
  private static final double RELAXATION = 1.6;

  /** Progress is judged over this many iterations. */
  private static final int WINDOW = 5;

  /** Relaxation is not judged before this iteration, while the metric is still being learned. */
  private static final int GRACE = 10;

  /** Relaxation goes on while a window shrinks the step by this factor. */
  private static final double QUICK = 0.4;

  /** Halpern iteration restarts once the step has shrunk this much, or that much and then risen. */
  private static final double SUFFICIENT = 0.2;

  private static final double NECESSARY = 0.6;

  /** It also restarts once it has lasted this share of the whole run. */
  private static final double LONG = 0.06;

  /** About what the anchor alone leaves of a step after one window. */
  private static final double HELD_BACK = 0.25;

  /**
   * Steps that are mere rounding error are given this long, so that an audit sees where they end.
   */
  private static final int ROUNDING_PATIENCE = 50;

  private final double[][] anchor;

  /** The network's longest step in each of the last few iterations. */
  private final double[] recent = new double[WINDOW + 1];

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
        Vectors.addScaled(RELAXATION, d, t);
      }
    }
  }

  /** Takes note of the flooded signals of the iteration just done. */
  void record(Signals signals) {
    firstStep = age == 0 ? signals.step() : firstStep;
    recent[age++ % recent.length] = signals.step();
    stateSize = signals.state() + signals.step();
    roundingFloor = signals.roundingFloor();
  }

  /** Predicts the coming step, which is not flooded until later; infinite just after a restart. */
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
    if (age <= WINDOW || (age - 1) % WINDOW != 0) {
      return false;
    }
    double step = stepBefore(0);
    if (isAtRounding()) {
      return age > ROUNDING_PATIENCE;
    } else if (!anchored) {
      return k >= GRACE && step > QUICK * stepBefore(WINDOW);
    }
    boolean rising = step > stepBefore(WINDOW);
    return step <= SUFFICIENT * firstStep
        || age >= LONG * k
        || (rising && step <= NECESSARY * firstStep);
  }

  /** Returns whether the steps are no more than the rounding error that reflections pile up. */
  boolean isAtRounding() {
    return stepBefore(0) <= 1e-16 * (10 + age) * stateSize;
  }

  /** Returns whether the steps since the last restart have hardly shrunk. */
  boolean isStalled() {
    return stepBefore(0) > SUFFICIENT * firstStep;
  }

  /**
   * Chooses the iteration that follows a restart. The anchor lets a step shrink no faster than 1/k,
   * so if it did just that, the anchor is what holds it back.
   */
  void chooseAfterRestart() {
    anchored = !(anchored && age == WINDOW + 1 && stepBefore(0) <= HELD_BACK * firstStep);
  }

  /** Begins again from the given state. */
  void restart(double[][] state) {
    Parts.copy(state, anchor);
    age = 0;
    roundingFloor = 0;
  }

  void archive(Archive archive) {
    archive.numbers(anchor);
    archive.numbers(recent);
    anchored = archive.flag(anchored);
    age = archive.count(age);
    firstStep = archive.number(firstStep);
    stateSize = archive.number(stateSize);
    roundingFloor = archive.number(roundingFloor);
  }

  private double stepBefore(int iterations) {
    return recent[(age - 1 - iterations) % recent.length];
  }
}
