package org.dcadmm.core.internal.agent;

import org.dcadmm.core.internal.state.Archive;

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

  public void archive(Archive archive) {
    flooredAt = archive.count(flooredAt);
    boundaryAt = archive.count(boundaryAt);
    earlyDualGrowth = archive.number(earlyDualGrowth);
    lateDualGrowth = archive.number(lateDualGrowth);
    mostRounds = (long) archive.number((double) mostRounds);
    mostShrinkage = archive.number(mostShrinkage);
    metricChanges = archive.count(metricChanges);
    lastMetricChange = archive.count(lastMetricChange);
    archive.numbers(ergodicAverage);
  }
}
