package org.dcadmm.core.internal.local;

import java.util.List;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.SmoothCost;

/** Only the diagonal of K, as a preconditioner for when a factor would not fit in memory. */
final class DiagonalSystem implements NewtonSystem {
  private final SmoothCost smooth;
  private final List<Block> blocks;
  private final double[] diagonal;

  DiagonalSystem(SmoothCost smooth, List<Block> blocks, int dimension) {
    this.smooth = smooth;
    this.blocks = blocks;
    diagonal = new double[dimension];
  }

  @Override
  public void factor(double[] at, double[][] metric, double[][] weights) {
    Vectors.copy(smooth.diagonal(at), diagonal);
    Vectors.addScaled(1, metric[0], diagonal);
    for (int b = 0; b < blocks.size(); b++) {
      double[] weight = weights[b];
      Matrices.forEach(blocks.get(b).map, (row, j, a) -> diagonal[j] += weight[row] * a * a);
    }
  }

  @Override
  public void solve(double[] v) {
    for (int j = 0; j < v.length; j++) {
      v[j] /= diagonal[j];
    }
  }

  @Override
  public boolean isComplete() {
    return false;
  }
}
