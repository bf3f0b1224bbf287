package org.dcadmm.core.internal.ipm;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.kkt.KktAgent;
import org.dcadmm.core.internal.kkt.KktSystem;
import org.dcadmm.core.internal.kkt.TypicalSizes;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.FarkasCheck;
import org.dcadmm.core.internal.verify.RayCheck;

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

  /** τ below which weights are tried as a conflict, and a step as a ray. */
  private static final double DIVERGING = 1e-5;

  static final double DIVERGED = 1e-8;

  /** The shares of a ray's largest entry below which others are dropped, in turn. */
  private static final double[] RAY_NOISE = {1e-6, 1e-12};

  private final Supplier<Ending> feasiblePoint;
  private double nextConflict = DIVERGING;
  private double nextRay = DIVERGED;

  Certificates(Supplier<Ending> feasiblePoint) {
    this.feasiblePoint = feasiblePoint;
  }

  /** Returns the end of the run, if the iterate yields a certificate. */
  Optional<Ending> seek(
      KktSystem kkt, TypicalSizes typical, double tau, boolean last, Supplier<Ending> here) {
    Agents<KktAgent> agents = kkt.agents;
    double distance = agents.any().summary().provedDistance();
    if ((tau <= nextConflict && distance > DISTANCE) || (last && distance > 0)) {
      nextConflict = RETRY * tau;
      Optional<List<Certificate.Conflict>> conflicts =
          polishAndProve(kkt, agents.map(agent -> agent.form.toUser(agent.point)).list());
      if (conflicts.isPresent()) {
        return Optional.of(
            Ending.infeasible(
                here.get().within(agents.map(agent -> agent.program.problem)), conflicts.get()));
      }
      kkt.assemble(typical, 0); // Polishing has used the agents' factors.
    }
    if (!(distance > DISTANCE) && (tau <= nextRay || last)) {
      nextRay = RETRY * tau;
      Optional<List<double[]>> ray = ray(() -> agents.map(Certificates::lastStep));
      if (ray.isPresent()) {
        Ending found = feasiblePoint.get();
        return Optional.of(found.status() == Status.SOLVED ? found.unbounded(ray.get()) : found);
      }
    }
    return Optional.empty();
  }

  /**
   * Returns these agents' part of a ray, if a direction is one once its faint entries are dropped.
   */
  static Optional<List<double[]>> ray(Supplier<Agents<RayCheck>> direction) {
    Optional<List<double[]>> ray = Optional.empty();
    for (int k = 0; ray.isEmpty() && k < RAY_NOISE.length; k++) {
      ray = RayCheck.run(direction.get(), RAY_NOISE[k]);
    }
    return ray;
  }

  /** Returns these agents' part in a conflict, if the weights, once polished, prove one. */
  static Optional<List<Certificate.Conflict>> polishAndProve(
      KktSystem kkt, List<PrimalDual> weights) {
    Agents<KktAgent> agents = kkt.agents;
    List<LocalModel> models =
        agents.map(agent -> new LocalModel(agent.program.problem, true)).list();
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
                  polish.map(models, FarkasPolish::candidate),
                  withBounds ? 0 : FarkasCheck.FAINT / 2)
              : Optional.empty();
        };
    Optional<List<Certificate.Conflict>> proof =
        prove(
            agents.mapIndexed(
                (agent, k) -> FarkasPolish.check(agent, models.get(k), weights.get(k))),
            FarkasCheck.FAINT / 2);
    for (int k = 0; proof.isEmpty() && k < NOISE.length; k++) {
      proof = polished.apply(NOISE[k], true);
    }
    // An interior point's weights touch every bound that can take part. A proof without them is
    // plainer.
    return proof.map(found -> polished.apply(NOISE[0], false).orElse(found));
  }

  private static Optional<List<Certificate.Conflict>> prove(
      Agents<FarkasCheck> check, double faint) {
    return FarkasCheck.run(check, faint) == FarkasCheck.Outcome.PROOF
        ? Optional.of(FarkasCheck.conflicts(check))
        : Optional.empty();
  }

  private static RayCheck lastStep(KktAgent agent) {
    ConicProgram program = agent.program;
    return new RayCheck(
        new LocalModel(program.problem, true),
        program.units,
        program.toUser(agent.origin),
        program.toUser(agent.step.x));
  }

  void transfer(StateCodec codec) {
    nextConflict = codec.number(nextConflict);
    nextRay = codec.number(nextRay);
  }
}
