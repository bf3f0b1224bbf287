package org.dcadmm.core.internal.verify;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;

/** Recognises a warm start that solves the problem as well as it did when it was stored. */
public final class StoredAnswer {
  /** Its residuals may have grown by this factor, as when the agents' sums are in another order. */
  private static final double GROWTH = 10;

  private StoredAnswer() {}

  public static Optional<Ending> check(
      Agents<Subproblem> problems,
      List<Start> starts,
      Supplier<Verifier> verifier,
      double tolerance) {
    double[] stored = new double[2];
    if (!starts.get(0).recallCommon(Start.SOLVED, stored) || stored[1] > tolerance) {
      return Optional.empty();
    }
    Verifier.Check check = verifier.get().check(problems.map(starts, PrimalDual::from).list());
    return check.residuals().worst() <= GROWTH * stored[0] + GROWTH * Vectors.ROUNDOFF
        ? check.verdict()
        : Optional.empty();
  }
}
