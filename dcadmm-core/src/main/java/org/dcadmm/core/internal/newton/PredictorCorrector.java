package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.comm.Agents;

/** One step of Mehrotra's method from the agents' iterate, whose Newton system is factorised. */
final class PredictorCorrector {
  /** A step shorter than this gets centrality correctors (Gondzio, 1996), at two exchanges each. */
  private static final double SHORT = 0.6;

  private static final int MOST_CORRECTORS = 2;
  private static final double[] CORRECTOR_WEIGHTS = {1, 0.6, 0.3};

  private final Agents<InteriorAgent> agents;
  private final InterfaceKkt kkt;
  private final double kappa;
  private final double mu;
  private final double divisor;

  /** The centring parameter, and the share of a full predictor that the cones do not allow. */
  double sigma;

  double shortfall;

  /** The relative change in τ, and the longest step that stays inside the cones. */
  double delta;

  double reach;

  /** The embedding's last equation, and the change in κ but for its part in δ. */
  private Refinement.GapEquation gap = new Refinement.GapEquation(1, 0, 0);

  private double kappaTarget;

  /** Takes κ + sᵀz, or +∞ if τ is to stay as it is. */
  PredictorCorrector(
      Agents<InteriorAgent> agents, InterfaceKkt kkt, double kappa, double mu, double divisor) {
    this.agents = agents;
    this.kkt = kkt;
    this.kappa = kappa;
    this.mu = mu;
    this.divisor = divisor;
  }

  /** Finds the predictor and the corrector, in one exchange. */
  void predictAndCorrect() {
    InteriorAgent any = agents.any();
    InterfaceStep affine = any.solveInterface(kkt, 0);
    InterfaceStep perTau = any.solveInterface(kkt, 1);
    double affineDelta =
        new Refinement.GapEquation(divisor, 0, perTau.gapProduct()).delta(affine.gapProduct());
    agents.allReduce(
        (agent, payload) -> agent.offerCorrector(affine, perTau, affineDelta, mu, payload));
    kappaTarget = -kappa;
    shortfall = 1 - Math.min(1, reach(any.inverseReach.get(), affineDelta));
    sigma = shortfall * shortfall * shortfall;

    // After a very short predictor, its second-order term is no guide.
    double weight = shortfall > 0.9 ? 1 - shortfall : 1;
    double kappaProduct = -affineDelta * kappa * (1 + affineDelta);
    InterfaceStep centring = any.solveInterface(kkt, 0);
    InterfaceStep correction = any.solveInterface(kkt, 1);
    kappaTarget = sigma * mu - kappa - weight * kappaProduct;
    gap =
        new Refinement.GapEquation(
            divisor, -weight * (any.secondOrder.get() + kappaProduct), perTau.gapProduct());
    delta =
        gap.delta(
            (1 - sigma) * affine.gapProduct()
                + sigma * centring.gapProduct()
                + weight * correction.gapProduct());
    agents.each(agent -> agent.combine(centring, correction, sigma, weight, delta));
  }

  /** Refines the step to shares of the entries' scales, and lengthens it if it is short. */
  Refinement.Outcome refine(double primalShare, double dualShare) {
    Refinement.Outcome first = measure(primalShare, dualShare);
    int added = 0;
    while (added < MOST_CORRECTORS
        && reach < SHORT
        && first.finalError() <= 1
        && improveCentrality()) {
      added++;
    }
    return added > 0 && first.error() > 0.1 ? measure(primalShare, dualShare) : first;
  }

  double kappaStep() {
    return kappaTarget - kappa * delta;
  }

  private Refinement.Outcome measure(double primalShare, double dualShare) {
    Refinement.Outcome outcome =
        Refinement.run(agents, kkt, gap, 1 - sigma, primalShare, dualShare);
    delta = outcome.delta();
    reach = reach(outcome.inverseReach(), delta);
    return outcome;
  }

  /**
   * Pulls the products of a longer step towards the central path, and returns whether that helps.
   */
  private boolean improveCentrality() {
    double aim = Math.min(1, 1.5 * reach + 0.25);
    agents.allReduce(
        (agent, payload) -> agent.offerCentring(aim, Math.max(sigma, 0.1) * mu, payload));
    InterfaceStep solved = agents.any().solveInterface(kkt, 0);
    double added = agents.any().secondOrder.get();
    double change = (added + solved.gapProduct()) / (divisor - gap.perTau());
    Agents<KktVector> correctors =
        agents.map(agent -> agent.expand(0, solved).add(change, agent.perTau));
    double[] inverses =
        agents
            .map(
                correctors.list(),
                (agent, corrector) ->
                    Arrays.stream(CORRECTOR_WEIGHTS)
                        .map(
                            weight ->
                                agent.constraints.inverseReach(
                                    agent.point, agent.step.times(1).add(weight, corrector)))
                        .toArray())
            .maxima(own -> own);
    double[] reaches =
        IntStream.range(0, inverses.length)
            .mapToDouble(k -> reach(inverses[k], delta + CORRECTOR_WEIGHTS[k] * change))
            .toArray();
    int best =
        IntStream.range(0, reaches.length)
            .boxed()
            .max(Comparator.comparingDouble(k -> reaches[k]))
            .orElseThrow();
    if (!(reaches[best] > 1.05 * reach)) {
      return false;
    }
    double weight = CORRECTOR_WEIGHTS[best];
    agents.each(correctors.list(), (agent, corrector) -> agent.step.add(weight, corrector));
    gap = new Refinement.GapEquation(divisor, gap.constant() + weight * added, gap.perTau());
    delta += weight * change;
    reach = reaches[best];
    return true;
  }

  /** Returns the longest step that keeps s, z, τ and κ inside their cones. */
  private double reach(double inverseReach, double relativeChange) {
    return 1
        / Math.max(
            0, Math.max(inverseReach - relativeChange, relativeChange - kappaTarget / kappa));
  }
}
