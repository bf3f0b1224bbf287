package org.dcadmm.core.internal.theory;

import org.dcadmm.core.internal.state.StateCodec;

/** What one agent saw during a run that bears on the guarantees. Iterations count from 1. */
public final class Observations {
  /** The first iteration whose tolerance was raised to the rounding floor; 0 if none. */
  public int flooredAt;

  /** The first iteration whose local point touched the boundary of a set or a row; 0 if none. */
  public int boundaryAt;

  /** The largest ‖λ_k‖/k up to the last power of two but one. */
  public double earlyDualGrowth;

  /** The largest ‖λ_k‖/k since then. */
  public double lateDualGrowth;

  /** The most rounds that one average took. */
  public long mostRounds;

  /** The largest ratio of input size to tolerance that an average had to cover. */
  public double mostShrinkage;

  /** How often the metric changed, and in which iteration it last did. */
  public int metricChanges;

  public int lastMetricChange;

  /** Whether whole Hessians were shared, and not only their diagonals. */
  public boolean fullMetric;

  /** The mean of the local points so far; empty if not kept. */
  public double[] ergodicAverage = new double[0];

  public void noteMetricChange(int iteration) {
    metricChanges++;
    lastMetricChange = iteration;
  }

  public void transfer(StateCodec codec) {
    flooredAt = codec.count(flooredAt);
    boundaryAt = codec.count(boundaryAt);
    earlyDualGrowth = codec.number(earlyDualGrowth);
    lateDualGrowth = codec.number(lateDualGrowth);
    mostRounds = (long) codec.number((double) mostRounds);
    mostShrinkage = codec.number(mostShrinkage);
    metricChanges = codec.count(metricChanges);
    lastMetricChange = codec.count(lastMetricChange);
    codec.numbers(ergodicAverage);
  }
}
