package org.dcadmm.core.internal.admm;

/** The constants of the self-tuning ADMM, each with its reason. None is a setting. */
final class Tuning {
  // The accuracy of averages and local solves.

  /** As a share of the step. Halpern iteration sums its errors, so it needs more. */
  static final double RELAXED_SHARE = 0.1;

  static final double HALPERN_SHARE = 0.02;

  /** An inexact mean weight only perturbs the step, never the fixed point. */
  static final double MEAN_WEIGHT_ACCURACY = 1e-4;

  /** A first average of the Hessians is this accurate. Only a flat one needs more. */
  static final double COARSE_HESSIAN = 0.01;

  /** Without a factor a digit costs many passes, and a looser solve costs no more iterations. */
  static final double UNFACTORED_SLACK = 3;

  /** A local solve that takes this many steps has a stale Hessian. */
  static final int STEPS_BEFORE_REFACTORING = 6;

  // Acceleration.

  /** The usual over-relaxation (Eckstein and Bertsekas, 1992). */
  static final double RELAXATION = 1.6;

  /** Progress is judged over this many iterations. */
  static final int WINDOW = 5;

  /** Relaxation is not judged before this iteration, while the metric is still being learned. */
  static final int GRACE = 10;

  /** Relaxation goes on while a window shrinks the step by this factor. */
  static final double QUICK = 0.4;

  /** Halpern iteration restarts once the step has shrunk this much, or that much and then risen. */
  static final double SUFFICIENT = 0.2;

  static final double NECESSARY = 0.6;

  /** It also restarts once it has lasted this share of the whole run. */
  static final double LONG = 0.06;

  /** About what the anchor alone leaves of a step after one window. */
  static final double HELD_BACK = 0.25;

  /**
   * Steps that are mere rounding error are given this long, so that a check sees where they end.
   */
  static final int ROUNDING_PATIENCE = 50;

  // The weights.

  /** An equality is always active, so it starts this much stiffer than an inequality. */
  static final double EQUALITY = 300;

  /** An agent has this much of the usual say in a variable that it does not use. */
  static final double UNUSED = 1e-3;

  /** How far one weight may stray from its natural value, either way. */
  static final double RANGE = 1e5;

  /** The most by which one weight, and the whole metric, change at a time. */
  static final double STRIDE = 6;

  static final double OVERALL_STRIDE = 10;

  /** A weight takes this power of its imbalance; the full one would overshoot. */
  static final double DAMPING = 0.45;

  /** Movement below this share of the typical one is too little to judge a weight by. */
  static final double QUIET = 0.1;

  /** The metric must stop changing for the theory of ADMM to apply. */
  static final int MOST_CHANGES = 1000;

  /** If this many remedies for rounding error have not helped, the tolerance is out of reach. */
  static final int MOST_REMEDIES = 3;

  /** Duals or points that grow without limit take the weights with them, by this much and more. */
  static final double DIVERGENCE = 1e5;

  /** Beyond this the weights themselves would overflow. */
  static final double MOST_DRIFT = 1e20;

  // The full metric.

  /** The Hessian is learned again until this iteration, while steps are this share of the state. */
  static final int LAST_REFRESH = 65;

  static final double SETTLED = 2e-3;

  /** Constraints and kinks bend directions that the Hessian calls flat, so they need more ridge. */
  static final double CONSTRAINED_RIDGE = 1e-3;

  static final double FREE_RIDGE = 1e-5;

  /** With fewer rows than variables the ridge is all there is, and less would drown in rounding. */
  static final double LEAST_RIDGE = 1e-11;

  /** Shared terms decide the flat directions, and their pull is divided by the ridge. */
  static final double LEAST_SHARED_RIDGE = 1e-9;

  /**
   * The share of the earlier metric that a new one keeps, so that curvature cannot vanish at once.
   */
  static final double LEAST_KEPT = 0.01;

  static final double MOST_KEPT = 0.5;

  private Tuning() {}
}
