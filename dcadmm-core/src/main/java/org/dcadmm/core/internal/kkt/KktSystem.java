package org.dcadmm.core.internal.kkt;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * The Newton equations of the homogeneous embedding (Andersen and Ye, 1999), over all agents. Each
 * eliminates its own unknowns, an exchange sums what is left on the interface, and every host
 * solves that sum. Where agents hold only their own keys, the root alone does.
 */
public final class KktSystem {
  public final Agents<KktAgent> agents;

  /**
   * A direction, as all agents know it. Each holds its own part in {@link KktAgent#step}.
   *
   * @param maxStep the greatest length that stays inside the cones
   * @param delta the relative change in τ
   * @param kappa the change in κ
   * @param error its worst residual, as a multiple of what was allowed
   * @param forcing the share of the iterate's residuals that was allowed
   */
  public record Step(double maxStep, double delta, double kappa, double error, double forcing) {}

  /** The affine direction, with what the corrector takes from it. */
  public static final class Predictor {
    /** Its greatest length, up to 1. */
    public final double length;

    private final double mu;
    private final double kappa;
    private final double delta;
    private final double gapProduct;
    private final GapEquation gap;

    private Predictor(double length, double mu, double kappa, double gapProduct, GapEquation gap) {
      this.length = length;
      this.mu = mu;
      this.kappa = kappa;
      this.gapProduct = gapProduct;
      this.gap = gap;
      delta = gap.delta(gapProduct);
    }
  }

  /**
   * One agent's part of a system that is solved for once, away from the iterate.
   *
   * @param scaling the s and z that scale the cones
   */
  public record Posed(Point scaling, Point regularisation, Point rightHandSide) {}

  /**
   * Agrees on the interface's pattern.
   *
   * @param pivoting whether rows on shared variables stay in the interface, where pivoting is used
   * @throws TooLarge if a factor or a message would be
   */
  public KktSystem(Agents<ConicProgram> programs, boolean pivoting) {
    agents = programs.map(program -> new KktAgent(program, pivoting));
    Agents<LocalKkt> parts = agents.map(agent -> agent.equations.kkt);
    if (agents.collectives().isByKey()) {
      agents.each(
          InterfaceLayout.agreeByKey(parts),
          (agent, layout) -> agent.solver = layout.map(InterfaceSolver::sparse).orElse(null));
    } else {
      InterfaceLayout layout = InterfaceLayout.agree(parts);
      agents.any().solver =
          pivoting ? InterfaceSolver.pivoted(layout) : InterfaceSolver.sparse(layout);
    }
  }

  /** Sums the system at the iterate with its residuals, in one exchange. */
  public Summary assemble(TypicalSizes typical, double stopRequest) {
    agents.allReduce((agent, payload) -> agent.offerSystem(typical, stopRequest, payload));

    return agents.any().summary();
  }

  /**
   * Factorises, and finds the affine direction. Its exchange also sums the corrector's right-hand
   * sides.
   *
   * @param embedded false if τ is to stay as it is
   */
  public Predictor predictor(TypicalSizes typical, double mu, double kappa, boolean embedded) {
    KktAgent any = agents.any();
    if (!any.isByKey()) {
      any.factorInterface(typical.leastPivot());
    }
    InterfaceStep affine = any.solveInterface(0);
    InterfaceStep perTau = any.solveInterface(1);
    GapEquation gap =
        new GapEquation(
            embedded, kappa + any.summary().complementarity.get(), perTau.gapProduct(), 0);
    double delta = gap.delta(affine.gapProduct());
    agents.allReduce((agent, payload) -> agent.offerCorrector(affine, perTau, delta, mu, payload));
    double length = Math.min(1, maxStep(any.inverseMaxStep.get(), delta, -1));
    return new Predictor(length, mu, kappa, affine.gapProduct(), gap);
  }

  /**
   * Finds Mehrotra's combined direction and its greatest length, in one exchange. Refinement takes
   * one more for each of its steps, and a centrality corrector two.
   */
  public Step corrector(Predictor affine, double sigma, TypicalSizes typical) {
    Corrector corrector = new Corrector(affine, sigma, typical);
    Refinement.Outcome outcome = corrector.refine();
    // Centrality correctors move only the orthant's products.
    Summary now = agents.any().summary();
    int most = 2 * now.sides.get() > now.degree.get() ? IpmTuning.MOST_CORRECTORS : 0;
    int added = 0;
    while (added < most
        && corrector.maxStep < IpmTuning.SHORT_STEP
        && outcome.finalError() <= 1
        && corrector.improveCentrality()) {
      added++;
    }
    if (added > 0 && outcome.error() > IpmTuning.MOST_FORCING) {
      outcome = corrector.refine();
    }
    typical.balanceRegularisation(outcome);
    return new Step(
        corrector.maxStep,
        corrector.delta,
        corrector.kappaTarget - affine.kappa * corrector.delta,
        outcome.finalError(),
        corrector.forcing);
  }

