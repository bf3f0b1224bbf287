package org.dcadmm.core.internal.newton;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.termination.Ending;
import org.dcadmm.core.internal.termination.FarkasCheck;
import org.dcadmm.core.internal.termination.RayCheck;

/**
 * Turns the embedding's diverging iterates into candidate certificates, which are then verified
 * against the user's own problem. An answer that is merely very far away fails that, and the method
 * goes on towards it.
 */
final class Certificates {
  /** Multipliers are a candidate once they rule out so many typical slacks around the iterate. */
  private static final double DISTANCE = 1e3;

  /** The shares of the strongest weight below which others are dropped, in turn. */
  private static final double[] NOISE = {1e-4, 1e-7, 1e-10};

  private static final int POLISHING_STEPS = 4;

  /** After a failure, τ must fall by this factor before the next try. */
  private static final double RETRY = 1e-3;

  private double nextConflict = 1e-5;
  private double nextRay = 1e-8;

  /** Returns the end of the run, if the iterate yields a certificate. */
  Optional<Ending> seek(
      Agents<InteriorAgent> agents,
      InterfaceKkt kkt,
      Magnitudes typical,
      double tau,
      boolean last,
      Supplier<Ending> feasiblePoint) {
    KktErrors errors = agents.any().errors();
    double distance = errors.provedDistance();
    if ((tau <= nextConflict && distance > DISTANCE) || (last && distance > 0)) {
      nextConflict = RETRY * tau;
      List<PrimalDual> weights = agents.map(agent -> agent.constraints.toUser(agent.point)).list();
      Optional<List<Certificate.Conflict>> conflicts = polishAndProve(agents, kkt, weights);
      if (conflicts.isPresent()) {
        return Optional.of(
            Ending.of(
                    Status.INFEASIBLE,
                    errors.residuals(),
                    agents
                        .map(weights, (agent, own) -> PrimalDual.at(agent.program.problem, own.x()))
                        .list())
                .infeasible(conflicts.get()));
      }
      restore(agents, typical);
    }
    if (distance <= DISTANCE && (tau <= nextRay || last)) {
      nextRay = RETRY * tau;
      for (double noise : new double[] {1e-6, 1e-12}) {
        Optional<List<double[]>> ray =
            RayCheck.run(
                agents.map(
                    agent ->
                        new RayCheck(
                            model(agent),
                            agent.program.units,
                            agent.program.toUser(agent.origin),
                            agent.program.toUser(agent.step.x))),
                noise);
        if (ray.isPresent()) {
          Ending found = feasiblePoint.get();
          return Optional.of(found.status() == Status.SOLVED ? found.unbounded(ray.get()) : found);
        }
      }
    }
    return Optional.empty();
  }

  /** Returns these agents' part in a conflict, if the weights, once polished, prove one. */
  Optional<List<Certificate.Conflict>> polishAndProve(
      Agents<InteriorAgent> agents, InterfaceKkt kkt, List<PrimalDual> weights) {
    Agents<LocalModel> models = agents.map(Certificates::model);
    double strongest =
        agents.map(weights, FarkasPolish::strength).maxima(own -> new double[] {own})[0];
    BiFunction<Double, Boolean, Optional<List<Certificate.Conflict>>> polished =
        (noise, withBounds) -> {
          Agents<FarkasPolish> polish =
              agents.map(
                  weights,
                  (agent, own) -> new FarkasPolish(agent, own, noise * strongest, withBounds));
          return FarkasPolish.run(polish, kkt, withBounds ? POLISHING_STEPS : 2)
              ? prove(
                  polish.map(models.list(), FarkasPolish::candidate),
                  withBounds ? 0 : FarkasCheck.FAINT / 2)
              : Optional.empty();
        };
    Optional<List<Certificate.Conflict>> proof =
        prove(
            agents.mapIndexed(
                (agent, k) -> FarkasPolish.check(agent, models.list().get(k), weights.get(k))),
            FarkasCheck.FAINT / 2);
    for (int k = 0; proof.isEmpty() && k < NOISE.length; k++) {
      proof = polished.apply(NOISE[k], true);
    }
    // An interior point's weights reach every bound that can take part. A proof without them is
    // plainer.
    return proof.map(found -> polished.apply(NOISE[0], false).orElse(found));
  }

  private static Optional<List<Certificate.Conflict>> prove(
      Agents<FarkasCheck> check, double faint) {
    return FarkasCheck.run(check, faint) == FarkasCheck.Outcome.PROOF
        ? Optional.of(FarkasCheck.conflicts(check))
        : Optional.empty();
  }

  /** Polishing has used the agents' factors, so the iteration's own are made again. */
  private static void restore(Agents<InteriorAgent> agents, Magnitudes typical) {
    agents.allReduce((agent, payload) -> agent.offerSystem(typical, 0, payload));
    agents.each(agent -> agent.errors().accept());
  }

  private static LocalModel model(InteriorAgent agent) {
    return new LocalModel(agent.program.problem, true);
  }

  void transfer(StateCodec codec) {
    nextConflict = codec.number(nextConflict);
    nextRay = codec.number(nextRay);
  }
}
