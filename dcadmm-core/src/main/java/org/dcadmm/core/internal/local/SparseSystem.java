package org.dcadmm.core.internal.local;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.MultifrontalLdl;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.SmoothCost;

/**
 * K through the sparse LDLᵀ factor of [H + G, Mᵀ; M, −W⁻¹], which stays sparse even if M has a
 * dense row. Rows with one entry go straight onto the diagonal. Of a term that is not quadratic, H
 * has the diagonal only.
 */
final class SparseSystem implements NewtonSystem {
  /** A factor may have this many entries, plus a multiple of the data's own. */
  private static final long FREE_ENTRIES = 2_000_000;

  private static final long FILL = 20;

  private final SmoothCost smooth;
  private final List<Block> blocks;
  private final int dimension;
  private final Matrix pattern;
  private final MultifrontalLdl ldl;
  private final double[] work;

  private SparseSystem(
      SmoothCost smooth, List<Block> blocks, int dimension, Matrix pattern, MultifrontalLdl ldl) {
    this.smooth = smooth;
    this.blocks = blocks;
    this.dimension = dimension;
    this.pattern = pattern;
    this.ldl = ldl;
    work = new double[pattern.rows()];
  }

  /** Returns the system, unless its factor would be too large. */
  static Optional<NewtonSystem> analyse(SmoothCost smooth, List<Block> blocks, int dimension) {
    int order = dimension;
    for (Block block : blocks) {
      order += (int) IntStream.range(0, block.size()).filter(r -> isLong(block.map, r)).count();
    }
    Matrix.Builder upper = Matrix.builder(order, order);
    for (int k = 0; k < order; k++) {
      upper.add(k, k, 1); // A place for the diagonal, which each factorisation fills.
    }
    for (SmoothCost.Form form : smooth.forms()) {
      Matrices.forEach(
          form.matrix(),
          (row, column, value) -> {
            if (row < column) {
              upper.add(row, column, form.share() * value);
            }
          });
    }
    int next = dimension;
    for (Block block : blocks) {
      Matrix map = block.map;
      for (int r = 0; r < map.rows(); r++) {
        if (isLong(map, r)) {
          for (int k = map.rowStart(r); k < map.rowStart(r + 1); k++) {
            upper.add(map.column(r, k), next, map.values()[k]);
          }
          next++;
        }
      }
    }
    Matrix pattern = upper.build();
    return MultifrontalLdl.analyse(pattern, order, FREE_ENTRIES + FILL * pattern.values().length)
        .map(ldl -> new SparseSystem(smooth, blocks, dimension, pattern, ldl));
  }

  @Override
  public void factor(double[] at, double[][] metric, double[][] weights) {
    double[] diagonal = Arrays.copyOf(smooth.diagonal(at), work.length);
    Vectors.addScaled(1, metric[0], diagonal);
    int next = dimension;
    for (int b = 0; b < blocks.size(); b++) {
      Matrix map = blocks.get(b).map;
      for (int r = 0; r < map.rows(); r++) {
        int first = map.rowStart(r);
        if (isLong(map, r)) {
          diagonal[next++] = -1 / weights[b][r];
        } else if (first < map.rowStart(r + 1)) {
          diagonal[map.column(r, first)] +=
              weights[b][r] * map.values()[first] * map.values()[first];
        }
      }
    }
    double[] values = pattern.values().clone();
    for (double ridge = 1e-12; ridge < 1e3; ridge *= 100) {
      for (int k = 0; k < diagonal.length; k++) {
        values[pattern.rowStart(k)] = diagonal[k];
      }
      if (ldl.factor(values, dimension)) {
        return;
      }
      Vectors.scale(1 + ridge, diagonal);
    }
    throw new Halt(Status.NUMERICAL_ERROR, "the local linear system cannot be factorised.");
  }

  @Override
  public void solve(double[] v) {
    Vectors.copy(v, work);
    System.arraycopy(ldl.backward(ldl.forward(work)), 0, v, 0, dimension);
  }

  @Override
  public boolean isComplete() {
    return smooth.isQuadratic();
  }

  private static boolean isLong(Matrix map, int row) {
    return map.rowStart(row + 1) - map.rowStart(row) > 1;
  }
}
