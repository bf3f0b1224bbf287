package org.dcadmm.core.internal.agent;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.Tuning;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;
import org.dcadmm.core.internal.stop.Residuals;
import org.dcadmm.core.internal.stop.Yardstick;
import org.jspecify.annotations.Nullable;

/**
 * The course of a run at one agent: iterate, audit when that is due, and end or go on. Every branch
 * is taken on flooded numbers, so all agents take the same one.
 *
 * <p>If the problem seems infeasible, or a ray has been found, the agents make a detour to its
 * elastic form, which settles whether it has a feasible point.
 */
final class Course {
  private static final int SHORTEST_DETOUR = 1000;
  private static final double[] NO_RAY = new double[0];

  private final Conversation talk;
  private final Settings settings;
  private final Function<Boolean, Attempt> attempts;
  private final Runnable iterated = this::iterated;
  private final Runnable review = this::review;
  private boolean pausing;
  private @Nullable Attempt main;
  private @Nullable Attempt detour;
  private @Nullable Ending ending;
  private int iterations;
  private double[] ray = NO_RAY;

  /** During a detour, when to give it up; otherwise, the earliest iteration for the next. */
  private double detourMark;

  /** Takes a maker of attempts on the elastic problem (true) or the user's (false). */
  Course(Conversation talk, Settings settings, Function<Boolean, Attempt> attempts) {
    this.talk = talk;
    this.settings = settings;
    this.attempts = attempts;
  }

  void begin(Memory start) {
    main = attempts.apply(false);
    boolean mayBeSolved = !start.common().isEmpty() && settings.tolerance() > 0;
    main.begin(start, mayBeSolved ? () -> audit(Optional.empty()) : this::iterate);
  }

  private void iterate() {
    active().iterate(iterated);
  }

  private void iterated() {
    iterations++;
    talk.continueWith(review);
    if (pausing) {
      talk.pause();
    }
  }

  private void review() {
    Optional<Status> limit =
        iterations >= settings.maxIterations() ? Optional.of(Status.MAX_ITERATIONS) : active().signals.stop();
    if (limit.isPresent()) {
      detour = null;
      audit(limit);
    } else if (!active().isAuditDue()) {
      iterate();
    } else if (detour != null) {
      auditDetour(detour);
    } else {
      audit(limit);
    }
  }

  private void audit(Optional<Status> limit) {
    Attempt attempt = active();
    boolean routine = attempt.isRoutine();
    attempt.audit(limit.isPresent(), (at, residuals) -> {
      if (Tuning.get("log", 0) > 0 && attempt.model.name.endsWith("1")) System.err.printf("%d step %.1e state %.1e primal %.1e dual %.1e gap %.1e obj %.8e%n", iterations, attempt.signals.step(), attempt.signals.state(), residuals.primal(), residuals.dual(), residuals.gap(), residuals.objective());
      if (settings.tolerance() > 0 && residuals.meet(settings.tolerance())) {
        ending = new Ending(Status.SOLVED, at.point(), residuals, List.of(), NO_RAY);
      } else if (limit.isPresent()) {
        ending = new Ending(limit.get(), at.point(), residuals, List.of(), NO_RAY);
      } else {
        attempt.auditFailed(residuals);
        if (routine) {
          seekCertificate(attempt, at, residuals);
        } else {
          iterate();
        }
      }
    });
  }

  private void seekCertificate(Attempt attempt, Yardstick at, Residuals residuals) {
    boolean violated = residuals.primal() > settings.tolerance();
    Runnable otherwise = () -> {
      if (violated && iterations >= detourMark && attempt.iteration.seemsInfeasible()) {
        beginDetour(iterations + Math.max(SHORTEST_DETOUR, 2.0 * iterations));
      } else {
        iterate();
      }
    };
    Consumer<double[]> foundRay = direction -> {
      ray = direction; // Far along a ray any point looks feasible, so one is sought afresh.
      beginDetour(Double.POSITIVE_INFINITY);
    };
    attempt.certificates.tryChanges(at, violated ? residuals.primal() : 0, conflicts -> endInfeasible(at, residuals, conflicts), foundRay, otherwise);
  }

  private void beginDetour(double until) {
    detourMark = until;
    detour = attempts.apply(true);
    detour.begin(Memory.empty(new double[detour.model.dimension]), this::iterate);
  }

  private void auditDetour(Attempt attempt) {
    attempt.audit(false, (at, residuals) -> {
      attempt.auditFailed(residuals);
      if (Tuning.get("log", 0) > 0 && attempt.model.name.endsWith("1")) System.err.printf("detour %d step %.1e state %.1e primal %.1e%n", iterations, attempt.signals.step(), attempt.signals.state(), residuals.primal());
      boolean feasible = residuals.primal() <= settings.tolerance();
      if (feasible && ray.length > 0) {
        ending = new Ending(Status.UNBOUNDED, at.point(), residuals.primalOnly(), List.of(), ray);
      } else if (feasible || iterations >= detourMark) {
        detour = null;
        detourMark = feasible ? Double.POSITIVE_INFINITY : 1.5 * iterations;
        iterate();
      } else {
        attempt.certificates.tryMultipliers(at, conflicts -> endInfeasible(at, residuals, conflicts), this::iterate);
      }
    });
  }

  private void endInfeasible(Yardstick at, Residuals residuals, List<Certificate.Conflict> conflicts) {
    ending = new Ending(Status.INFEASIBLE, at.point(), residuals.primalOnly(), conflicts, NO_RAY);
  }

  /** Returns the attempt that is being iterated. */
  Attempt active() {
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
    return talk.isAbout(review);
  }

  void archive(Archive archive) {
    talk.archive(archive);
    iterations = archive.count(iterations);
    detourMark = archive.number(detourMark);
    ray = archive.resized(ray);
    boolean onDetour = archive.flag(detour != null);
    if (archive.isReading()) {
      main = attempts.apply(false);
      detour = onDetour ? attempts.apply(true) : null;
      talk.continueWith(review);
    }
    main().orElseThrow().archive(archive);
    if (detour != null) {
      detour.archive(archive);
    }
  }
}
