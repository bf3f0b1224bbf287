package org.dcadmm.core.internal.kkt;

import java.util.Arrays;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.conic.StandardForm;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * The residuals of the conic program's KKT conditions at one agent's iterate and, after an
 * all-reduce, how large they are over all agents. They steer the method, and award nothing.
 */
public final class Summary {
  /**
   * A row's own terms count as at most this many typical slacks, so an offset hides no residual.
   */
  private static final double MOST_SLACKS = 1e3;

  /** The least scales: these shares of the typical multiplier, and of the typical slack. */
  private static final double DUAL_FLOOR = 1e-2;

  private static final double PRIMAL_FLOOR = 1e-4;

  /** Terms that cancel in the cost's gradient count by this share. */
  private static final double CANCELLED = 1e-6;

  /**
   * Minus the Lagrangian's gradient, b − Ex and h − Gx − s. On the interface, this agent's terms.
   */
  final Point residual;

  /**
   * What each entry is measured against, and its rounding error. On the interface, over all agents.
   */
  final Point scale;

  final Point rounding;

  public final Scalar complementarity = new Scalar();
  public final Scalar degree = new Scalar();

  /** The part of that degree that is the orthant's. */
  final Scalar sides = new Scalar();

  public final Scalar stopRequests = new Scalar();

  /** The worst primal and dual entries, each relative to its scale. */
  public final Scalar primal = new Scalar();

  public final Scalar dual = new Scalar();

  /** The worst violation of a row or a bound beyond rounding error, in the user's units. */
  public final Scalar violation = new Scalar();

  final Scalar extent = new Scalar();

  /** The sums for {@link TypicalSizes}. */
  final double[] pairs = new double[4];

  /** The whole residual on the interface. */
  private final Point total;

  /** The size of the terms in the largest entry of the Lagrangian's gradient, and of the cost's. */
  private final Scalar largestGradient = new Scalar();

  private final Scalar largestSlope = new Scalar();

  /** Minus Eᵀy + Gᵀz, the sum of its entries' sizes, and yᵀ(b − Ex) + zᵀ(h − Gx). */
  private final double[] combination;

  private final Scalar combinationSize = new Scalar();
  private final Scalar weightedSlack = new Scalar();

  private final StandardForm form;
  private final ConicProgram program;
  private final Point point;
  private final TypicalSizes typical;

  Summary(StepEquations equations, Point point, TypicalSizes typical) {
    this.point = point;
    this.typical = typical;
    form = equations.form;
    program = form.program;
    residual = form.ends();
    form.subtractProduct(point, residual);
    combination = residual.x.clone();
    double[] gradient = new double[program.size];
    program.evaluate(point.x, gradient);
    Vectors.addScaled(-1, gradient, residual.x);
    scale = form.termSizes(point);
    Arrays.setAll(scale.x, j -> scale.x[j] + Math.abs(gradient[j]));
    rounding = scale.times(IpmTuning.ROUNDING);
    double[] cancelling = equations.hessianTermSizes(point.x);
    for (int j = 0; j < gradient.length; j++) {
      rounding.x[j] += IpmTuning.ROUNDING * (cancelling[j] + Math.abs(program.linear[j]));
      largestSlope.raise(cancelling[j] + Math.abs(gradient[j]));
      largestGradient.raise(scale.x[j] + CANCELLED * cancelling[j]);
    }
    total = new Point(program.shared, 0, residual.couplings.length, 0);
    System.arraycopy(residual.x, 0, total.x, 0, program.shared);
    Vectors.copy(residual.couplings, total.couplings);
    measureOwn();
  }

  void offer(Payload payload) {
    int shared = program.shared;
    payload
        .gather(total.x, shared)
        .sum(scale.x, shared)
        .gather(rounding.x, shared)
        .gather(combination, shared);
    payload.sum(total.couplings).sum(scale.couplings).sum(pairs);
    payload.sum(complementarity, degree, sides, weightedSlack, combinationSize, stopRequests);
    payload.max(primal, dual, violation, extent, largestGradient, largestSlope).then(this::accept);
  }

  /** Adds the interface's entries, now that they are summed. */
  private void accept() {
    for (int j = 0; j < program.shared; j++) {
      measureDual(j, total.x[j]);
    }
    for (int r = 0; r < total.couplings.length; r++) {
      rounding.couplings[r] = IpmTuning.ROUNDING * scale.couplings[r];
      measurePrimal(
          total.couplings, r, scale.couplings, rounding.couplings, program.couplingUnits[r]);
    }
  }

  /** Returns whether any agent has a cone with a curved boundary. */
  public boolean hasCones() {
    return degree.get() > sides.get();
  }

  /** Returns the worst entry of either kind. */
  public double infeasibility() {
    return Math.max(primal.get(), dual.get());
  }

  /** Returns how many typical slacks away the multipliers prove any feasible point to be. */
  public double provedDistance() {
    return -weightedSlack.get()
        / combinationSize.get()
        / Math.min(typical.primal, typical.firstPrimal);
  }

  /**
   * Returns the size of the largest terms in the Lagrangian's gradient, or 0 if there is no cost.
   */
  double largestGradient() {
    return largestSlope.get() > 0 ? largestGradient.get() : 0;
  }

  private void measureOwn() {
    for (int j = program.shared; j < program.size; j++) {
      measureDual(j, residual.x[j]);
    }
    complementarity.set(Vectors.dot(point.s, point.z));
    weightedSlack.set(
        Vectors.dot(point.y, residual.y)
            + Vectors.dot(point.couplings, residual.couplings)
            + Vectors.dot(point.z, residual.z)
            + complementarity.get());
    for (int e = 0; e < point.y.length; e++) {
      measurePrimal(residual.y, e, scale.y, rounding.y, program.unitOf(form.equalities[e]));
    }
    for (int i = 0; i < point.z.length; i++) {
      boolean side = i < form.sides.length;
      boolean mayBeViolated = side && point.s[i] < 2 * Math.abs(residual.z[i]);
      measurePrimal(
          residual.z, i, scale.z, rounding.z, mayBeViolated ? program.unitOf(form.sides[i]) : 0);
      if (side) {
        typical.addPair(point.s[i], point.z[i], pairs);
      }
    }
    for (StandardForm.ConeRows one : form.cones) {
      typical.addPair(
          Vectors.maxAbs(one.slice().of(point.s)), Vectors.maxAbs(one.slice().of(point.z)), pairs);
    }
    degree.set(form.cone.degree());
    sides.set(form.sides.length);
    extent.set(Vectors.maxAbs(point.x));
  }

  private void measureDual(int j, double entry) {
    scale.x[j] += DUAL_FLOOR * typical.dual;
    dual.raise(Math.max(0, Math.abs(entry) - rounding.x[j]) / scale.x[j]);
    combinationSize.add(Math.abs(combination[j]));
  }

  /** A residual that is rounding error becomes zero, so that no step chases it. */
  private void measurePrimal(double[] entries, int k, double[] sizes, double[] noise, double unit) {
    double floor = Math.min(typical.primal, typical.extent + PRIMAL_FLOOR * typical.primal);
    double beyond = Math.max(0, Math.abs(entries[k]) - noise[k]);
    entries[k] = beyond == 0 ? 0 : entries[k];
    sizes[k] = Math.min(sizes[k], MOST_SLACKS * typical.primal) + floor;
    primal.raise(beyond / sizes[k]);
    violation.raise(beyond * unit);
  }
}
