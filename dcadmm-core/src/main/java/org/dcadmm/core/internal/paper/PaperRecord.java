package org.dcadmm.core.internal.paper;

import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.theory.Observations;

/** Keeps the ergodic average, and the figures that the paper's lemmas and theorems speak of. */
final class PaperRecord {
  private final Observations observations;
  private final LocalModel model;

  PaperRecord(LocalModel model, Observations observations) {
    this.observations = observations;
    this.model = model;
    observations.ergodicAverage = new double[model.dimension];
  }

  void noteFloor(int k, boolean floored) {
    if (floored && observations.flooredAt == 0) {
      observations.flooredAt = k;
    }
  }

  /** Adds iteration k, whose average took some rounds to shrink the disagreement by some factor. */
  void add(int k, double[] x, double[] lambda, long rounds, double shrinkage) {
    double[] mean = observations.ergodicAverage;
    for (int j = 0; j < x.length; j++) {
      mean[j] += (x[j] - mean[j]) / k;
    }
    double growth = Vectors.norm(lambda) / k;
    if (Integer.bitCount(k) == 1) {
      observations.earlyDualGrowth =
          Math.max(observations.earlyDualGrowth, observations.lateDualGrowth);
      observations.lateDualGrowth = 0;
    }
    observations.lateDualGrowth = Math.max(observations.lateDualGrowth, growth);
    observations.mostRounds = Math.max(observations.mostRounds, rounds);
    observations.mostShrinkage = Math.max(observations.mostShrinkage, shrinkage);
    if (observations.boundaryAt == 0 && touchesBoundary()) {
      observations.boundaryAt = k;
    }
  }

  /** A set pushes back, and a slack is zero, only on the boundary. */
  private boolean touchesBoundary() {
    for (Block block : model.blocks) {
      for (int r = 0; r < block.size(); r++) {
        boolean touches =
            block instanceof IntervalBlock rows
                ? !rows.isEquality(r)
                    && (rows.point[r] == rows.lower[r] || rows.point[r] == rows.upper[r])
                : block.multiplier[r] != 0 && block.constrains();
        if (touches) {
          return true;
        }
      }
    }
    return false;
  }
}
