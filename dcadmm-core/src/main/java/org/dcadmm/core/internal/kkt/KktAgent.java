package org.dcadmm.core.internal.kkt;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.conic.StandardForm;
import org.dcadmm.core.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * One agent's iterate, and its arithmetic in a step of the interior-point method.
 *
 * <p>The iterate of the homogeneous embedding is kept divided by τ, and a step is written as the
 * iterate times δ, the relative change in τ, plus a remainder. With r for the residuals, that
 * remainder solves the Newton equations for (1 − σ + δ)·r, and the embedding's last equation
 * becomes a {@link GapEquation}. No right-hand side of the user's appears in either, so nothing
 * cancels when the answer is far from the origin.
 */
public final class KktAgent {
  public final ConicProgram program;
  public final StandardForm form;
  public final Point point;

  /** The starting point, from which a ray is followed. */
  public final double[] origin;

  /** The predictor, and then the step that is being refined or was last taken. */
  public Point step;

  final StepEquations equations;

  /** The change in the step for a unit of δ. */
  Point perTau;

  final Scalar inverseMaxStep = new Scalar();

  /** The change in sᵀz that a corrector allows for. */
  final Scalar correction = new Scalar();

  private final boolean pivoting;
  private @Nullable Summary summary;

  /** The solver of the sum on the interface. By key, only the root has one. */
  @Nullable InterfaceSolver solver;

  /** The functional in the embedding's last equation, and the right-hand sides being solved for. */
  private StepEquations.@Nullable Condensed functional;

  private List<StepEquations.Condensed> pending = List.of();

  KktAgent(ConicProgram program, boolean pivoting) {
    this.pivoting = pivoting;
    this.program = program;
    form = new StandardForm(program);
    equations = new StepEquations(form, pivoting);
    point = form.newVector();
    origin = new double[program.size];
    step = form.newVector();
    perTau = step;
  }

  public Summary summary() {
    return Objects.requireNonNull(summary);
  }

  /** Returns the quadratic form, at the step, of the Hessians that vary. */
  public double curvatureAlongStep() {
    return equations.curvatureAlong(step.x);
  }

  /** Offers the residuals, the Schur complement and the predictor's two right-hand sides. */
  void offerSystem(TypicalSizes typical, double stopRequest, Payload payload) {
    equations.linearise(point.x);
    summary = new Summary(equations, point, typical);
    summary.stopRequests.set(stopRequest);
    summary.offer(payload);
    regularise(typical);
    equations.factor(point, true, payload);
    Point signed = summary.residual.times(1);
    Vectors.scale(-1, signed.x);
    functional = equations.condense(signed);
    payload.gather(functional.onInterface, functional.onInterface.length);
    if (isByKey()) {
      payload.then(() -> factorInterface(typical.leastPivot()));
    }
    offer(payload, withSlacks(-1), withSlacks(-2));
  }

  /** Offers some right-hand sides, for the first half of their solves. */
  void offer(Payload payload, Point... residuals) {
    pending = Arrays.stream(residuals).map(equations::condense).toList();
    pending.forEach(one -> one.offer(Objects.requireNonNull(functional), payload));
    if (isByKey()) {
      payload.then(
          () ->
              IntStream.range(0, pending.size())
                  .forEach(
                      k -> {
                        InterfaceStep solved = solve(k);
                        Vectors.copy(solved.values(), pending.get(k).onInterface);
                        pending.get(k).product.set(solved.gapProduct());
                      }));
    }
  }

  /**
   * Returns whether the root solves during each exchange, and sends back solutions in place of
   * sums.
   */
  boolean isByKey() {
    return program.problem.shape().keys().isPresent();
  }

  void factorInterface(double leastPivot) {
    equations.factorInterface(Objects.requireNonNull(solver), leastPivot);
  }

  /** Solves on the interface for the k-th right-hand side offered, at any one agent of a host. */
  InterfaceStep solveInterface(int k) {
    return isByKey() ? new InterfaceStep(new double[0], pending.get(k).product.get()) : solve(k);
  }

