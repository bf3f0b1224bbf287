package org.dcadmm.core.internal.admm;

import java.util.Arrays;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * The rule by which weights change at a restart. A penalty is right when the dual and the point
 * that it links move equally far in its own norm. The whole metric moves towards that balance, and
 * each weight towards its own: so an active row stiffens, and an idle one lets go.
 */
final class Reweighting {

  private final double balance;
  private final double quiet;

  /** Takes how far the points and the duals have moved, in the metric, at the agents where most. */
  Reweighting(double moved, double pushed, int dimension) {
    balance = moved == pushed ? 1 : Math.sqrt(pushed / moved);
    quiet = Tuning.QUIET * Math.sqrt(moved) * Math.sqrt(pushed / dimension);
  }

  /** Moves weights halfway, in ratio, to their natural values. */
  static void moderate(double[] weights, double[] natural) {
    Arrays.setAll(weights, e -> Math.sqrt(weights[e]) * Math.sqrt(natural[e]));
  }

  /** Returns the factor for the whole metric. */
  double overall() {
    return Double.isNaN(balance)
        ? 1
        : Vectors.clamp(balance, 1 / Tuning.OVERALL_STRIDE, Tuning.OVERALL_STRIDE);
  }

  /** Returns one weight's new value, given how far its point and its dual/weight have moved. */
  double next(double weight, double natural, double moved, double pushed) {
    double floor = quiet / Math.sqrt(weight);
    double ratio = (Math.abs(pushed) / balance + floor) / (Math.abs(moved) * balance + floor);
    double stride =
        ratio > 0
            ? Vectors.clamp(StrictMath.pow(ratio, Tuning.DAMPING), 1 / Tuning.STRIDE, Tuning.STRIDE)
            : 1;
    return Vectors.clamp(weight * stride, natural / Tuning.RANGE, natural * Tuning.RANGE);
  }

  /** Updates weights that are free to differ. */
  void applyToEach(double[] weights, double[] natural, double[] moved, double[] pushed) {
    Arrays.setAll(weights, e -> next(weights[e], natural[e], moved[e], pushed[e]));
  }

  /** Updates weights that must stay equal. */
  void applyToAll(double[] weights, double[] natural, double[] moved, double[] pushed) {
    Arrays.fill(weights, next(weights[0], natural[0], Vectors.norm(moved), Vectors.norm(pushed)));
  }
}
