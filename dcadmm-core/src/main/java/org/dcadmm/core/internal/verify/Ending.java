package org.dcadmm.core.internal.verify;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.FitStatistics;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Residuals;
import org.dcadmm.core.internal.model.Subproblem;

/**
 * How a run ended, as a host's agents know it. Only the {@link Verifier} makes one that is solved.
 */
public final class Ending {
  private Status status;
  private Residuals residuals;
  private List<PrimalDual> solutions;
  private List<Certificate.Conflict> conflicts = List.of();
  private List<double[]> ray = List.of();
  private String remark = "";
  private Optional<FitStatistics> fit = Optional.empty();
  private boolean polished;

  Ending(Status status, Residuals residuals, List<PrimalDual> solutions) {
    this.status = status;
    this.residuals = residuals;
    this.solutions = solutions;
  }

  /** Returns the end of a run that claims nothing. */
  public static Ending stopped(Status status, Residuals residuals, List<PrimalDual> solutions) {
    Ending ending = new Ending(status, residuals, solutions);
    if (ending.isVerdict()) {
      throw new IllegalArgumentException(status + " needs a check.");
    }
    return ending;
  }

  /** Returns the end of a run with these agents' parts in a conflict that has been proved. */
  public static Ending infeasible(Ending last, List<Certificate.Conflict> proof) {
    Ending ending = new Ending(Status.INFEASIBLE, last.residuals.primalOnly(), last.solutions);
    ending.conflicts = proof;
    return ending;
  }

  /** Returns the same point, which is feasible, as the start of each agent's part of a ray. */
  public Ending unbounded(List<double[]> direction) {
    Ending ending = new Ending(Status.UNBOUNDED, residuals.primalOnly(), solutions);
    ending.ray = direction;
    return ending;
  }

  /** Returns the same point as the best of a run that gives up, with the likely cause. */
  public Ending stalled(String cause) {
    return stopped(Status.NUMERICAL_ERROR, residuals, solutions).remarking(cause);
  }

  /** Adds a sentence for the user. */
  public Ending remarking(String sentence) {
    return changed(copy -> copy.remark = sentence);
  }

  /** Notes that the point is not the method's own last one. */
  public Ending polished() {
    return changed(copy -> copy.polished = true);
  }

  public Ending with(FitStatistics statistics) {
    return changed(copy -> copy.fit = Optional.of(statistics));
  }

  /** Notes how far the agents' own estimates are from the point. */
  public Ending withDisagreement(double disagreement) {
    return changed(
        copy ->
            copy.residuals =
                new Residuals(
                    residuals.primal(),
                    residuals.dual(),
                    residuals.gap(),
                    disagreement,
                    residuals.objective()));
  }

  /**
   * Takes the end of an auxiliary problem to the user's, for which its multipliers mean nothing.
   */
  public Ending within(Agents<Subproblem> problems) {
    return changed(
        copy ->
            copy.solutions =
                problems.map(solutions, (problem, own) -> PrimalDual.at(problem, own.x())).list());
  }

  public Status status() {
    return status;
  }

  public Residuals residuals() {
    return residuals;
  }

  /** Returns each agent's point and multipliers. */
  public List<PrimalDual> solutions() {
    return solutions;
  }

  public List<Certificate.Conflict> conflicts() {
    return conflicts;
  }

  public List<double[]> ray() {
    return ray;
  }

  public String remark() {
    return remark;
  }

  public Optional<FitStatistics> fit() {
    return fit;
  }

  public boolean isPolished() {
    return polished;
  }

  /** Returns whether it says something of the problem, and not only of the run. */
  public boolean isVerdict() {
    return status == Status.SOLVED || status == Status.INFEASIBLE || status == Status.UNBOUNDED;
  }

  /** Returns whether its point is nearer to optimal than another's. Unknown residuals never are. */
  public boolean isBetterThan(Ending other) {
    return residuals.isKnown()
        && !(other.residuals.isKnown() && other.residuals.worst() <= residuals.worst());
  }

  private Ending changed(Consumer<Ending> change) {
    Ending copy = new Ending(status, residuals, solutions);
    copy.conflicts = conflicts;
    copy.ray = ray;
    copy.remark = remark;
    copy.fit = fit;
    copy.polished = polished;
    change.accept(copy);
    return copy;
  }
}
