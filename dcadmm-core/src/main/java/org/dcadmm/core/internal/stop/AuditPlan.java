package org.dcadmm.core.internal.stop;

import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;

/**
 * When to audit. An audit costs as much as a few iterations, so one is held when the method's own
 * step has become small enough to pass, and otherwise at widening intervals.
 */
public final class AuditPlan {
  private static final int SHORTEST_INTERVAL = 25;
  private static final int LONGEST_INTERVAL = 250;

  private final double tolerance;
  private double threshold;
  private int nextRoutine = SHORTEST_INTERVAL;

  public AuditPlan(double tolerance) {
    this.tolerance = tolerance;
    threshold = tolerance;
  }

  /** Returns whether a step of this relative size makes an audit worth while. */
  public boolean isPromising(double step) {
    return tolerance > 0 && step <= threshold;
  }

  /** Returns whether a routine audit, with a search for certificates, is due. */
  public boolean isRoutine(int iteration) {
    return tolerance > 0 && iteration >= nextRoutine;
  }

  /** Plans the next audits after a failed one. */
  public void failed(int iteration, double step, Residuals residuals) {
    // Residuals fall in proportion to the step. A step of zero must not ask for audits for ever.
    double wanted = step * Vectors.clamp(tolerance / residuals.worst(), 1e-3, 0.5);
    threshold = wanted > 0 ? wanted : -1;
    if (isRoutine(iteration)) {
      nextRoutine =
          iteration + (int) Vectors.clamp(iteration / 4.0, SHORTEST_INTERVAL, LONGEST_INTERVAL);
    }
  }

  public void archive(Archive archive) {
    threshold = archive.number(threshold);
    nextRoutine = archive.count(nextRoutine);
  }
}
