package org.dcadmm.core.internal.model;

import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/** The sum, over the rows of Ad, of each one's parts above and below 0 times a slope. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record PiecewiseLinear(Matrix matrix, double[] below, double[] above)
    implements Objective, Objective.RowSum {
  @Override
  public int dimension() {
    return matrix.columns();
  }

  @Override
  public double value(double[] d) {
    return IntStream.range(0, matrix.rows())
        .mapToDouble(r -> value(r, matrix.rowTimes(r, d)))
        .sum();
  }

  /** Leaves out the constraint that an infinite slope stands for. */
  @Override
  public double value(int row, double z) {
    double slope = (z > 0 ? above : below)[row];
    return Double.isFinite(slope) ? slope * z : 0;
  }

  @Override
  public double prox(int row, double v, double step) {
    return v - Vectors.clamp(v, step * below[row], step * above[row]);
  }

  @Override
  public Optional<RowSum> rowSum() {
    return Optional.of(this);
  }

  @Override
  public Optional<ConicForm> conicForm() {
    int p = matrix.columns();
    int m = matrix.rows();
    double[] prices = Vectors.joined(above, Vectors.times(-1, below));
    Matrix.Builder split = Matrix.builder(m, p + 2 * m);
    Matrices.forEach(matrix, split::add);
    IntStream.range(0, m).forEach(r -> split.add(r, p + r, -1).add(r, p + m + r, 1));
    double[] cost =
        Vectors.joined(
            new double[p], Vectors.of(2 * m, k -> Double.isFinite(prices[k]) ? prices[k] : 0));
    return Optional.of(
        ConicForm.of(cost.length)
            .minimising(
                new QuadraticForm(Matrix.builder(cost.length, cost.length).build(), cost, 0))
            .subjectTo(split.build(), new double[m], new double[m])
            .subjectTo(
                Matrices.selection(cost.length, IntStream.range(p, cost.length).toArray()),
                new double[2 * m],
                Vectors.of(2 * m, k -> Double.isFinite(prices[k]) ? Double.POSITIVE_INFINITY : 0)));
  }
}
