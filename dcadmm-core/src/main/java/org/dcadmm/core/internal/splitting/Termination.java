package org.dcadmm.core.internal.splitting;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.FarkasCheck;
import org.dcadmm.core.internal.verify.RayCheck;
import org.jspecify.annotations.Nullable;

/**
 * Decides, after each iteration of a splitting method, whether the run ends and how.
 *
 * <p>Residuals within the tolerance do not yet place x, since an ill-conditioned problem has them
 * far from its answer. So the verifier is given the point that Newton steps reach from it or, where
 * they cannot, the point itself once its residuals have fallen so much further that no direction
 * short of rounding error is hidden.
 */
public final class Termination {
  /** Unconfirmed, residuals must fall to this share of the tolerance, or to rounding error. */
  private static final double UNCONFIRMED = 1e-5;

  private static final double ROUNDING = 1e-13;

  /** Confirmation is tried again once the residuals have fallen by this factor. */
  private static final double RETRY = 0.03;

  /**
   * A run has stalled once its residuals have not halved for this long, plus a multiple of the time
   * before.
   */
  private static final int PATIENCE = 20_000;

  private static final int PATIENCE_FACTOR = 20;
  private static final int SHORTEST_AUXILIARY_RUN = 1000;

  /** How a method behaves, which the checks cannot see. */
  public enum Symptom {
    NONE,
    /** Its multipliers run away, as when the constraints conflict. */
    DUALS_DIVERGE,
    /** Its points run away, as when the cost falls without limit. */
    POINTS_DIVERGE,
    /** Its steps are mere rounding error, and it has nothing left to try. */
    AT_ROUNDING
  }

  private final Monitor monitor;
  private final Confirmation confirmation;
  private final AuxiliaryProblems auxiliary;
  private final double tolerance;
  private CheckSchedule schedule;

  /** The residuals at which the point is next considered. */
  private double goal;

  private double earlierViolation = Double.POSITIVE_INFINITY;
  private double nextAuxiliaryRun;
  private double lastHalvedTo = Double.POSITIVE_INFINITY;
  private int lastHalvedAt;
  private @Nullable Ending best;

  public Termination(
      Monitor monitor, Confirmation confirmation, AuxiliaryProblems auxiliary, double tolerance) {
    this.monitor = monitor;
    this.confirmation = confirmation;
    this.auxiliary = auxiliary;
    this.tolerance = tolerance;
    goal = tolerance;
    schedule = new CheckSchedule(tolerance);
  }

  /** Plans the checks anew, for a method that starts again. */
  public void restart() {
    schedule = new CheckSchedule(goal);
    earlierViolation = Double.POSITIVE_INFINITY;
  }

  /** Checks a warm start, which may need no iteration. */
  public Optional<Ending> checkStart(Agents<? extends SplittingAgent> agents, List<Start> starts) {
    return tolerance > 0
        ? confirmation.ofStored(starts).or(() -> accept(new KktCheck(agents, goal, false), false))
        : Optional.empty();
  }

  /** Returns how the run ends after this iteration, if it does. */
  public Optional<Ending> check(Agents<? extends SplittingAgent> agents, Symptom symptom) {
    double step = agents.any().norms.relativeStep();
    if (schedule.isDueAfter(step) && tolerance > 0 && monitor.limit().isEmpty()) {
      boolean routine = schedule.isRoutine();
      boolean spent = routine && symptom == Symptom.AT_ROUNDING;
      KktCheck check = new KktCheck(agents, goal, spent || goal < tolerance);
      Optional<Ending> ending = accept(check, spent);
      schedule.failed(step, check.residuals.worst() / goal);
      if (ending.isEmpty() && routine) {
        ending = seekCertificate(agents, check, symptom).or(() -> stall(check, spent, symptom));
      }
      if (ending.isPresent()) {
        return ending;
      }
    }
    return monitor
        .limit()
        .map(
            limit -> {
              KktCheck last = new KktCheck(agents, goal, true);
              return accept(last, false).orElseGet(() -> last.ending(limit));
            });
  }

  private Optional<Ending> accept(KktCheck check, boolean spent) {
    Residuals residuals = check.residuals;
    if (tolerance == 0 || !residuals.meet(spent ? tolerance : goal)) {
      return Optional.empty();
    }
    Ending candidate = check.ending(Status.NUMERICAL_ERROR);
    Optional<Ending> verdict = confirmation.byNewtonSteps(candidate);
    double enough = Math.max(UNCONFIRMED * tolerance, Math.min(ROUNDING, tolerance));
    if (verdict.isEmpty()
        && (spent || residuals.meet(enough))
        && check.holdsAbsolutely(tolerance)) {
      verdict = confirmation.asItIs(candidate);
    }
    double lower = RETRY * residuals.worst();
    goal =
        residuals.meet(enough)
            ? lower
            : confirmation.takesNewtonSteps() ? Math.max(enough, lower) : enough;
    goal = Math.max(goal, Double.MIN_NORMAL);
    return verdict;
  }

