package org.dcadmm.problems;

import java.util.Optional;
import org.dcadmm.api.Objective;

/** f(x) = Σ w_r·(exp(η_r) − y_r·η_r), with η = Ax + offset. It is +∞ where it overflows. */
final class Poisson extends RowLoss implements Objective.RowSum {
  private final double[] y;

  Poisson(Samples samples, double[] y) {
    super(samples, Double.POSITIVE_INFINITY);
    this.y = Require.oneForEachRow("y", y, a);
    for (int r = 0; r < y.length; r++) {
      if (y[r] < 0) {
        throw Require.badEntry("y", y, r, "A count cannot be negative: give 0 or more.");
      }
    }
  }

  @Override
  public double evaluate(double[] z, double[] slopes, double[] curvatures) {
    var sum = new CompensatedSum();
    for (int r = 0; r < y.length; r++) {
      double eta = predictor(r, z[r]);
      double mean = Math.exp(eta);
      slopes[r] = samples.weight(r) * (mean - y[r]);
      curvatures[r] = samples.weight(r) * mean;
      sum.add(loss(r, eta, mean));
    }
    return sum.value();
  }

  /** The mean is then about the count, even if that is 0. */
  @Override
  public double centre(int row) {
    return samples.weight(row) == 0 ? 0 : Math.log(y[row] + 0.1) - samples.offset(row);
  }

  @Override
  public Optional<RowSum> rowSum() {
    return Optional.of(this);
  }

  @Override
  public double value(int row, double z) {
    double eta = predictor(row, z);
    return loss(row, eta, Math.exp(eta));
  }

  /** With λ = step·w, η + λ·exp(η) = v + offset + λy, so λ·exp(η) is a Wright omega. */
  @Override
  public double prox(int row, double v, double step) {
    double lambda = step * samples.weight(row);
    if (lambda == 0) {
      return v;
    }
    double shift = Math.log(lambda) + samples.offset(row);
    double logOmega = WrightOmega.log(v + lambda * y[row] + shift);
    // Each form is the one that cancels less.
    return logOmega > 0 ? logOmega - shift : v + lambda * y[row] - Math.exp(logOmega);
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    double[] z = products(direction);
    double sum = 0;
    for (int r : samples.counted()) {
      sum += z[r] > 0 ? Double.POSITIVE_INFINITY : -samples.weight(r) * y[r] * z[r];
    }
    return sum;
  }

  /** A row of weight 0 must not overflow. */
  private double predictor(int row, double z) {
    return samples.weight(row) == 0 ? 0 : z + samples.offset(row);
  }

  private double loss(int row, double eta, double mean) {
    return Double.isFinite(mean)
        ? samples.weight(row) * (y[row] == 0 ? mean : mean - y[row] * eta)
        : Double.POSITIVE_INFINITY;
  }
}