  private InterfaceStep solve(int k) {
    double[] solved = Objects.requireNonNull(solver).solve(pending.get(k).onInterface);
    return new InterfaceStep(
        solved,
        pending.get(k).product.get()
            + Vectors.dot(Objects.requireNonNull(functional).onInterface, solved));
  }

  /** Returns the whole solution for the k-th right-hand side offered. */
  Point expand(int k, InterfaceStep solved) {
    return pending.get(k).expand(isByKey() ? pending.get(k).onInterface : solved.values());
  }

  /** Returns this agent's part in the functional's product with a direction. */
  double gapProduct(Point direction) {
    return Objects.requireNonNull(functional).residual.dot(direction);
  }

  /** Forms the predictor, and offers its greatest length and the corrector's right-hand sides. */
  void offerCorrector(
      InterfaceStep affine, InterfaceStep homogeneous, double delta, double mu, Payload payload) {
    perTau = expand(1, homogeneous);
    perTau.tau = 1;
    step = expand(0, affine);
    Point predictor = step.times(1).add(delta, perTau);
    inverseMaxStep.set(form.inverseMaxStep(point, predictor));
    predictor.add(delta, point);
    Point centring = form.newVector();
    Vectors.addScaled(-1, point.s, centring.s);
    Vectors.addScaled(mu, form.cone.centralSlack(), centring.s);
    Point secondOrder = form.newVector();
    Vectors.addScaled(-1, form.cone.secondOrder(predictor.s, predictor.z), secondOrder.s);
    correction.set(Vectors.dot(point.z, secondOrder.s));
    offer(payload, centring, secondOrder);
    payload.sum(correction).max(inverseMaxStep);
  }

  /** Combines the parts of the step, which is linear in the centring parameter σ. */
  void combine(
      InterfaceStep centring,
      InterfaceStep secondOrder,
      double sigma,
      double weight,
      double delta) {
    step =
        step.times(1 - sigma)
            .add(sigma, expand(0, centring))
            .add(weight, expand(1, secondOrder))
            .add(delta, perTau);
  }

  /** Offers the change that would bring the orthant's products, at a length, near a target. */
  void offerCentring(double length, double target, Payload payload) {
    Point centring = form.newVector();
    double growth = 1 + length * step.tau;
    double most = target * IpmTuning.CENTRAL_BAND;
    for (int i = 0; i < form.sides.length; i++) {
      double product =
          (growth * point.s[i] + length * step.s[i]) * (growth * point.z[i] + length * step.z[i]);
      double wanted = Vectors.clamp(product, target / IpmTuning.CENTRAL_BAND, most);
      centring.s[i] = Math.max(-most, wanted - product) / point.z[i];
    }
    correction.set(Vectors.dot(point.z, centring.s));
    offer(payload, centring);
    payload.sum(correction);
  }

  /** A step like the last one then misses each equation by the same share of its scale. */
  private void regularise(TypicalSizes typical) {
    Point diagonal = equations.regularisation;
    double own = typical.regularisation;

    double common = own * (pivoting ? IpmTuning.WITH_PIVOTING : 1);
    IntToDoubleFunction share = c -> equations.kkt.isInInterface(c) ? common : own;
    DoubleUnaryOperator ofRow = change -> typical.primal / (typical.dual + Math.abs(change));
    Arrays.setAll(
        diagonal.x,
        j -> share.applyAsDouble(j) * typical.dual / (typical.primal + Math.abs(step.x[j])));
    Arrays.setAll(
        diagonal.y,
        e ->
            (form.equalities[e] < program.size ? own : share.applyAsDouble(form.equalities[e]))
                * ofRow.applyAsDouble(step.y[e]));
    Arrays.setAll(diagonal.couplings, r -> common * ofRow.applyAsDouble(step.couplings[r]));
    for (int i = 0; i < form.sides.length; i++) {
      int c = form.sides[i];
      diagonal.z[i] =
          c < program.size ? 0 : share.applyAsDouble(c) * ofRow.applyAsDouble(step.z[i]);
    }
  }

  private Point withSlacks(double factor) {
    Point residual = summary().residual.times(1);
    Vectors.addScaled(factor, point.s, residual.s);
    return residual;
  }
}
