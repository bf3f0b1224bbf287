package org.dcadmm.core.internal.runtime;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.FitStatistics;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.model.Residuals;

/**
 * How a run ended, in the user's variables.
 *
 * @param conflicts this process's agents' parts in a proof of infeasibility, not yet added up
 * @param ray the direction that proves unboundedness, or an empty array
 * @param ergodicAverage empty unless {@code paper} ran in one process
 * @param halted whether it was cut off before the agents had agreed on an end
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
public record Answer(
    Status status,
    String message,
    double[] x,
    double objective,
    Residuals residuals,
    List<Certificate.Conflict> conflicts,
    double[] ray,
    double[] ergodicAverage,
    Optional<FitStatistics> fit,
    boolean halted) {

  /** Returns the end of a run that was cut off at a point, of which nothing is known. */
  public static Answer halted(Status status, String reason, double[] x) {
    return new Answer(
        status,
        reason,
        x,
        Double.NaN,
        Residuals.UNKNOWN,
        List.of(),
        new double[0],
        new double[0],
        Optional.empty(),
        true);
  }

  /** Returns the same end as a process sees it that holds other agents. */
  public Answer with(
      String text,
      double[] point,
      double cost,
      List<Certificate.Conflict> parts,
      double[] direction) {
    return new Answer(
        status, text, point, cost, residuals, parts, direction, ergodicAverage, fit, halted);
  }
}
