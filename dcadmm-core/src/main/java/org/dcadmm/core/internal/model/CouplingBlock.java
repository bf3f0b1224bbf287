package org.dcadmm.core.internal.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * An agent's part B·x in the couplings, as in the sharing problem (Boyd, Parikh, Chu, Peleato and
 * Eckstein, 2011, section 7.3). The agents' points are projected together, so that their sum lies
 * between the ends, and they share one multiplier for each coupling row.
 *
 * <p>The block has only the rows to which this agent contributes.
 */
public final class CouplingBlock extends Block {
  /** For every coupling row, the multiplier and the sum of all agents' points. */
  public final double[] prices;

  public final double[] total;
  public final double[] lower;
  public final double[] upper;

  /** The coupling row of each of the block's. */
  private final int[] rows;

  private CouplingBlock(Matrix map, int[] rows, Shape shape) {
    super(map);
    this.rows = rows;
    lower = shape.couplingLower();
    upper = shape.couplingUpper();
    prices = new double[lower.length];
    total = new double[lower.length];
    Arrays.setAll(total, r -> Vectors.clamp(0, lower[r], upper[r]));
  }

  static CouplingBlock of(Subproblem problem) {
    Matrix all = problem.contributions();
    int[] rows =
        IntStream.range(0, all.rows()).filter(r -> all.rowStart(r + 1) > all.rowStart(r)).toArray();
    Matrix.Builder kept = Matrix.builder(rows.length, all.columns());
    Matrices.forEach(all, (row, j, value) -> kept.add(Arrays.binarySearch(rows, row), j, value));
    return new CouplingBlock(kept.build(), rows, problem.shape());
  }

  /** Returns a vector over the block's rows as one over all coupling rows. */
  public double[] spread(double[] own) {
    double[] all = new double[prices.length];
    IntStream.range(0, rows.length).forEach(r -> all[rows[r]] = own[r]);
    return all;
  }

  /** Returns the entries, of a vector over all coupling rows, that belong to the block's. */
  public double[] pick(double[] all) {
    return Arrays.stream(rows).mapToDouble(r -> all[r]).toArray();
  }

  /** Settles this agent's point at the present prices, which only {@link #project} changes. */
  @Override
  public void settle(double[] t, double[] weights) {
    for (int r = 0; r < rows.length; r++) {
      multiplier[r] = prices[rows[r]];
      point[r] = t[r] - multiplier[r] / weights[r];
    }
  }

  /** Returns this agent's term in each row's sum: its point, less the stretch of any spring. */
  public double[] terms() {
    return spread(
        IntStream.range(0, rows.length)
            .mapToDouble(r -> point[r] - compliance(r) * multiplier[r])
            .toArray());
  }

  /** Returns how far this agent's term in each row moves for a unit of its price. */
  public double[] compliances(double[] weights) {
    return spread(
        IntStream.range(0, rows.length).mapToDouble(r -> 1 / weights[r] + compliance(r)).toArray());
  }

  /**
   * Sets the price of a row from the sums of all agents' terms and compliances. An error in the
   * compliance perturbs the step, but not the fixed point.
   */
  public void project(int row, double sum, double compliance) {
    double free = sum + compliance * prices[row];
    total[row] = Vectors.clamp(free, lower[row], upper[row]);
    prices[row] = (free - total[row]) / compliance;
  }

  @Override
  public boolean constrains() {
    return true;
  }
}
