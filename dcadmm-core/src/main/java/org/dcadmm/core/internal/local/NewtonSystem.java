package org.dcadmm.core.internal.local;

import java.util.List;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.SmoothCost;

/** The matrix K = ∇²smooth + G + Σ MᵀWM of a local step, factorised once and used many times. */
public sealed interface NewtonSystem permits DenseSystem, SparseSystem, DiagonalSystem {
  /** Picks a dense factor for small dense problems, a sparse one if it fits, or the diagonal. */
  static NewtonSystem of(
      SmoothCost smooth, List<Block> blocks, int dimension, boolean denseMetric) {
    long entries = 0;
    for (SmoothCost.Form form : smooth.forms()) {
      entries += form.matrix().values().length;
    }
    for (Block block : blocks) {
      entries += block.map.values().length;
    }
    boolean dense = !smooth.isQuadratic() || 2 * entries >= (long) dimension * dimension;
    if (denseMetric || (dense && dimension <= LocalModel.SMALL)) {
      return new DenseSystem(smooth, blocks, dimension);
    }
    return SparseSystem.analyse(smooth, blocks, dimension)
        .orElseGet(() -> new DiagonalSystem(smooth, blocks, dimension));
  }

  /**
   * Factorises K.
   *
   * @param at where to take the Hessian
   * @param metric G on the first variables: its diagonal as a single row or, for a dense system,
   *     all its rows
   * @param weights the diagonal of W for each block
   */
  void factor(double[] at, double[][] metric, double[][] weights);

  /** Replaces v by K⁻¹v. */
  void solve(double[] v);

  /** Returns whether K holds the whole Hessian, so that one step solves a quadratic. */
  boolean isComplete();
}
