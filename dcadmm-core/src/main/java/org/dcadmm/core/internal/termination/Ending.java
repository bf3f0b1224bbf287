package org.dcadmm.core.internal.termination;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.FitStatistics;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Residuals;

/**
 * How a run ended, as a host's agents know it.
 *
 * @param solutions each agent's point and multipliers
 * @param conflicts these agents' part in a proof of infeasibility
 * @param ray each agent's part of the direction that proves unboundedness, if there is one
 * @param remark a sentence for the user, such as the likely cause of a stall, or nothing
 */
public record Ending(
    Status status,
    Residuals residuals,
    List<PrimalDual> solutions,
    List<Certificate.Conflict> conflicts,
    List<double[]> ray,
    String remark,
    Optional<FitStatistics> fit) {

  public static Ending of(Status status, Residuals residuals, List<PrimalDual> solutions) {
    return new Ending(status, residuals, solutions, List.of(), List.of(), "", Optional.empty());
  }

  /** Returns the same point as one that is proved not to be feasible. */
  public Ending infeasible(List<Certificate.Conflict> proof) {
    return new Ending(
        Status.INFEASIBLE,
        residuals.primalOnly(),
        solutions,
        proof,
        List.of(),
        "",
        Optional.empty());
  }

  /** Returns the same point, which is feasible, as the start of a ray. */
  public Ending unbounded(List<double[]> direction) {
    return new Ending(
        Status.UNBOUNDED,
        residuals.primalOnly(),
        solutions,
        List.of(),
        direction,
        "",
        Optional.empty());
  }

  public Ending with(Status other, String why) {
    return new Ending(other, residuals, solutions, conflicts, ray, why, fit);
  }

  /** The remark on a point that Newton steps have moved. */
  public static final String POLISHED = "Newton steps polished the method's last point.";

  /** Returns whether the point is not the method's own last one. */
  public boolean polished() {
    return remark.startsWith(POLISHED);
  }

  /** Returns whether it says something of the problem, and not only of the run. */
  public boolean isVerdict() {
    return status == Status.SOLVED || status == Status.INFEASIBLE || status == Status.UNBOUNDED;
  }
}
