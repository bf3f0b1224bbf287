package org.dcadmm.core.internal.model;

import org.dcadmm.api.Matrix;

/** A block that is a sum of scalar functions, one for each row, so each row has its own weight. */
public abstract sealed class RowBlock extends Block permits IntervalBlock, LossBlock {
  RowBlock(Matrix map) {
    super(map);
  }

  /** Returns argmin φ_row(z) + weight/2·(z − t)². */
  abstract double prox(int row, double t, double weight);

  /** Settles one row. */
  public final void settle(int row, double t, double weight) {
    point[row] = prox(row, t, weight);
    react(row, t, weight);
  }

  @Override
  public final void settle(double[] t, double[] weights) {
    for (int r = 0; r < t.length; r++) {
      settle(r, t[r], weights[r]);
    }
  }
}
