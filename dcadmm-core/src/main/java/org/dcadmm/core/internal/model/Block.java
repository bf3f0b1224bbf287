package org.dcadmm.core.internal.model;

import java.util.Arrays;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.state.Memory;

/**
 * A nonsmooth part φ(Mx) of an agent's problem: rows, a set, or a term with a prox.
 *
 * <p>It keeps a point z and a multiplier w that is a subgradient of φ at z. Every prox yields such
 * a pair, whichever method calls it, so optimality can be judged from the pairs alone.
 */
public abstract sealed class Block permits RowBlock, VectorBlock {
  public final Matrix map;
  public final double[] point;
  public final double[] multiplier;

  /** How far each row gives way for each unit of force; empty while the block is rigid. */
  double[] give = new double[0];

  Block(Matrix map) {
    this.map = map;
    point = new double[map.rows()];
    multiplier = new double[map.rows()];
  }

  public final int size() {
    return point.length;
  }

  /**
   * Sets z to argmin φ(z) + ½‖z − t‖²_W and w to W(t − z), for a diagonal W. A {@link VectorBlock}
   * needs all weights equal.
   */
  public abstract void settle(double[] t, double[] weights);

  /** Takes up the pair that a warm start holds for block number {@code index}, or starts at x. */
  public final void resume(Memory memory, int index, double[] weights) {
    double[] t = new double[size()];
    double[] remembered = new double[size()];
    if (!memory.recall("points" + index, t) || !memory.recall("multipliers" + index, remembered)) {
      map.times(memory.x(), t);
      settle(t, weights);
      Vectors.copy(point, t);
    }
    Arrays.setAll(t, r -> t[r] + remembered[r] / weights[r]);
    settle(t, weights);
  }

  /** Replaces the block's constraints by springs, equally stiff in the variables' natural units. */
  public final void soften(double[] units) {
    double[] squares = new double[size()];
    Matrices.forEach(map, (row, j, a) -> squares[row] += a * units[j] * a * units[j]);
    Arrays.setAll(squares, r -> squares[r] > 0 ? squares[r] : 1);
    give =
        this instanceof VectorBlock
            ? Vectors.filled(size(), Vectors.geometricMean(squares))
            : squares;
  }

  /** Returns how far a spring holds the point outside its constraint. */
  public final double stretch(int row) {
    return give.length == 0 ? 0 : Math.abs(give[row] * multiplier[row]);
  }

  /** Completes a row whose point has just been set by the rigid prox of t. */
  final void react(int row, double t, double weight) {
    if (give.length == 0) {
      multiplier[row] = weight * (t - point[row]);
    } else {
      multiplier[row] = (t - point[row]) / (1 / weight + give[row]);
      point[row] += give[row] * multiplier[row];
    }
  }

  /** Returns the finite part of φ, which leaves out whether constraints hold. */
  public abstract double cost(double[] z);

  /** Returns whether the block can rule points out. */
  public abstract boolean constrains();

  /**
   * Changes a direction into the nearest one in which the block's feasible set has finite support,
   * and returns that support: the greatest product of the direction with a member.
   *
   * @param reach the size of the points that matter
   */
  public abstract double support(double[] direction, double reach);

  /** Returns the name of one row, or of the whole block if it has no rows of its own. */
  public abstract String name(int row);

  /** Returns whether a row belongs to the problem's shared part. */
  public abstract boolean isShared(int row);
}
