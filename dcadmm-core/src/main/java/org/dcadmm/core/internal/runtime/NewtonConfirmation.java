package org.dcadmm.core.internal.runtime;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.newton.InteriorPoint;
import org.dcadmm.core.internal.newton.ProximalNewton;
import org.dcadmm.core.internal.newton.TooLarge;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.termination.Confirmation;
import org.dcadmm.core.internal.termination.Ending;
import org.dcadmm.core.internal.termination.Method;
import org.dcadmm.core.internal.termination.Monitor;

/** Confirms a splitting method's verdict by Newton steps from its point, on exact sums. */
final class NewtonConfirmation implements Confirmation {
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
        : interiorPoint(problems, survey, tolerance, monitor);
  }

  /**
   * ADMM takes the point that Newton steps reach, as a polish. Algorithm 2 keeps its own if that is
   * near, and goes on if its cost is not, so that its counts remain those of its own progress.
   */
  @Override
  public Optional<Ending> ofOptimum(Ending candidate) {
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
          if (settings.profile() == Profile.PAPER && (samePoint || !sameCost)) {
            return Optional.of(candidate).filter(unused -> samePoint);
          }
          return Optional.of(
              samePoint
                  ? found
                  : found.with(Status.SOLVED, (Ending.POLISHED + " " + found.remark()).strip()));
        });
  }

  @Override
  public Optional<List<Certificate.Conflict>> ofConflict(List<PrimalDual> weights) {
    return withExactSums(
        (exact, survey) ->
            interiorPoint(exact, survey, settings.tolerance(), monitor).polishConflict(weights));
  }

  private <T> Optional<T> withExactSums(BiFunction<Agents<Subproblem>, Survey, Optional<T>> check) {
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

  private static InteriorPoint interiorPoint(
      Agents<Subproblem> problems, Survey survey, double tolerance, Monitor monitor) {
    return new InteriorPoint(
        problems,
        new InteriorPoint.Traits(survey.has(Survey.Trait.CURVED), survey.has(Survey.Trait.ROWS)),
        tolerance,
        monitor);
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
