package org.dcadmm.core.internal.agent;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;
import org.dcadmm.core.internal.stop.Residuals;
import org.dcadmm.core.internal.stop.Yardstick;
import org.jspecify.annotations.Nullable;

/**
 * The course of a run at one agent: iterate, audit when that is due, and end or go on. Every branch
 * is taken on flooded numbers, so all agents take the same one.
 *
 * <p>When the penalties run away, the problem may have no answer. The agents then make a detour to
 * one of the {@link Reformulations}, and come back if it yields no certificate.
 */
final class Course {
  private static final int SHORTEST_DETOUR = 1000;
  private static final int MOST_FRESH_STARTS = 3;
  private static final double NEVER = Double.POSITIVE_INFINITY;
  private static final double[] NO_RAY = new double[0];

  private final Problem problem;
  private final Attempt.Means means;
  private final Settings settings;
  private final Runnable iterated = this::iterated;
  private final Runnable review = this::review;
  private boolean pausing;
  private @Nullable Attempt main;
  private @Nullable Attempt detour;
  private @Nullable Ending ending;
  private int iterations;
  private int freshStarts;
  private double[] ray = NO_RAY;

  /** The iteration at which the current detour is given up. */
  private double detourEnd;

  /** The earliest iteration for the next detour. */
  private double nextDetour;

  Course(Problem problem, Attempt.Means means) {
    this.problem = problem;
    this.means = means;
    this.settings = means.plan().settings();
  }

  void begin(Memory start) {
    main = attempt(Attempt.Aim.ANSWER);
    boolean mayBeSolved = !start.common().isEmpty() && settings.tolerance() > 0;
    main.begin(start, mayBeSolved ? () -> audit(Optional.empty()) : this::iterate);
  }

  private void iterate() {
    active().iterate(iterated);
  }

  private void iterated() {
    iterations++;
    means.talk().continueWith(review);
    if (pausing) {
      means.talk().pause();
    }
  }

  private void review() {
    Attempt attempt = active();
    Optional<Status> limit =
        iterations >= settings.maxIterations()
            ? Optional.of(Status.MAX_ITERATIONS)
            : attempt.signals.stop();
    if (limit.isPresent()) {
      detour = null;
      audit(limit);
    } else if (!attempt.isAuditDue()) {
      iterate();
    } else {
      switch (attempt.aim) {
        case ANSWER -> audit(limit);
        case FEASIBILITY -> auditFeasibility(attempt);
        case RAY -> auditRay(attempt);
      }
    }
  }

  private void audit(Optional<Status> limit) {
    Attempt attempt = active();
    boolean routine = attempt.isRoutine();
    attempt.audit(
        limit.isPresent(),
        (at, residuals) -> {
          if (settings.tolerance() > 0 && residuals.meet(settings.tolerance())) {
            ending = new Ending(Status.SOLVED, at.point(), residuals, List.of(), NO_RAY);
          } else if (limit.isPresent()) {
            ending = new Ending(limit.get(), at.point(), residuals, List.of(), NO_RAY);
          } else {
            attempt.auditFailed(residuals);
            if (routine && attempt.iteration.isSpent() && freshStarts < MOST_FRESH_STARTS) {
              startAfresh(attempt.pointOnly(at.point()));
            } else if (routine) {
              seekCertificate(attempt, at, residuals);
            } else {
              iterate();
            }
          }
        });
  }

  /**
   * Multipliers that are not unique can grow until rounding hides their sum. From x, they stay
   * small.
   */
  private void startAfresh(Memory point) {
    freshStarts++;
    main = attempt(Attempt.Aim.ANSWER);
    main.begin(point, this::iterate);
  }

  private void seekCertificate(Attempt attempt, Yardstick at, Residuals residuals) {
    boolean violated = residuals.primal() > settings.tolerance();
    Runnable otherwise =
        () -> {
          double until = iterations + Math.max(SHORTEST_DETOUR, 2.0 * iterations);
          if (iterations >= nextDetour && violated && attempt.iteration.seemsInfeasible()) {
            beginDetour(Attempt.Aim.FEASIBILITY, until);
          } else if (iterations >= nextDetour && attempt.iteration.seemsUnbounded()) {
            beginDetour(Attempt.Aim.RAY, until);
          } else {
            iterate();
          }
        };
    attempt.certificates.tryChanges(
        at,
        violated ? residuals.primal() : 0,
        conflicts -> endInfeasible(at, residuals, conflicts),
        this::foundRay,
        otherwise);
  }

