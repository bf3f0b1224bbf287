package org.dcadmm.core.internal.paper;

import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.IntervalBlock;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.SmoothCost;

/**
 * The smooth part of step 1: f(x) + λᵀ(x − y) + μᵀ(Ax − z) + γ/2·(‖x − y‖² + ‖Ax − z‖² + ‖z −
 * z_old‖²).
 *
 * <p>Here z = d − s stands for the slack s, and lies between the row's ends. For a given x the best
 * z has a closed form, so the step is a problem in x alone. The slack's λ stays zero, because its
 * part of y is a copy of it.
 */
final class Lagrangian implements Objective.Gradient {
  /** z, as the last iteration left it. */
  final double[] rowTargets;

  /** Ax − z, which is Aξ − b in the paper's terms. */
  final double[] rowResiduals;

  private final SmoothCost smooth;
  private final IntervalBlock rows;
  private final double gamma;
  private final double[] y;
  private final double[] lambda;
  private final double[] mu;

  /** Keeps the agent's own arrays, and so sees them change. */
  Lagrangian(LocalModel model, double gamma, double[] y, double[] lambda, double[] mu) {
    smooth = model.smooth;
    rows = model.rows;
    this.gamma = gamma;
    this.y = y;
    this.lambda = lambda;
    this.mu = mu;
    rowTargets = rows.point.clone();
    rowResiduals = new double[rows.size()];
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double value = smooth.evaluate(x, gradient);
    for (int j = 0; j < x.length; j++) {
      double apart = x[j] - y[j];
      value += (lambda[j] + gamma / 2 * apart) * apart;
      gradient[j] += lambda[j] + gamma * apart;
    }
    for (int r = 0; r < mu.length; r++) {
      double row = rows.map.rowTimes(r, x);
      double z = bestTarget(r, row);
      double moved = z - rowTargets[r];
      value += (mu[r] + gamma / 2 * (row - z)) * (row - z) + gamma / 2 * moved * moved;
      rows.map.addRow(r, mu[r] + gamma * (row - z), gradient);
    }
    return value;
  }

  /** Sets the slack to its best value for x. */
  void moveSlack(double[] x) {
    for (int r = 0; r < mu.length; r++) {
      double row = rows.map.rowTimes(r, x);
      rowTargets[r] = bestTarget(r, row);
      rowResiduals[r] = row - rowTargets[r];
    }
  }

  double rowResidual() {
    return Vectors.norm(rowResiduals);
  }

  private double bestTarget(int r, double row) {
    return Vectors.clamp((rowTargets[r] + row + mu[r] / gamma) / 2, rows.lower[r], rows.upper[r]);
  }
}
