package org.dcadmm.core.internal.model;

import java.util.Arrays;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.Start;

/**
 * A nonsmooth part φ(Mx) of an agent's problem: rows, a set, or a term with a prox.
 *
 * <p>It keeps a point z and a multiplier w that is a subgradient of φ at z. Every prox yields such
 * a pair, whichever method calls it, so optimality can be judged from the pairs alone.
 */
public abstract sealed class Block permits RowBlock, VectorBlock, CouplingBlock {
  public final Matrix map;
  public final double[] point;
  public final double[] multiplier;

  /** How far each row gives way for each unit of force; empty while the block is rigid. */
  private double[] give = new double[0];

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

  /**
   * Takes up the pair that a warm start holds for block number {@code index}. Without one it starts
   * at x, with the multiplier that the block has.
   */
  public final void resume(Start start, int index, double[] weights) {
    double[] t = new double[size()];
    double[] remembered = multiplier.clone();
    boolean whole =
        start.recall("multipliers" + index, remembered) && start.recall("points" + index, t);
    if (!whole) {
      map.times(start.x(), t);
      if (!(this instanceof CouplingBlock)) {
        settle(t, weights);
        Vectors.copy(point, t);
      }
    }
    Arrays.setAll(t, r -> t[r] + remembered[r] / weights[r]);
    settle(t, weights);
  }

  /** Stores the pair for {@link #resume}. */
  public final void remember(Start start, int index) {
    start.keep("multipliers" + index, multiplier);
    start.keep("points" + index, point);
  }

  /** Replaces the block's constraints by springs, equally stiff in the variables' natural units. */
  public final void soften(double[] units) {
    double[] squares = new double[size()];
    Matrices.forEach(map, (row, j, a) -> squares[row] += a * units[j] * a * units[j]);
    double forConstants =
        this instanceof VectorBlock && Vectors.maxAbs(squares) > 0 ? Vectors.maxAbs(squares) : 1;
    Arrays.setAll(squares, r -> squares[r] > 0 ? squares[r] : forConstants);
    give =
        this instanceof VectorBlock
            ? Vectors.filled(size(), Vectors.geometricMean(squares))
            : squares;
  }

  /** Returns how far a spring holds the point outside its constraint. */
  public final double stretch(int row) {
    return Math.abs(compliance(row) * multiplier[row]);
  }

  final double compliance(int row) {
    return give.length == 0 ? 0 : give[row];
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
  public double cost(double[] z) {
    return 0;
  }

  /** Returns whether the block can rule points out. */
  public abstract boolean constrains();

  /**
   * Changes a direction into the nearest one in which the block's feasible set has finite support,
   * and returns that support: the greatest product of the direction with a member.
   *
   * @param reach the size of the points that matter
   */
  public double support(double[] direction, double reach) {
    Arrays.fill(direction, 0);
    return 0;
  }

  /** Returns the name of one row, or of the whole block if it has no rows of its own. */
  public String name(int row) {
    return "row " + (row + 1);
  }

  /** Returns whether a row belongs to the problem's shared part. */
  public boolean isShared(int row) {
    return false;
  }
}
