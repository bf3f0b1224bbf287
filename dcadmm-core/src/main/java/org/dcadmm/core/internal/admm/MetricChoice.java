package org.dcadmm.core.internal.admm;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.LocalModel;

/**
 * Whether an agent asks for the full metric. It cuts the iterations of a correlated fit up to a
 * hundredfold, but costs p² numbers in memory and in messages, and p³ to factorise.
 */
final class MetricChoice {
  /** Up to here the matrices are cheap enough even beside very sparse data. */
  private static final int MEDIUM = 2 * LocalModel.SMALL;

  private static final int LARGEST = 4 * LocalModel.SMALL;

  /** All agents may share one heap, so they get as many entries as a hundred small ones have. */
  private static final double MOST_ENTRIES = 100.0 * LocalModel.SMALL * LocalModel.SMALL;

  /** With fewer, the Hessian is nearly singular, and slow to average and to work with. */
  private static final int ROWS_PER_VARIABLE = 4;

  private static final int POWER_STEPS = 8;

  private MetricChoice() {}

  /** Returns 1 if this agent asks for it, 2 if it has too many variables of its own, or else 0. */
  static double vote(LocalModel model) {
    return model.dimension > LARGEST && model.shared <= LARGEST ? 2 : wantsFull(model) ? 1 : 0;
  }

  /** Decides from this agent's data, which it takes to be typical of the others'. */
  private static boolean wantsFull(LocalModel model) {
    int p = model.dimension;
    if (p <= LocalModel.SMALL) {
      return model.couplesVariables();
    }
    return p <= LARGEST
        && (double) model.agents * p * p <= MOST_ENTRIES
        && model.problem.terms().stream()
            .anyMatch(cost -> gainsMuch(cost.objective(), model.agents * cost.share()));
  }

  /** A loss that offers its rows has straight parts, where they add nothing to the Hessian. */
  private static boolean gainsMuch(Objective term, double copies) {
    return term.rowSum().isEmpty()
        && term.samples().filter(data -> isTall(data, copies) && isCorrelated(data)).isPresent();
  }

  private static boolean isTall(Matrix data, double copies) {
    int p = data.columns();
    return copies * data.rows() >= ROWS_PER_VARIABLE * p
        && (p <= MEDIUM || copies * data.values().length >= p * p);
  }

  /** Independent columns of length 1 have no singular value much above 1 + √(p/m). */
  private static boolean isCorrelated(Matrix data) {
    double byChance = 1 + Math.sqrt((double) data.columns() / data.rows());
    return largestScaledEigenvalue(data) > 2 * byChance * byChance;
  }

  /** Bounds from below the largest eigenvalue of AᵀA, with its diagonal scaled to 1. */
  private static double largestScaledEigenvalue(Matrix data) {
    double[] squares = new double[data.columns()];
    Kernels.gramDiagonal(data, null, squares);
    SplittableRandom random = new SplittableRandom(1);
    double[] v = new double[data.columns()];
    Arrays.setAll(v, j -> squares[j] > 0 ? random.nextDouble(-1, 1) / Math.sqrt(squares[j]) : 0);
    double[] image = new double[data.rows()];
    double eigenvalue = 0;
    for (int step = 0; step < POWER_STEPS; step++) {
      Kernels.times(data, v, image);
      eigenvalue = Vectors.dot(image, image) / Vectors.weightedSquares(squares, v);
      Kernels.transposeTimes(data, image, v);
      Arrays.setAll(v, j -> squares[j] > 0 ? v[j] / squares[j] : 0);
    }
    return eigenvalue;
  }
}
