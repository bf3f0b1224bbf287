package org.dcadmm.core.internal.verify;

import java.util.Arrays;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.Scales;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.model.Separable;
import org.dcadmm.core.internal.model.Subproblem;

/**
 * One agent's terms in the optimality conditions of the whole problem, and their scales.
 *
 * <p>Every scale is a size of the problem's own terms, so no unit matters. Multipliers count in a
 * scale only up to the size of the cost's gradient, and x only up to the lengths that the data
 * state. Beyond that they add their rounding error to the residuals, and loosen nothing.
 */
final class Optimality {
  /** θ. Terms that may cancel or vanish still count by this share of their size. */
  private static final double SHARE = 1e-4;

  /** No scale asks for a relative error below this. */
  private static final double FINEST = 100 * Vectors.ROUNDOFF;

  private final Subproblem problem;
  private final Scales scales;
  private final double[] units;
  private final PrimalDual candidate;
  private final double[] x;
  private final double tolerance;
  private final double share;
  private final int shared;
  private final CostTerms cost;
  private final ConstraintTerms constraints;

  /** The Lagrangian's gradient, and then what l1 terms and bounds leave of it. */
  private final double[] gradient;

  /** Sums over the private variables, and then over all. */
  private final VariableSums sums = new VariableSums();

  private final Scalar primal = new Scalar();
  private final Scalar dual = new Scalar();

  /**
   * The gap of the l1 terms, the residual's product with x, and the size of the cost's terms within
   * the data's lengths and beyond: first for the private variables.
   */
  private final double[] privateGaps = new double[4];

  private final double[] sharedGaps = new double[4];
  private double[] dualScale = {};
  private double length;
  private double longest;
  private double typicalSlope;
  private boolean withoutCost;

  /** The sums over variables from which the common scales follow, in equilibrated units. */
  private final class VariableSums {
    final Scalar count = new Scalar();
    final Scalar extent = new Scalar();
    final Scalar curvature = new Scalar();
    final Scalar newtonDecrease = new Scalar();
    final Scalar logSlopes = new Scalar();
    final Scalar slopes = new Scalar();
    final Scalar steepest = new Scalar();

    void add(int from, int to) {
      for (int j = from; j < to; j++) {
        double slope = cost.size[j] * units[j];
        count.add(1);
        extent.add(Math.abs(x[j]) / units[j]);
        curvature.add(cost.curvature[j] * units[j] * units[j]);
        newtonDecrease.add(
            cost.curvature[j] > 0
                ? Math.min(Double.MAX_VALUE / 1e30, cost.size[j] * cost.size[j] / cost.curvature[j])
                : 0);
        logSlopes.add(slope > 0 ? Math.getExponent(slope) : 0);
        slopes.add(slope > 0 ? 1 : 0);
        steepest.raise(slope);
      }
    }
  }

  /** Takes the loss below which a sample is replaced by its infimum, or 0. */
  Optimality(
      Subproblem problem,
      Scales scales,
      PrimalDual candidate,
      double tolerance,
      double negligibleLoss) {
    this.problem = problem;
    this.scales = scales;
    this.candidate = candidate;
    this.tolerance = tolerance;
    share = Vectors.clamp(FINEST / tolerance, SHARE, 1);
    units = scales.units();
    x = candidate.x();
    shared = problem.shape().shared();
    cost = new CostTerms(problem, scales, candidate, share, negligibleLoss);
    constraints = new ConstraintTerms(problem, scales, candidate);
    gradient = Vectors.of(x.length, j -> cost.gradient[j] + constraints.gradient[j]);
    sums.add(shared, x.length);
  }

  void offer(Payload payload) {
    payload.sum(gradient, shared);
    cost.offer(shared, payload);
    constraints.offer(shared, payload);
    if (!scales.isFit()) {
      payload
          .sum(sums.count, sums.extent, sums.curvature, sums.logSlopes, sums.slopes)
          .max(sums.steepest);
    }
    payload.then(() -> sums.add(0, shared));
  }

  /** Measures this agent's conditions and the interface's, now that the sums are known. */
  void measure() {
    double bending = Math.max(0, cost.bending.get());
    double extent = sums.extent.get() / Math.max(1, sums.count.get());
    // x counts as a length of the data as far as the cost bends along it.
    longest =
        Math.max(
            scales.longest(),
            Math.min(extent, Math.sqrt(Vectors.ratio(bending, sums.curvature.get()))));
    length = Math.min(longest, extent + scales.shortest());
    double meanSlope =
        sums.slopes.get() > 0 ? StrictMath.pow(2, sums.logSlopes.get() / sums.slopes.get()) : 0;
    double ofTails = Vectors.ratio(cost.tails.get(), Math.max(length, extent));
    typicalSlope =
        scales.isFit()
            ? 0
            : Math.max(meanSlope, share * sums.steepest.get())
                + ofTails
                + length * sums.curvature.get() / Math.max(1, sums.count.get());
    withoutCost = sums.steepest.get() == 0;
    double steepest = Math.max(sums.steepest.get(), typicalSlope);
    dualScale =
        Vectors.of(
            x.length,
            j ->
                cost.size[j]
                    + Math.min(constraints.size[j], steepest / units[j])
                    + share
                        * (Math.sqrt(cost.curvature[j]) * Math.sqrt(bending)
                            + typicalSlope / units[j]));
    Separable bounds = constraints.knownBounds();
    for (int j = 0; j < x.length; j++) {
      measureVariable(j, bounds, j < shared ? sharedGaps : privateGaps);
    }
    dual.raise(cost.auxiliaryResidual);
    primal.raise(constraints.worstViolation(this::rowScale));
    for (int j = 0; j < x.length; j++) {
      primal.raise(Vectors.ratio(cost.outside[j], rowScale(Math.abs(x[j]), units[j])));
    }
  }