  /**
   * When there is no answer, the change in the multipliers or in x tends to a certificate (Banjac,
   * Goulart, Stellato and Boyd, 2019).
   */
  private Optional<Ending> seekCertificate(
      Agents<? extends SplittingAgent> agents, KktCheck check, Symptom symptom) {
    double noise = schedule.nextNoise();
    double violation = check.residuals.primal() > goal ? check.residuals.primal() : 0;
    boolean stuck = violation > earlierViolation / 2;
    earlierViolation = violation;
    List<double[][]> pushed =
        agents.map(agent -> change(agent.multipliers(), agent.earlierMultipliers)).list();
    Agents<RayCheck> rays =
        agents.map(
            check.terms.list(),
            (agent, terms) ->
                new RayCheck(
                    agent.model,
                    agent.scaling.units,
                    terms.at.x,
                    change(new double[][] {terms.at.x}, new double[][] {agent.earlierX})[0]));
    Optional<Ending> proof =
        stuck ? proveInfeasible(check, pushed, noise, confirmation) : Optional.empty();
    if (proof.isPresent()) {
      return proof;
    }
    Optional<List<double[]>> ray = RayCheck.run(rays, noise);
    int k = monitor.iterations();
    double until = k + Math.max(SHORTEST_AUXILIARY_RUN, 2.0 * k);
    if (ray.isEmpty()
        && k >= nextAuxiliaryRun
        && violation > 0
        && symptom == Symptom.DUALS_DIVERGE) {
      Optional<Ending> found = auxiliary.feasibility(until);
      postponeAuxiliaryRuns(found.isPresent());
      return found.map(
          ending ->
              ending.status() == Status.INFEASIBLE
                  ? ending
                  : ending.stalled("Its multipliers diverge, though the problem is feasible."));
    } else if (ray.isEmpty() && k >= nextAuxiliaryRun && symptom == Symptom.POINTS_DIVERGE) {
      ray = auxiliary.ray(agents, until);
      postponeAuxiliaryRuns(ray.isPresent());
    }
    // Far along a ray any point looks feasible, so a feasible point is sought afresh.
    return ray.filter(parts -> !parts.isEmpty())
        .flatMap(
            parts ->
                auxiliary
                    .feasibility(Double.POSITIVE_INFINITY)
                    .map(
                        found -> found.status() == Status.SOLVED ? found.unbounded(parts) : found));
  }

  /**
   * Returns the end of the run if some weights, polished if need be, prove the problem infeasible.
   */
  public static Optional<Ending> proveInfeasible(
      KktCheck check, List<double[][]> weights, double noise, Confirmation confirmation) {
    Agents<FarkasCheck> farkas = check.farkas(weights);
    Optional<List<Certificate.Conflict>> conflicts =
        switch (FarkasCheck.run(farkas, noise)) {
          case PROOF -> Optional.of(FarkasCheck.conflicts(farkas));
          case NEARLY -> confirmation.ofConflict(farkas.map(FarkasCheck::kept).list());
          case NOTHING -> Optional.empty();
        };
    return conflicts.map(parts -> Ending.infeasible(check.ending(Status.NUMERICAL_ERROR), parts));
  }

  /** One that ran out is tried again later, for longer. A conclusive one is not. */
  private void postponeAuxiliaryRuns(boolean conclusive) {
    nextAuxiliaryRun = (conclusive ? 100 : 1.5) * monitor.iterations();
  }

  private Optional<Ending> stall(KktCheck check, boolean spent, Symptom symptom) {
    double worst = check.residuals.worst();
    if (worst <= lastHalvedTo / 2) {
      lastHalvedTo = worst;
      lastHalvedAt = monitor.iterations();
    }
    if (best == null || worst < best.residuals().worst()) {
      best = check.ending(Status.NUMERICAL_ERROR);
    }
    // Residuals do not fall on the way to a certificate, so that gets longer.
    int patience = symptom == Symptom.NONE ? PATIENCE : 10 * PATIENCE;
    if (!spent && monitor.iterations() < patience + (double) PATIENCE_FACTOR * lastHalvedAt) {
      return Optional.empty();
    }
    String cause =
        spent
            ? "Its steps are mere rounding error. Centre and scale the data, or loosen the tolerance."
            : "The problem is likely too ill-conditioned for a first-order method, or its averages or local solves too coarse.";
    return Optional.of(best.stalled(cause));
  }

  /** Returns how far some arrays have moved since they were last seen, and notes where they are. */
  private static double[][] change(double[][] now, double[][] earlier) {
    double[][] change = new double[now.length][];
    for (int b = 0; b < now.length; b++) {
      change[b] = Vectors.difference(now[b], earlier[b]);
      Vectors.copy(now[b], earlier[b]);
    }
    return change;
  }

  /** The best point is left out: a resumed run that stalls gives the best since it resumed. */
  public void transfer(StateCodec codec) {
    schedule.transfer(codec);
    goal = codec.number(goal);
    earlierViolation = codec.number(earlierViolation);
    nextAuxiliaryRun = codec.number(nextAuxiliaryRun);
    lastHalvedTo = codec.number(lastHalvedTo);
    lastHalvedAt = codec.count(lastHalvedAt);
    if (codec.number(tolerance) != tolerance) {
      goal = tolerance;
      restart();
    }
  }
}
