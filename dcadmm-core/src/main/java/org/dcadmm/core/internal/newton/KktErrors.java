package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Residuals;

/**
 * The residuals of the KKT conditions at one agent's iterate, and, after an all-reduce, how large
 * they are over all agents. Rounding error in an entry's own terms is forgiven, and nothing else
 * that depends on the origin: a large offset excuses no residual.
 */
final class KktErrors {
  private static final double ROUNDING = 1e-15;

  /** A row's own terms count as at most this many typical slacks. */
  private static final double MOST_SLACKS = 1e3;

  /**
   * Minus the Lagrangian's gradient, b − Ex and h − Gx − s. On the interface, this agent's terms.
   */
  final KktVector residual;

  /**
   * What each entry is measured against, and its rounding error. On the interface, over all agents.
   */
  final KktVector scale;

  final KktVector rounding;

  /** The gradient of this agent's cost, and the whole residual on the interface. */
  final double[] gradient;

  final KktVector total;

  final Scalar cost = new Scalar();
  final Scalar complementarity = new Scalar();
  final Scalar degree = new Scalar();
  final Scalar stopRequests = new Scalar();

  /** The worst primal and dual entries, each relative to its scale. */
  final Scalar primal = new Scalar();

  final Scalar dual = new Scalar();
  final Scalar extent = new Scalar();

  /**
   * The largest force on a variable, or a share of the terms that cancel in it; and of the cost's
   * alone.
   */
  private final Scalar largestForce = new Scalar();

  private final Scalar largestSlope = new Scalar();

  /** The size of the terms in the cost, below whose rounding error no gap can be told. */
  private final Scalar costTerms = new Scalar();

  final double[] magnitudes = new double[4];

  /** The worst primal entry when no scale may exceed 1 in the user's units. */
  private final Scalar violation = new Scalar();

  /**
   * The multipliers' product with the primal residuals, in size; and with the constraints' values.
   */
  private final Scalar infeasibleGap = new Scalar();

  private final Scalar weightedRoom = new Scalar();

  /** The constraints' forces on each variable, and the sum of their sizes. */
  private final double[] forces;

  private final Scalar netForce = new Scalar();
  private final Constraints constraints;
  private final ConicProgram program;
  private final KktVector point;
  private final Magnitudes typical;

  KktErrors(StepEquations equations, KktVector point, Magnitudes typical) {
    this.point = point;
    this.typical = typical;
    constraints = equations.constraints;
    program = constraints.program;
    residual = constraints.ends();
    constraints.subtractProduct(point, residual);
    forces = residual.x.clone();
    gradient = new double[program.size];
    cost.set(program.evaluate(point.x, gradient));
    Vectors.addScaled(-1, gradient, residual.x);
    scale = constraints.termSizes(point);
    Arrays.setAll(scale.x, j -> scale.x[j] + Math.abs(gradient[j]));
    rounding = scale.times(ROUNDING);
    double[] cancelling = equations.hessianTermSizes(point.x);
    Arrays.setAll(
        rounding.x, j -> rounding.x[j] + ROUNDING * (cancelling[j] + Math.abs(program.linear[j])));
    for (int j = 0; j < gradient.length; j++) {
      largestSlope.raise(cancelling[j] + Math.abs(gradient[j]));
      largestForce.raise(scale.x[j] + 1e-6 * cancelling[j]);
      costTerms.add(Math.abs(point.x[j]) * scale.x[j]);
    }
    total = new KktVector(program.shared, 0, residual.prices.length, 0);
    System.arraycopy(residual.x, 0, total.x, 0, program.shared);
    Vectors.copy(residual.prices, total.prices);
    measureOwn();
  }

  void offer(Payload payload) {
    int shared = program.shared;
    payload
        .sum(total.x)
        .sum(scale.x, shared)
        .sum(rounding.x, shared)
        .sum(forces, shared)
        .sum(total.prices)
        .sum(scale.prices);
    payload
        .sum(
            cost,
            complementarity,
            degree,
            infeasibleGap,
            weightedRoom,
            netForce,
            costTerms,
            stopRequests)
        .sum(magnitudes);
    payload.max(primal, dual, violation, extent, largestForce, largestSlope);
  }

