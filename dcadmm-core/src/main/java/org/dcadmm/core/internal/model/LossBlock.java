package org.dcadmm.core.internal.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;

/** A loss with a kink, such as the hinge, split row by row. */
public final class LossBlock extends RowBlock {
  private final Objective.RowSum loss;
  private final double share;

  LossBlock(Objective.RowSum loss, Selection selection, double share) {
    super(selection.columns(loss.matrix()));
    this.loss = loss;
    this.share = share;
  }

  /**
   * Returns a stand-in for each row's curvature at x: slope²/value, which is that of a parabola
   * falling to zero. Rows that are flat there get the mean of the others.
   */
  public double[] typicalCurvature(double[] x) {
    double[] curvature = new double[size()];
    for (int r = 0; r < size(); r++) {
      double z = map.rowTimes(r, x);
      double step = 1e-6 * (1 + Math.abs(z));
      double slope = (loss.value(r, z + step) - loss.value(r, z - step)) / (2 * step);
      double value = Math.abs(loss.value(r, z));
      curvature[r] =
          value > 0 && Double.isFinite(slope * value) ? share * slope * slope / value : 0;
    }
    double usual = Arrays.stream(curvature).filter(c -> c > 0).average().orElse(share);
    Arrays.setAll(
        curvature,
        r -> curvature[r] > 0 ? Vectors.clamp(curvature[r], usual / 10, usual * 10) : usual);
    return curvature;
  }

  /**
   * Returns whether most rows are straight at zero, as Huber's are when its threshold is small next
   * to the data. Such a loss is differentiable only in name, and its Hessian misleads.
   */
  static boolean isMostlyStraight(Objective.RowSum loss) {
    int rows = loss.matrix().rows();
    return IntStream.range(0, rows).filter(r -> isStraight(loss, r)).count() > 0.9 * rows;
  }

  private static boolean isStraight(Objective.RowSum loss, int row) {
    // A short proximal step gives the slope, whatever the units.
    double slope = -loss.prox(row, 0, 1e-9) / 1e-9;
    double value = loss.value(row, 0);
    double step = 0.8 * Math.abs(value / slope); // Most of the way to where a line would vanish.
    double bend = loss.value(row, step) + loss.value(row, -step) - 2 * value;
    return bend <= 1e-9 * Math.abs(value);
  }

  @Override
  double prox(int row, double t, double weight) {
    double z = loss.prox(row, t, share / weight);
    if (Double.isNaN(z) && Double.isFinite(t)) {
      throw new Halt(Status.NUMERICAL_ERROR, "an objective's prox returned NaN.");
    }
    return z;
  }

  @Override
  public double cost(double[] z) {
    double sum = 0;
    for (int r = 0; r < z.length; r++) {
      sum += loss.value(r, z[r]);
    }
    return share * sum;
  }

  @Override
  public boolean constrains() {
    return false;
  }
}