  /** Offers what only this agent could measure. */
  void offerOwn(Payload payload) {
    // By key, only the root has measured the whole interface.
    if (problem.shape().keys().isPresent()) {
      Vectors.addScaled(problem.shareOfInterface(), sharedGaps, privateGaps);
      Arrays.fill(sharedGaps, 0);
    }
    payload.sum(privateGaps).max(primal, dual);
  }

  Residuals residuals() {
    double[] gaps = Vectors.of(3, k -> sharedGaps[k] + privateGaps[k]);
    double complementarity = cost.gap.get() + gaps[0] + (withoutCost ? 0 : constraints.gap());
    double gap =
        Vectors.ratio(complementarity, gapScale())
            + Vectors.ratio(Math.abs(gaps[1]), gapScale() + share * cost.productSize.get());

    return new Residuals(
        primal.get(), cost.countsOnce() ? dual.get() : Double.NaN, gap, 0, cost.value.get());
  }

  /**
   * Returns the loss below which a sample could be left out of a lower bound, or 0 if none could.
   */
  double negligibleLoss() {
    return cost.samples.get() > 0 && Double.isFinite(cost.value.get())
        ? tolerance * (gapScale() + share * cost.samples.get())
        : 0;
  }

  boolean hasLinearTerm() {
    return cost.linearTerms.get() > 0;
  }

  /**
   * Returns the check of the steepest descent, on the entries that exceed a share of their scales.
   */
  RayCheck descent(double faint) {
    double[] direction =
        Vectors.of(
            x.length,
            j ->
                Math.abs(gradient[j]) > faint * dualScale[j]
                    ? -gradient[j] * units[j] * units[j]
                    : 0);
    return new RayCheck(new LocalModel(problem, true), units, candidate.x(), direction);
  }

  /** Takes the subgradient of the l1 terms, and the normal to a bound, that cancel most. */
  private void measureVariable(int j, Separable bounds, double[] gaps) {
    // Where the cost has no slope, multipliers of zero will do.
    double left = withoutCost ? 0 : gradient[j];
    double subgradient = Vectors.clamp(-left, -cost.l1[j], cost.l1[j]);
    double exact = x[j] == 0 ? subgradient : Math.copySign(cost.l1[j], x[j]);
    subgradient =
        Math.abs(bounds.leastSubgradient(j, x[j], left + exact))
                <= tolerance * share * dualScale[j] + Math.abs(left + subgradient)
            ? exact
            : subgradient;
    gradient[j] = bounds.leastSubgradient(j, x[j], left + subgradient);
    double rounding = withoutCost ? 0 : cost.rounding[j] + Vectors.ROUNDOFF * constraints.size[j];
    dual.raise(Vectors.ratio(Math.abs(gradient[j]) + rounding, dualScale[j]));
    gaps[0] += cost.l1[j] * Math.abs(x[j]) - subgradient * x[j];
    gaps[1] += gradient[j] * x[j];
    gaps[2] += cost.size[j] * Math.min(Math.abs(x[j]), longest * units[j]);
    gaps[3] += cost.size[j] * Math.max(0, Math.abs(x[j]) - longest * units[j]);
  }

  /** A large constant in the cost must not loosen the test, nor a cost of zero make it too hard. */
  private double gapScale() {
    double terms = sharedGaps[2] + privateGaps[2] + typicalSlope * length;
    double change =
        terms + sharedGaps[3] + privateGaps[3] + (scales.isFit() ? sums.newtonDecrease.get() : 0);
    return Math.min(Math.abs(cost.value.get()), change) + share * (terms + cost.tails.get());
  }

  /**
   * Returns the scale of a row with terms of some size, and some norm in equilibrated units. Terms
   * beyond the mean slack are an offset, and count only by a share.
   */
  private double rowScale(double terms, double norm) {
    if (scales.isFit() || norm == 0) {
      return terms;
    }
    double own = Vectors.clamp(norm * constraints.meanSlack(), share * terms, terms);
    return Math.min(own + share * norm * length, norm * longest);
  }
}
