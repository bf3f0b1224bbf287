package org.dcadmm.core.internal.verify;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Scales;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.model.Subproblem;
import org.jspecify.annotations.Nullable;

/**
 * Awards every {@code solved}. It sees the user's problem, a point with its multipliers, and the
 * tolerance, and keeps nothing from one check to the next. The formulas are in {@link Optimality}.
 *
 * <p>A check takes two exchanges. That of a fit takes one, of sums alone, which may ride on
 * another.
 */
public final class Verifier {
  /** The remark on a point that is optimal only by a lower bound on the cost. */
  public static final String UNATTAINED =
      "The cost is within the tolerance of an infimum that no point attains, as when the classes are separable.";

  /** A smaller dual residual could not be shown to be a slope. */
  private static final double FAINTEST_SLOPE = RayCheck.MARGIN;

  private final Agents<Subproblem> problems;
  private final List<Scales> scales;
  private final double tolerance;

  /** Takes the scales that equilibrating these problems gave. */
  public Verifier(Agents<Subproblem> problems, List<Scales> scales, double tolerance) {
    this.problems = problems.on(problems.collectives().exact());
    this.scales = scales;
    this.tolerance = tolerance;
  }

  /**
   * Returns a verifier that finds its own scales.
   *
   * @param fit whether the problem is a smooth loss on one common x, which needs no exchange for
   *     that
   */
  public static Verifier of(Agents<Subproblem> problems, boolean fit, double tolerance) {
    Agents<Subproblem> exact = problems.on(problems.collectives().exact());
    Agents<Scales> scales =
        fit
            ? exact.map(problem -> Scales.ofFit(problem.dimension()))
            : Scales.equilibrating(exact.map(ConicProgram::new));
    return new Verifier(exact, scales.list(), tolerance);
  }

  /** Returns the same verifier on other collectives. */
  public Verifier on(Collectives other) {
    return new Verifier(problems.on(other), scales, tolerance);
  }

  /** Judges each agent's point and multipliers, which must agree on the interface. */
  public Check check(List<PrimalDual> candidate) {
    Check check = prepare(candidate);
    check.agents.allReduce(Optimality::offer);
    return check;
  }

  /** Begins a check whose first exchange is the caller's. */
  public Check prepare(List<PrimalDual> candidate) {
    return new Check(candidate, 0);
  }

  /** The check of one candidate. */
  public final class Check {
    private final List<PrimalDual> candidate;
    private final Agents<Optimality> agents;
    private @Nullable Residuals residuals;

    private Check(List<PrimalDual> candidate, double negligibleLoss) {
      this.candidate = candidate;
      agents =
          problems.mapIndexed(
              (problem, k) ->
                  new Optimality(
                      problem, scales.get(k), candidate.get(k), tolerance, negligibleLoss));
    }

    /** Adds the terms of this process's k-th agent to the first exchange. */
    public void offer(int k, Payload payload) {
      agents.list().get(k).offer(payload);
    }

    public Residuals residuals() {
      if (residuals == null) {
        agents.each(Optimality::measure);
        if (!scales.get(0).isFit()) {
          agents.allReduce(Optimality::offerOwn);
        }
        residuals = agents.any().residuals();
      }
      return residuals;
    }

    /** Returns the candidate as solved, if it is. */
    public Optional<Ending> verdict() {
      if (holds()) {
        return Optional.of(new Ending(Status.SOLVED, residuals(), candidate));
      }
      double negligible = agents.any().negligibleLoss();
      if (negligible > 0 && residuals().primal() <= tolerance) {
        Check bound = new Check(candidate, negligible);
        bound.agents.allReduce(Optimality::offer);
        if (bound.holds()) {
          return Optional.of(
              new Ending(Status.SOLVED, bound.residuals(), candidate).remarking(UNATTAINED));
        }
      }
      return Optional.empty();
    }

    /** Returns the candidate as the last point of a run that claims nothing. */
    public Ending stopped(Status status) {
      return Ending.stopped(status, residuals(), candidate);
    }

    private boolean holds() {
      return residuals().meet(tolerance) && !hidesRay();
    }

    /**
     * Small residuals cannot exclude a faint slope, so what is left of the gradient is followed.
     */
    private boolean hidesRay() {
      return residuals().dual() > FAINTEST_SLOPE
          && agents.any().hasLinearTerm()
          && RayCheck.run(agents.map(one -> one.descent(FAINTEST_SLOPE)), 0).isPresent();
    }
  }
}