  /** Adds the interface's entries, now that they are summed. */
  void accept() {
    for (int j = 0; j < program.shared; j++) {
      measureDual(j, total.x[j]);
    }
    for (int r = 0; r < total.prices.length; r++) {
      rounding.prices[r] = ROUNDING * scale.prices[r];
      measurePrimal(
          total.prices,
          r,
          scale.prices,
          rounding.prices,
          program.couplingUnits[r],
          point.prices[r]);
    }
  }

  /** Returns the residuals as results report them. */
  Residuals residuals() {
    double work = (degree.get() + 1) * typical.work();
    double gapScale = Math.min(Math.max(1, Math.abs(cost.get())), work) + 1e-9 * costTerms.get();
    return new Residuals(
        violation.get(),
        dual.get(),
        (complementarity.get() + infeasibleGap.get()) / gapScale,
        0,
        cost.get());
  }

  /** Returns the worst entry of either kind. */
  double infeasibility() {
    return Math.max(primal.get(), dual.get());
  }

  /** Returns how many typical slacks away the multipliers prove any feasible point to be. */
  double provedDistance() {
    return -weightedRoom.get() / netForce.get() / Math.min(typical.primal, typical.firstPrimal);
  }

  /** Returns the largest force on any variable, or 0 if there is no cost. */
  double largestForce() {
    return largestSlope.get() > 0 ? largestForce.get() : 0;
  }

  private void measureOwn() {
    for (int j = program.shared; j < program.size; j++) {
      measureDual(j, residual.x[j]);
    }
    weightedRoom.set(
        Vectors.dot(point.y, residual.y)
            + Vectors.dot(point.prices, residual.prices)
            + Vectors.dot(point.z, residual.z)
            + Vectors.dot(point.z, point.s));
    for (int e = 0; e < point.y.length; e++) {
      measurePrimal(
          residual.y,
          e,
          scale.y,
          rounding.y,
          program.unitOf(constraints.equalities[e]),
          point.y[e]);
    }
    for (int i = 0; i < point.z.length; i++) {
      boolean side = i < constraints.sides.length;
      // A far end's own slack is a fair scale for it, since it is no violation.
      double unit =
          side && point.s[i] < 2 * Math.abs(residual.z[i])
              ? program.unitOf(constraints.sides[i])
              : 0;
      measurePrimal(residual.z, i, scale.z, rounding.z, unit, point.z[i]);
      if (side) {
        typical.addPair(point.s[i], point.z[i], magnitudes);
      }
    }
    constraints.cones.forEach(
        cone -> typical.addPair(point.s[cone.from], point.z[cone.from], magnitudes));
    complementarity.set(Vectors.dot(point.s, point.z));
    degree.set(constraints.degree());
    extent.set(Vectors.maxAbs(point.x));
  }

  private void measureDual(int j, double entry) {
    scale.x[j] += 0.01 * typical.dual;
    dual.raise(Math.max(0, Math.abs(entry) - rounding.x[j]) / scale.x[j]);
    netForce.add(Math.abs(forces[j]));
  }

  /** A residual that is rounding error becomes zero, so that no step chases it. */
  private void measurePrimal(
      double[] entries, int k, double[] sizes, double[] noise, double unit, double multiplier) {
    double floor = Math.min(typical.primal, typical.extent + 1e-4 * typical.primal);
    double beyond = Math.max(0, Math.abs(entries[k]) - noise[k]);
    entries[k] = beyond == 0 ? 0 : entries[k];
    sizes[k] = Math.min(sizes[k], MOST_SLACKS * typical.primal) + floor;
    primal.raise(beyond / sizes[k]);
    violation.raise(Math.max(beyond / sizes[k], beyond * unit));
    infeasibleGap.add(beyond * Math.abs(multiplier));
  }
}
