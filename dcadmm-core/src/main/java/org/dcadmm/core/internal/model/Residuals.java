package org.dcadmm.core.internal.model;

/**
 * How far a point is from optimal. Each figure is relative to the size of the terms behind it.
 *
 * @param objective the whole cost
 */
public record Residuals(
    double primal, double dual, double gap, double disagreement, double objective) {
  public static final Residuals UNKNOWN = partial(Double.NaN, Double.NaN);

  /** Returns the residuals that are known before any sum over agents. */
  public static Residuals partial(double primal, double disagreement) {
    return new Residuals(primal, Double.NaN, Double.NaN, disagreement, Double.NaN);
  }

  /** Returns these residuals without the ones that mean nothing when there is no optimum. */
  public Residuals primalOnly() {
    return partial(primal, disagreement);
  }

  public Residuals withDual(double worstDual) {
    return new Residuals(primal, worstDual, gap, disagreement, objective);
  }

  /** Returns whether all are within the tolerance. NaN never is. */
  public boolean meet(double tolerance) {
    return primal <= tolerance
        && dual <= tolerance
        && gap <= tolerance
        && disagreement <= tolerance
        && Double.isFinite(objective);
  }

  /** Returns whether all were measured. */
  public boolean isKnown() {
    return Double.isFinite(primal + dual + gap);
  }

  /** Returns the largest of those that are known. */
  public double worst() {
    double worst = Math.max(primal, disagreement);
    return Double.isNaN(dual) ? worst : Math.max(worst, Math.max(dual, gap));
  }
}
