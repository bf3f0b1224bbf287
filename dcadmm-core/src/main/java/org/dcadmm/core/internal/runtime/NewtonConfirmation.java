package org.dcadmm.core.internal.runtime;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.fit.ProximalNewton;
import org.dcadmm.core.internal.ipm.InteriorPoint;
import org.dcadmm.core.internal.iteration.Method;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.kkt.TooLarge;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.splitting.Confirmation;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.StoredAnswer;
import org.dcadmm.core.internal.verify.Verifier;

/** Takes a splitting method's proposals to the verifier, by way of Newton steps on exact sums. */
final class NewtonConfirmation implements Confirmation {
  private static final String POLISHED = "Newton steps polished the method's last point.";

  private final Agents<Subproblem> problems;
  private final Function<Collectives, Survey> surveyor;
  private final Settings settings;
  private final Monitor monitor;

  NewtonConfirmation(
      Agents<Subproblem> problems,
      Function<Collectives, Survey> surveyor,
      Settings settings,
      Monitor monitor) {
    this.problems = problems;
    this.surveyor = surveyor;
    this.settings = settings;
    this.monitor = monitor.silent();
  }

  /** Returns the Newton method for a problem. */
  static Method methodFor(
      Agents<Subproblem> problems, Survey survey, double tolerance, Monitor monitor) {
    return survey.isFit() && !problems.any().shape().hasPrivate()
        ? new ProximalNewton(
            problems,
            new ProximalNewton.Traits(
                survey.has(Survey.Trait.NOT_QUADRATIC), survey.has(Survey.Trait.OWN_PENALTY)),
            tolerance,
            monitor)
        : new InteriorPoint(problems, survey.has(Survey.Trait.CURVED), tolerance, monitor);
  }

  /**
   * The diagonal metric is the choice that reveals least, so it sends no Schur complement either.
   */
  @Override
  public boolean takesNewtonSteps() {
    return settings.metric() != Metric.DIAGONAL;
  }

  @Override
  public Optional<Ending> asItIs(Ending candidate) {
    return verify(candidate, surveyor.apply(problems.collectives().exact()));
  }

  /**
   * ADMM takes the point that Newton steps reach, as a polish. Algorithm 2 keeps its own if that is
   * near and passes, and goes on if its cost is not, so that its counts remain those of its own
   * progress.
   */
  @Override
  public Optional<Ending> byNewtonSteps(Ending candidate) {
    return withExactSums(
        (exact, survey) -> {
          Agents<Start> starts =
              exact.map(candidate.solutions(), (problem, own) -> own.toStart(problem.shape()));
          Ending found = methodFor(exact, survey, settings.tolerance(), monitor).solve(starts);
          if (found.status() != Status.SOLVED) {
            return Optional.of(found).filter(Ending::isVerdict);
          }
          double near = 0.1 * Math.sqrt(settings.tolerance());
          boolean sameCost =
              Math.abs(found.residuals().objective() - candidate.residuals().objective())
                  <= 10
                      * settings.tolerance()
                      * Math.max(1, Math.abs(found.residuals().objective()));
          boolean samePoint =
              sameCost
                  && starts.map(found.solutions(), (start, own) -> distance(start.x(), own.x()))
                          .maxima(own -> new double[] {own})[0]
                      <= near;
          boolean paper = settings.profile() == Profile.PAPER;
          if (paper && !sameCost) {
            return Optional.empty();
          } else if (samePoint && !paper) {
            return Optional.of(found);
          }
          Optional<Ending> own = samePoint ? verify(candidate, survey) : Optional.empty();
          return own.or(
              () ->
                  Optional.of(
                      found.polished().remarking((POLISHED + " " + found.remark()).strip())));
        });
  }

  @Override
  public Optional<List<Certificate.Conflict>> ofConflict(List<PrimalDual> weights) {
    return withExactSums(
        (exact, survey) ->
            new InteriorPoint(exact, survey.has(Survey.Trait.CURVED), settings.tolerance(), monitor)
                .polishConflict(weights));
  }

  @Override
  public Optional<Ending> ofStored(List<Start> starts) {
    return StoredAnswer.check(
        problems,
        starts,
        () ->
            Verifier.of(
                problems,
                surveyor.apply(problems.collectives().exact()).isFit(),
                settings.tolerance()),
        settings.tolerance());
  }

  private Optional<Ending> verify(Ending candidate, Survey survey) {
    return Verifier.of(problems, survey.isFit(), settings.tolerance())
        .check(candidate.solutions())
        .verdict()
        .map(solved -> solved.withDisagreement(candidate.residuals().disagreement()));
  }

  private <T> Optional<T> withExactSums(BiFunction<Agents<Subproblem>, Survey, Optional<T>> check) {
    if (!takesNewtonSteps()) {
      return Optional.empty();
    }
    Collectives exact = problems.collectives().exact();
    Survey survey = surveyor.apply(exact);
    try {
      return survey.obstacle().isPresent()
          ? Optional.empty()
          : check.apply(problems.on(exact), survey);
    } catch (TooLarge notPossible) {
      return Optional.empty();
    }
  }

  /** Returns the largest difference, relative to the entry or to a floor that is 1 at most. */
  private static double distance(double[] x, double[] answer) {
    double floor =
        Math.min(1, Vectors.maxAbs(answer) + Math.sqrt(Vectors.maxAbs(x)) + Double.MIN_NORMAL);
    return IntStream.range(0, x.length)
        .mapToDouble(j -> Math.abs(x[j] - answer[j]) / (Math.abs(answer[j]) + floor))
        .max()
        .orElse(0);
  }
}
