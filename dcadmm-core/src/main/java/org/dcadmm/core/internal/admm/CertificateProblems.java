package org.dcadmm.core.internal.admm;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Recession;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.splitting.AuxiliaryProblems;
import org.dcadmm.core.internal.splitting.CheckSchedule;
import org.dcadmm.core.internal.splitting.Confirmation;
import org.dcadmm.core.internal.splitting.KktCheck;
import org.dcadmm.core.internal.splitting.SplittingAgent;
import org.dcadmm.core.internal.splitting.Termination;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.RayCheck;
import org.dcadmm.core.internal.verify.Verifier;

/**
 * Solves the feasibility and {@link Recession} problems by ADMM, and verifies what they yield
 * against the user's problem.
 */
public final class CertificateProblems implements AuxiliaryProblems {
  /** A search with no end of its own is given this many iterations. */
  private static final int LONGEST = 50_000;

  /**
   * A point counts as feasible at this share of the tolerance, so that no offset can hide a
   * violation.
   */
  private static final double STRICTNESS = 1e-5;

  private final Agents<Subproblem> problems;
  private final Settings settings;
  private final Monitor monitor;
  private final Confirmation confirmation;

  public CertificateProblems(
      Agents<Subproblem> problems, Settings settings, Monitor monitor, Confirmation confirmation) {
    this.problems = problems;
    this.settings = settings;
    this.monitor = monitor;
    this.confirmation = confirmation;
  }

  @Override
  public Optional<Ending> feasibility(double until) {
    Agents<Subproblem> costless = problems.map(Subproblem::feasibility);
    double tolerance = Math.max(1e-14, STRICTNESS * settings.tolerance());
    Search search = new Search(costless, true, until, tolerance);
    while (search.runToCheck()) {
      KktCheck check = new KktCheck(search.agents, tolerance, false);
      search.failed(check.residuals.worst() / tolerance);
      if (check.residuals.meet(tolerance) && check.holdsAbsolutely(settings.tolerance())) {
        Optional<Ending> found =
            Verifier.of(costless, false, settings.tolerance()).check(check.candidate()).verdict();
        if (found.isPresent()) {
          boolean inDomain =
              problems.map(
                          found.get().solutions(),
                          (problem, own) -> problem.isInDomain(own.x()) ? 0.0 : 1.0)
                      .maxima(own -> new double[] {own})[0]
                  == 0;
          return found.filter(unused -> inDomain).map(point -> point.within(problems));
        }
      }
      List<double[][]> forces = search.agents.map(SplittingAgent::multipliers).list();
      Optional<Ending> proof =
          Termination.proveInfeasible(check, forces, search.schedule.nextNoise(), confirmation);
      if (proof.isPresent()) {
        return proof.map(conflict -> conflict.within(problems));
      }
    }
    return Optional.empty();
  }

  @Override
  public Optional<List<double[]>> ray(Agents<? extends SplittingAgent> users, double until) {
    Search search =
        new Search(
            users.map(
                user ->
                    Recession.of(user.model.problem, user.scaling.units, user.scaling.stiffness())),
            false,
            until,
            settings.tolerance());
    while (search.runToCheck()) {
      search.failed(Double.POSITIVE_INFINITY);
      List<double[]> candidate = KktCheck.commonPoint(search.agents).list();
      double size =
          search.agents.map(candidate, (agent, ray) -> Vectors.maxAbsIn(agent.scaling.units, ray))
              .maxima(own -> new double[] {own})[0];
      if (size <= 1e-9 * search.agents.any().norms.peak()) {
        return Optional.of(List.of());
      }
      Optional<List<double[]>> ray =
          RayCheck.run(
              users.map(
                  candidate, (user, own) -> new RayCheck(user.model, user.scaling.units, own, own)),
              search.schedule.nextNoise());
      if (ray.isPresent()) {
        return ray;
      }
    }
    return Optional.empty();
  }

  /** A run of ADMM on one auxiliary problem. */
  private final class Search {
    final Admm admm;
    final Agents<AdmmAgent> agents;
    final CheckSchedule schedule;
    final double until;

    Search(Agents<Subproblem> posed, boolean elastic, double until, double tolerance) {
      this.until = Double.isFinite(until) ? until : monitor.iterations() + (double) LONGEST;
      admm =
          new Admm(
              posed,
              settings,
              monitor,
              new Termination(monitor, confirmation, CertificateProblems.this, tolerance),
              elastic);
      agents = admm.beginAtZero();
      schedule = new CheckSchedule(tolerance);
    }

    /** Iterates until a check is due, and returns false if the search must end first. */
    boolean runToCheck() {
      while (monitor.limit().isEmpty() && monitor.iterations() < until) {
        admm.iterate();
        monitor.iterated(agents.any().norms.stopRequests(), false);
        if (schedule.isDueAfter(agents.any().norms.relativeStep())) {
          return true;
        }
      }
      return false;
    }

    void failed(double excess) {
      schedule.failed(agents.any().norms.relativeStep(), excess);
    }
  }
}
