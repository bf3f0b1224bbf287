package org.dcadmm.baselines.compare;

import java.util.Comparator;
import org.dcadmm.baselines.compare.MethodResult.Termination;

/** What is kept of one run of a step search. */
record CandidateSummary(
    String setting,
    long budget,
    Termination termination,
    double roundsToCoarse,
    double roundsToFine,
    double lastResidual)
    implements Comparison.Candidate {
  static final Comparator<CandidateSummary> BEST_FIRST =
      Comparator.comparingDouble(CandidateSummary::roundsToFine)
          .thenComparingDouble(CandidateSummary::roundsToCoarse)
          .thenComparingDouble(
              candidate -> Double.isFinite(candidate.roundsToCoarse) ? 0 : candidate.lastResidual);

  static CandidateSummary of(ConvergenceHistory history, long budget) {
    return new CandidateSummary(
        history.setting(),
        budget,
        history.termination(),
        roundsTo(history, MethodResult.COARSE),
        roundsTo(history, MethodResult.FINE),
        history.lastResidual());
  }

  private static double roundsTo(ConvergenceHistory history, double level) {
    return history.reaching(level).map(at -> (double) at.rounds()).orElse(Double.POSITIVE_INFINITY);
  }
}
