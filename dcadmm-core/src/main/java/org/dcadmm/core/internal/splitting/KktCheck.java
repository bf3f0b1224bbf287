package org.dcadmm.core.internal.splitting;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.FarkasCheck;

/**
 * Estimates, on the method's own strategy and scales, how far a common point is from optimal. That
 * tells when the verifier is worth asking, and awards nothing. All agents find the same figures.
 */
public final class KktCheck {
  /** The share of the tolerance that the error of the sums may use up. */
  private static final double ERROR_SHARE = 0.05;

  private static final double FINEST = 1e-15;

  public final Residuals residuals;
  final Agents<KktTerms> terms;
  private final double tolerance;

  /** Runs the check. Unless it is to be thorough, it ends early at an infeasible point. */
  public KktCheck(Agents<? extends SplittingAgent> agents, double asked, boolean thorough) {
    tolerance = asked > 0 ? asked : 1e-9;
    Agents<double[]> points = commonPoint(agents);
    Agents<double[]> sizes =
        agents.mapIndexed(
            (agent, k) ->
                new double[] {Vectors.maxAbsIn(agent.scaling.units, points.list().get(k))});
    if (agents.any().model.problem.shape().hasPrivate()) {
      sizes.allReduce((size, payload) -> payload.max(size));
    }
    terms =
        agents.mapIndexed(
            (agent, k) ->
                new KktTerms(
                    agent,
                    new ResidualScaling(
                        points.list().get(k),
                        agent.scaling.units,
                        agent.norms.peak(),
                        sizes.list().get(k)[0])));
    terms.allReduce(KktTerms::offerMaxima);
    Residuals partial = Residuals.partial(terms.any().primal.get(), terms.any().disagreement.get());
    boolean hopeless = !terms.any().isFinite() || (!thorough && partial.worst() > tolerance);
    residuals =
        hopeless
            ? partial
            : sum(Math.max(FINEST, ERROR_SHARE * tolerance / terms.any().model.agents));
  }

  /** Returns each agent's estimate, with the same bits for the interface at all of them. */
  public static Agents<double[]> commonPoint(Agents<? extends SplittingAgent> agents) {
    Agents<double[]> points = agents.map(agent -> agent.estimate.clone());
    if (!agents.collectives().givesIdenticalResults()) {
      int shared = agents.any().model.shared;
      Agents<double[]> common =
          agents.map(
              agent ->
                  Vectors.joined(
                      Arrays.copyOf(agent.estimate, shared), agent.model.couplings.prices));
      common.agreeOnMidpoint(values -> values);
      points.each(common.list(), (point, agreed) -> System.arraycopy(agreed, 0, point, 0, shared));
      agents.each(
          common.list(),
          (agent, agreed) ->
              System.arraycopy(
                  agreed, shared, agent.model.couplings.prices, 0, agreed.length - shared));
    }
    return points;
  }

  /** Returns the point and its multipliers as the end of a run. */
  public Ending ending(Status status) {
    return Ending.stopped(status, residuals, candidate());
  }

  /** Returns each agent's point and multipliers, for the verifier. */
  public List<PrimalDual> candidate() {
    return terms.map(one -> one.model.solution(one.at.x, one.gradient)).list();
  }

  /** Returns whether no constraint is violated by more than so much in the user's own units. */
  public boolean holdsAbsolutely(double most) {
    return terms.maxima(one -> new double[] {one.violation})[0] <= most;
  }

  /** Returns the agents' candidates for a certificate of infeasibility, near the point. */
  public Agents<FarkasCheck> farkas(List<double[][]> weights) {
    return terms.mapIndexed(
        (one, k) ->
            new FarkasCheck(one.model, one.at.units, one.at.x, one.at.extent, weights.get(k)));
  }

  /** Sums the terms, each to the given accuracy relative to its largest contribution. */
  private Residuals sum(double accuracy) {
    Agents<double[]> shares = terms.map(KktTerms::shares);
    shares.agreeOnMean(values -> values, accuracy);
    boolean exact = terms.collectives().isExact();
    Agents<double[]> duals =
        terms.mapIndexed(
            (one, k) -> {
              one.accept(shares.list().get(k), exact ? 0 : accuracy);
              return new double[] {one.judge(1).dual(), one.judge(-1).dual()};
            });
    if (terms.any().model.problem.shape().hasPrivate()) {
      duals.allReduce((values, payload) -> payload.max(values));
    }
    Residuals atWorst = terms.any().judge(1).withDual(duals.any()[0]);
    Residuals atBest = terms.any().judge(-1).withDual(duals.any()[1]);
    double doubt = atWorst.worst() - atBest.worst();
    // Where large terms cancel, the error of the sums may be all that stands in the way.
    boolean inDoubt = !atWorst.meet(tolerance) && atBest.meet(tolerance) && doubt > tolerance / 4;
    return inDoubt && accuracy > FINEST
        ? sum(Math.max(FINEST, accuracy * ERROR_SHARE * tolerance / doubt))
        : atWorst;
  }
}
