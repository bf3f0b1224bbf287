package org.dcadmm.core.internal.local;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.AffineMap;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.RowBlock;
import org.dcadmm.core.internal.model.VectorBlock;

/**
 * The prox of a sum of blocks, which is not the composition of their proxes.
 *
 * <p>It ascends the dual one block or row at a time, which is Dykstra's method, from the
 * multipliers of the last call. One set or term alone, or boxes with l1 terms, take a single exact
 * sweep.
 */
public final class ProxOfSum {
  private static final int MOST_SWEEPS = 500;

  private final List<Block> blocks;
  private final double[][] rowNorms;

  /**
   * For each block, a bound on the square of its map's norm, and whether that only picks variables.
   */
  private final double[] squaredNorms;

  private final boolean[] picks;
  private final boolean exact;

  public ProxOfSum(List<Block> blocks) {
    this.blocks = blocks;
    rowNorms =
        blocks.stream().map(block -> Matrices.squaredRowNorms(block.map)).toArray(double[][]::new);

    squaredNorms =
        blocks.stream().mapToDouble(block -> AffineMap.squaredNormBound(block.map)).toArray();
    picks = new boolean[blocks.size()];
    IntStream.range(0, picks.length)
        .forEach(
            b ->
                picks[b] =
                    new AffineMap(blocks.get(b).map, new double[blocks.get(b).size()]).picks());
    exact =
        blocks.isEmpty()
            || (blocks.size() == 1
                && (blocks.get(0) instanceof RowBlock ? takesOneSweep(blocks.get(0)) : picks[0]));
  }

  /** Rows that share a variable undo each other's work. */
  private static boolean takesOneSweep(Block block) {
    int[] uses = new int[block.map.columns()];
    Matrices.forEach(block.map, (row, column, value) -> uses[column]++);
    return Arrays.stream(uses).allMatch(count -> count <= 1);
  }

  /** Replaces v by argmin step·Σφ(Mx) + ½‖x − v‖², stopping when a sweep moves less than asked. */
  public void apply(double[] v, double step, double accuracy) {
    for (Block block : blocks) {
      if (exact) {
        Arrays.fill(block.multiplier, 0);
      }
      for (int r = 0; r < block.size(); r++) {
        block.map.addRow(r, -step * block.multiplier[r], v);
      }
    }
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      double moved = 0;
      for (int b = 0; b < blocks.size(); b++) {
        moved +=
            blocks.get(b) instanceof RowBlock rows
                ? sweep(rows, rowNorms[b], v, step)
                : sweep(b, v, step);
      }
      if (exact || moved <= accuracy * accuracy) {
        return;
      }
    }
  }

  /**
   * Under a map that does more than pick variables, this is a proximal gradient step on the dual.
   */
  private double sweep(int b, double[] x, double step) {
    VectorBlock block = (VectorBlock) blocks.get(b);
    double[] before = Matrices.times(block.map, x);
    double[] target = before.clone();
    Vectors.addScaled(step * squaredNorms[b], block.multiplier, target);
    block.settle(target, 1 / (step * squaredNorms[b]));
    double[] change = Vectors.difference(block.point, before);
    if (picks[b]) {
      Matrices.forEach(block.map, (row, j, one) -> x[j] = block.point[row]);
    } else {
      block.map.addTransposeTimes(Vectors.times(1 / squaredNorms[b], change), x);
    }
    return Vectors.dot(change, change) / squaredNorms[b];
  }

  private static double sweep(RowBlock block, double[] norms, double[] x, double step) {
    double moved = 0;
    for (int r = 0; r < norms.length; r++) {
      if (norms[r] > 0) {
        double value = block.map.rowTimes(r, x);
        double reach = step * norms[r];
        block.settle(r, value + reach * block.multiplier[r], 1 / reach);
        double shift = block.point[r] - value;
        block.map.addRow(r, shift / norms[r], x);
        moved += shift * shift / norms[r];
      }
    }
    return moved;
  }
}
