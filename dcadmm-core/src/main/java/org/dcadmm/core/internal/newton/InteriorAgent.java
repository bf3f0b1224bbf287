package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PlugInCalls;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.termination.Iterate;
import org.dcadmm.core.internal.theory.Observations;
import org.jspecify.annotations.Nullable;

/**
 * One agent's arithmetic in the interior-point method.
 *
 * <p>The iterate of the homogeneous embedding is kept divided by τ, and a step is written as the
 * iterate times δ, the relative change in τ, plus a remainder. With r for the residuals, that
 * remainder solves the Newton equations for (1 − σ + δ)·r, and the embedding's last equation
 * becomes δ·(κ + sᵀz) = c − r.xᵀx + r.yᵀy + r.zᵀz. No right-hand side of the user's appears in
 * either, so nothing cancels when the answer is far from the origin.
 */
final class InteriorAgent {
  /** Pivoting needs regularisation only against singularity, and this share of it will do. */
  private static final double WITH_PIVOTING = 1e-13;

  final ConicProgram program;
  final Constraints constraints;
  final StepEquations equations;
  final Observations observations = new Observations();
  final KktVector point;

  /** The starting point, from which a variable's movement is measured. */
  final double[] origin;

  /** The best iterate so far. */
  KktVector best;

  /** The predictor, and then the step that is being refined or was last taken. */
  KktVector step;

  /** The change in the step for a unit of δ. */
  KktVector perTau;

  final Scalar inverseReach = new Scalar();

  /** The sum of the changes in the products of s and z that a corrector allows for. */
  final Scalar secondOrder = new Scalar();

  private final boolean pivoting;
  private @Nullable KktErrors errors;

  /** The functional in the embedding's last equation, and the right-hand sides being solved for. */
  private StepEquations.@Nullable Condensed gap;

  private List<StepEquations.Condensed> pending = List.of();

  InteriorAgent(ConicProgram program, boolean pivoting) {
    this.pivoting = pivoting;
    this.program = program;
    constraints = new Constraints(program);
    equations = new StepEquations(constraints, pivoting);
    point = constraints.newVector();
    origin = new double[program.size];
    best = point;
    step = constraints.newVector();
    perTau = step;
  }

  KktErrors errors() {
    return Objects.requireNonNull(errors);
  }

  /** Offers the terms of the stopping test at some iterate. */
  void offerErrors(KktVector at, Magnitudes typical, double stopRequest, Payload payload) {
    errors = new KktErrors(equations, at, typical);
    errors.stopRequests.set(stopRequest);
    errors.offer(payload);
  }

  /** Offers the stopping test, the Schur complement and the predictor's two right-hand sides. */
  void offerSystem(Magnitudes typical, double stopRequest, Payload payload) {
    equations.linearise(point.x);
    offerErrors(point, typical, stopRequest, payload);
    regularise(typical);
    equations.factor(point, payload);
    KktVector functional = errors().residual.times(1);
    Vectors.scale(-1, functional.x);
    gap = equations.condense(functional);
    payload.sum(gap.onInterface);
    offer(payload, withProducts(-1), withProducts(-2));
  }

  /** Offers some right-hand sides, for the first half of their solves. */
  void offer(Payload payload, KktVector... residuals) {
    pending = Arrays.stream(residuals).map(equations::condense).toList();
    pending.forEach(one -> one.offer(Objects.requireNonNull(gap), payload));
  }

  /** Solves on the interface for the k-th right-hand side offered, at any one agent of a host. */
  InterfaceStep solveInterface(InterfaceKkt common, int k) {
    double[] solved = common.solve(pending.get(k).onInterface);
    return new InterfaceStep(
        solved,
        pending.get(k).product.get()
            + Vectors.dot(Objects.requireNonNull(gap).onInterface, solved));
  }

  /** Returns the whole solution for the k-th right-hand side offered. */
  KktVector expand(int k, InterfaceStep solved) {
    return pending.get(k).expand(solved.values());
  }

  /** Returns this agent's part in the functional of the embedding's last equation. */
  double gapProduct(KktVector direction) {
    return Objects.requireNonNull(gap).residual.dot(direction);
  }

  /** Forms the predictor, and offers its reach and the corrector's two right-hand sides. */
  void offerCorrector(
      InterfaceStep affine, InterfaceStep homogeneous, double delta, double mu, Payload payload) {
    perTau = expand(1, homogeneous);
    perTau.tau = 1;
    step = expand(0, affine);
    KktVector predictor = step.times(1).add(delta, perTau);
    inverseReach.set(constraints.inverseReach(point, predictor));
    predictor.add(delta, point);
    secondOrder.set(Vectors.dot(predictor.s, predictor.z));
    KktVector centring = constraints.newVector();
    Vectors.addScaled(-1, constraints.products(point.s, point.z), centring.s);
    constraints.addIdentity(mu, centring.s);
    KktVector correction = constraints.newVector();
    Vectors.addScaled(-1, constraints.products(predictor.s, predictor.z), correction.s);
    offer(payload, centring, correction);
    payload.sum(secondOrder).max(inverseReach);
  }

