package org.dcadmm.baselines.compare;

import java.util.Comparator;

/**
 * One run of a step search.
 *
 * @param budget the rounds that it was allowed
 * @param toCoarse the rounds after which it stayed below 1e-4, or infinity
 * @param toFine the same for 1e-8
 */
public record Trial(
    String setting,
    long budget,
    Ending ending,
    double toCoarse,
    double toFine,
    double lastResidual) {
  /** Best first. */
  static final Comparator<Trial> MERIT =
      Comparator.comparingDouble(Trial::toFine)
          .thenComparingDouble(Trial::toCoarse)
          .thenComparingDouble(trial -> Double.isFinite(trial.toCoarse) ? 0 : trial.lastResidual);

  static Trial of(Curve curve, long budget) {
    return new Trial(
        curve.setting(),
        budget,
        curve.ending(),
        roundsTo(curve, Curve.COARSE),
        roundsTo(curve, Curve.FINE),
        curve.lastResidual());
  }

  private static double roundsTo(Curve curve, double level) {
    return curve.reaching(level).map(at -> (double) at.rounds()).orElse(Double.POSITIVE_INFINITY);
  }
}