  /** Far along a ray any point looks feasible, so a feasible point is sought afresh. */
  private void foundRay(double[] direction) {
    ray = direction;
    beginDetour(Attempt.Aim.FEASIBILITY, NEVER);
  }

  private void beginDetour(Attempt.Aim aim, double until) {
    detourEnd = until;
    detour = attempt(aim);
    detour.begin(Memory.empty(new double[problem.dimension()]), this::iterate);
  }

  /** A detour that ran out is tried again later, for longer. A conclusive one is not. */
  private void endDetour(boolean conclusive) {
    detour = null;
    nextDetour = (conclusive ? 100 : 1.5) * iterations;
    iterate();
  }

  private void auditFeasibility(Attempt attempt) {
    attempt.audit(
        false,
        (at, residuals) -> {
          attempt.auditFailed(residuals);
          boolean feasible = residuals.primal() <= settings.tolerance();
          if (feasible && ray.length > 0) {
            ending =
                new Ending(Status.UNBOUNDED, at.point(), residuals.primalOnly(), List.of(), ray);
          } else if (feasible || iterations >= detourEnd) {
            endDetour(feasible);
          } else {
            attempt.certificates.tryMultipliers(
                at, conflicts -> endInfeasible(at, residuals, conflicts), this::iterate);
          }
        });
  }

  private void auditRay(Attempt attempt) {
    attempt.agreeOnPoint(
        candidate -> {
          attempt.auditFailed(Residuals.UNKNOWN);
          boolean vanished =
              Vectors.maxAbsIn(attempt.scales.units, candidate) <= 1e-9 * attempt.signals.peak();
          if (vanished || iterations >= detourEnd) {
            endDetour(vanished);
          } else {
            Attempt user = main().orElseThrow();
            user.certificates.tryRay(user.yardstick(candidate), this::foundRay, this::iterate);
          }
        });
  }

  private void endInfeasible(
      Yardstick at, Residuals residuals, List<Certificate.Conflict> conflicts) {
    ending = new Ending(Status.INFEASIBLE, at.point(), residuals.primalOnly(), conflicts, NO_RAY);
  }

  private Attempt attempt(Attempt.Aim aim) {
    Problem posed =
        switch (aim) {
          case ANSWER -> problem;
          case FEASIBILITY -> Reformulations.constraintsOf(problem);
          case RAY -> Reformulations.raysOf(problem, main().orElseThrow().scales);
        };
    return new Attempt(posed, aim, means);
  }

  private Attempt active() {
    return detour != null ? detour : Objects.requireNonNull(main);
  }

  /** Returns the attempt on the user's problem, once set-up has created it. */
  Optional<Attempt> main() {
    return Optional.ofNullable(main);
  }

  Optional<Ending> ending() {
    return Optional.ofNullable(ending);
  }

  boolean hasEnded() {
    return ending != null;
  }

  int iterations() {
    return iterations;
  }

  void pauseAfterIterations() {
    pausing = true;
  }

  boolean isPaused() {
    return means.talk().isAbout(review);
  }

  void archive(Archive archive) {
    means.talk().archive(archive);
    iterations = archive.count(iterations);
    freshStarts = archive.count(freshStarts);
    detourEnd = archive.number(detourEnd);
    nextDetour = archive.number(nextDetour);
    ray = archive.resized(ray);
    if (archive.isReading()) {
      main = attempt(Attempt.Aim.ANSWER);
      means.talk().continueWith(review);
    }
    main().orElseThrow().archive(archive);
    if (archive.flag(detour != null)) {
      boolean forRay = archive.flag(active().aim == Attempt.Aim.RAY);
      if (archive.isReading()) {
        detour = attempt(forRay ? Attempt.Aim.RAY : Attempt.Aim.FEASIBILITY);
      }
      active().archive(archive);
    }
  }
}