  /**
   * Offers the change in the products that would bring those at a length of the step near a target.
   */
  void offerCentring(double length, double target, Payload payload) {
    KktVector centring = constraints.newVector();
    double growth = 1 + length * step.tau;
    for (int i = 0; i < constraints.sides.length; i++) {
      double product =
          (growth * point.s[i] + length * step.s[i]) * (growth * point.z[i] + length * step.z[i]);
      centring.s[i] =
          Math.max(-10 * target, Vectors.clamp(product, 0.1 * target, 10 * target) - product);
    }
    secondOrder.set(Arrays.stream(centring.s).sum());
    offer(payload, centring);
    payload.sum(secondOrder);
  }

  /** Combines the parts of the step, which is linear in the centring parameter σ. */
  void combine(
      InterfaceStep centring,
      InterfaceStep correction,
      double sigma,
      double secondOrderWeight,
      double delta) {
    step =
        step.times(1 - sigma)
            .add(sigma, expand(0, centring))
            .add(secondOrderWeight, expand(1, correction))
            .add(delta, perTau);
  }

  /**
   * Returns how far the curved terms rise above their tangent at some falling lengths, at most, and
   * their curvature.
   */
  double[] excesses(double[] lengths) {
    double[] slope = new double[program.size];
    double here = program.addTerms(program.curved, point.x, slope);
    double[] excesses = new double[lengths.length + 1];
    double curvature = equations.curvatureAlong(step.x);
    for (int k = 0; k < lengths.length; k++) {
      // Once the terms are close to quadratic, their chord spares a pass over the data.
      if (k > 0 && excesses[k - 1] <= 0.7 * lengths[k - 1] * curvature) {
        excesses[k] = excesses[k - 1] * lengths[k] / lengths[k - 1];
        continue;
      }
      double[] trial = point.x.clone();
      Vectors.addScaled(lengths[k], step.x, trial);
      double there = program.addTerms(program.curved, trial, new double[program.size]);
      PlugInCalls.requireRoom(there, point.x, trial);
      excesses[k] = there - here - lengths[k] * Vectors.dot(slope, step.x) - 1e-13 * Math.abs(here);
    }
    excesses[lengths.length] = curvature;
    return excesses;
  }

  Iterate iterate() {
    double[] x = program.toUser(point.x);
    Residuals residuals = errors == null ? Residuals.UNKNOWN : errors.residuals();
    return new Iterate(x, x, 0, residuals.primal(), residuals.dual());
  }

  void transfer(StateCodec codec) {
    best = codec.isReading() ? constraints.newVector() : best;
    point.transfer(codec);
    best.transfer(codec);
    codec.numbers(origin, step.x);
  }

  /**
   * Each equation gives way by the same small share of its scale, for a step of its unknown's size.
   */
  private void regularise(Magnitudes typical) {
    KktVector give = equations.regularisation;
    IntToDoubleFunction share =
        c ->
            typical.regularisation
                * (pivoting && equations.kkt.isInInterface(c) ? WITH_PIVOTING : 1);
    Arrays.setAll(
        give.x,
        j ->
            share.applyAsDouble(j)
                * typical.dual
                / (typical.primal + Math.abs(point.x[j] - origin[j])));
    Arrays.setAll(
        give.y,
        e ->
            share.applyAsDouble(
                    constraints.equalities[e] < program.size ? -1 : constraints.equalities[e])
                * typical.primal
                / (typical.dual + Math.abs(point.y[e])));
    Arrays.setAll(
        give.prices,
        r ->
            typical.regularisation
                * (pivoting ? WITH_PIVOTING : 1)
                * typical.primal
                / (typical.dual + Math.abs(point.prices[r])));
    for (int i = 0; i < constraints.sides.length; i++) {
      give.z[i] =
          constraints.sides[i] < program.size
              ? 0
              : share.applyAsDouble(constraints.sides[i])
                  * typical.primal
                  / (typical.dual + point.z[i]);
    }
  }

  private KktVector withProducts(double factor) {
    KktVector residual = errors().residual.times(1);
    Vectors.addScaled(factor, constraints.products(point.s, point.z), residual.s);
    return residual;
  }
}
