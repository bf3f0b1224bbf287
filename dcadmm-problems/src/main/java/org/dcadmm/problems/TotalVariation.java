package org.dcadmm.problems;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import org.dcadmm.api.Matrix;

/** f(x) = Σ w[j]·|x[j + 1] − x[j]|. */
final class TotalVariation extends PiecewiseLinearLoss {
  private final double[] weights;

  TotalVariation(double[] weights) {
    super(
        new Samples(
            differences(weights.length),
            Require.weights("weight", weights),
            new double[weights.length]),
        new double[weights.length]);
    this.weights = weights.clone();
  }

  @Override
  double costAbove(int row) {
    return 1;
  }

  @Override
  double costBelow(int row) {
    return 1;
  }

  @Override
  public Optional<Prox> prox() {
    return Optional.of(this::denoise);
  }

  /**
   * Dynamic programming, in linear time. The least cost of the variables up to j, as a function of
   * the last, has a rising piecewise linear derivative. Its knots are kept in order, each with the
   * change of slope there. Passing to j + 1 clips it to ±step·w[j], and the two places where it is
   * clipped are those between which z[j] equals z[j + 1].
   */
  private void denoise(double[] v, double step, double[] result) {
    int p = dimension();
    double[] knots = new double[2 * p];
    double[] bends = new double[2 * p];
    double[] highs = new double[p];
    int first = p;
    int end = p;
    double previous = 0;
    // No derivative exceeds this at the answer, and a larger limit would only cost digits.
    DoubleSummaryStatistics range = Arrays.stream(v, 0, p).summaryStatistics();
    double steepest = p * (range.getMax() - range.getMin());
    for (int j = 0; j < p; j++) {
      double limit = j < weights.length ? Math.min(steepest, step * weights[j]) : 0;
      double lowSlope = 1;
      double lowIntercept = -v[j] + (limit - previous);
      for (; first < end && lowSlope * knots[first] + lowIntercept < 0; first++) {
        lowSlope += bends[first];
        lowIntercept -= bends[first] * knots[first];
      }
      double highSlope = 1;
      double highIntercept = -v[j] - (limit - previous);
      for (; first < end && highSlope * knots[end - 1] + highIntercept > 0; end--) {
        highSlope -= bends[end - 1];
        highIntercept += bends[end - 1] * knots[end - 1];
      }
      result[j] = -lowIntercept / lowSlope;
      highs[j] = -highIntercept / highSlope;
      knots[--first] = result[j];
      bends[first] = lowSlope;
      knots[end] = highs[j];
      bends[end++] = -highSlope;
      previous = limit;
    }
    for (int j = p - 2; j >= 0; j--) {
      result[j] = Math.max(result[j], Math.min(highs[j], result[j + 1]));
    }
  }

  private static Matrix differences(int rows) {
    Matrix.Builder differences = Matrix.builder(rows, rows + 1);
    for (int j = 0; j < rows; j++) {
      differences.add(j, j, -1).add(j, j + 1, 1);
    }
    return differences.build();
  }
}