  /**
   * Factorises and solves, in one exchange. The iterate's own factors are lost.
   *
   * @param withCost false to leave the cost's Hessian out
   * @param leastPivot the least size of the pivot of a row in the interface
   */
  public List<Point> solve(List<Posed> systems, boolean withCost, double leastPivot) {
    StepEquations.Condensed[] solves = new StepEquations.Condensed[systems.size()];
    boolean byKey = agents.collectives().isByKey();
    Agents<Integer> places = agents.mapIndexed((agent, k) -> k);
    places.allReduce(
        (k, payload) -> {
          StepEquations equations = agents.list().get(k).equations;
          equations.regularisation.set(systems.get(k).regularisation);
          equations.factor(systems.get(k).scaling, withCost, payload);
          solves[k] = equations.condense(systems.get(k).rightHandSide);
          payload.sum(solves[k].onInterface, solves[k].onInterface.length);
          if (byKey) {
            payload.then(() -> solveInPlace(agents.list().get(k), solves[k], leastPivot));
          }
        });
    if (!byKey) {
      solveInPlace(agents.any(), solves[0], leastPivot);
    }
    return places.map(k -> solves[k].expand(solves[byKey ? k : 0].onInterface)).list();
  }

  private static void solveInPlace(KktAgent agent, StepEquations.Condensed sum, double leastPivot) {
    agent.factorInterface(leastPivot);
    Vectors.copy(Objects.requireNonNull(agent.solver).solve(sum.onInterface), sum.onInterface);
  }

  /**
   * Returns the longest step that keeps s, z, τ and κ inside their cones.
   *
   * @param kappaRate the relative change in κ, but for its part in δ
   */
  private static double maxStep(double inverseMaxStep, double delta, double kappaRate) {
    return 1 / Math.max(0, Math.max(inverseMaxStep - delta, delta - kappaRate));
  }

  /** The combined direction, as it is improved. */
  private final class Corrector {
    final Predictor affine;
    final double sigma;
    final double forcing;
    final double floor;

    /** The change in κ, but for its part in δ. */
    final double kappaTarget;

    GapEquation gap;
    double delta;
    double maxStep;

    Corrector(Predictor affine, double sigma, TypicalSizes typical) {
      this.affine = affine;
      this.sigma = sigma;
      forcing = Vectors.clamp(1 - affine.length, IpmTuning.LEAST_FORCING, IpmTuning.MOST_FORCING);
      // Residuals that are already far below μ need not fall further.
      floor = Math.min(IpmTuning.LEAST_FORCING, 1e-2 * affine.mu / typical.product());
      KktAgent any = agents.any();
      double weight = affine.length < IpmTuning.SHORT_PREDICTOR ? affine.length : 1;
      double kappaProduct = -affine.delta * affine.kappa * (1 + affine.delta);
      InterfaceStep centring = any.solveInterface(0);
      InterfaceStep secondOrder = any.solveInterface(1);
      kappaTarget = sigma * affine.mu - affine.kappa - weight * kappaProduct;
      gap = affine.gap.plus(weight * (any.correction.get() - kappaProduct));
      double first =
          gap.delta(
              (1 - sigma) * affine.gapProduct
                  + sigma * centring.gapProduct()
                  + weight * secondOrder.gapProduct());
      agents.each(agent -> agent.combine(centring, secondOrder, sigma, weight, first));
    }

    Refinement.Outcome refine() {
      Summary now = agents.any().summary();
      Refinement.Outcome outcome =
          Refinement.run(
              agents,
              gap,
              1 - sigma,
              forcing * Math.max(floor, now.primal.get()),
              forcing * Math.max(floor, now.dual.get()));
      delta = outcome.delta();
      maxStep = maxStep(outcome.inverseMaxStep(), delta, kappaTarget / affine.kappa);
      return outcome;
    }

    /** Moves a longer step's products towards the central path, and returns whether that helps. */
    boolean improveCentrality() {
      double aim = Math.min(1, IpmTuning.AIM_FACTOR * maxStep + IpmTuning.AIM_INCREMENT);
      double target = Math.max(sigma, 1 / IpmTuning.CENTRAL_BAND) * affine.mu;
      agents.allReduce((agent, payload) -> agent.offerCentring(aim, target, payload));
      InterfaceStep solved = agents.any().solveInterface(0);
      double added = agents.any().correction.get();
      double change = gap.changeInDelta(added + solved.gapProduct());
      List<Point> correctors =
          agents.map(agent -> agent.expand(0, solved).add(change, agent.perTau)).list();
      List<Double> weights = IpmTuning.CORRECTOR_WEIGHTS;
      double[] inverses =
          agents
              .map(
                  correctors,
                  (agent, corrector) ->
                      Vectors.of(
                          weights.size(),
                          k ->
                              agent.form.inverseMaxStep(
                                  agent.point, agent.step.times(1).add(weights.get(k), corrector))))
              .maxima(own -> own);
      double[] lengths =
          Vectors.of(
              weights.size(),
              k ->
                  maxStep(
                      inverses[k], delta + weights.get(k) * change, kappaTarget / affine.kappa));
      int best =
          IntStream.range(0, lengths.length)
              .reduce((a, b) -> lengths[b] > lengths[a] ? b : a)
              .orElseThrow();
      if (!(lengths[best] > IpmTuning.WORTHWHILE * maxStep)) {
        return false;
      }
      double weight = weights.get(best);
      agents.each(correctors, (agent, corrector) -> agent.step.add(weight, corrector));
      gap = gap.plus(weight * added);
      delta += weight * change;
      maxStep = lengths[best];
      return true;
    }
  }
}
