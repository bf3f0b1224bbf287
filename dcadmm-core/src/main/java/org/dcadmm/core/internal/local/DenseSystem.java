package org.dcadmm.core.internal.local;

import java.util.List;
import org.dcadmm.core.internal.linalg.DenseCholesky;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.SmoothCost;

/** K as a dense Cholesky factor. */
final class DenseSystem implements NewtonSystem {
  private final SmoothCost smooth;
  private final List<Block> blocks;
  private final int dimension;
  private final DenseCholesky cholesky;

  DenseSystem(SmoothCost smooth, List<Block> blocks, int dimension) {
    this.smooth = smooth;
    this.blocks = blocks;
    this.dimension = dimension;
    cholesky = new DenseCholesky(dimension);
  }

  @Override
  public void factor(double[] at, double[][] metric, double[][] weights) {
    double[] matrix = smooth.hessian(at).clone();
    for (int i = 0; i < metric.length; i++) {
      for (int k = 0; k < metric[i].length; k++) {
        matrix[i * dimension + (metric.length == 1 ? k * (dimension + 1) : k)] += metric[i][k];
      }
    }
    for (int b = 0; b < blocks.size(); b++) {
      Matrices.addGram(blocks.get(b).map, weights[b], matrix);
    }
    Matrices.factorWithRidge(cholesky, matrix, dimension);
  }

  @Override
  public void solve(double[] v) {
    cholesky.solve(v);
  }

  @Override
  public boolean isComplete() {
    return true;
  }
}
