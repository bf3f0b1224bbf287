package org.dcadmm.problems;

import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.Objective;

/** f(x) = Σ w[j]·|x[j]|. */
final class L1Norm implements Objective {
  private final double[] weights;

  L1Norm(double[] weights) {
    Require.dimension(weights.length);
    this.weights = Require.weights("weight", weights);
  }

  @Override
  public int dimension() {
    return weights.length;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int j = 0; j < weights.length; j++) {
      sum += weights[j] * Math.abs(x[j]);
    }
    return sum;
  }

  @Override
  public Optional<Prox> prox() {
    return Optional.of(this::shrink);
  }

  private void shrink(double[] v, double step, double[] result) {
    for (int j = 0; j < weights.length; j++) {
      double excess = Math.abs(v[j]) - step * weights[j];
      result[j] = excess <= 0 ? 0 : Math.copySign(excess, v[j]);
    }
  }

  @Override
  public Optional<double[]> l1Weights() {
    return Optional.of(weights.clone());
  }

  @Override
  public OptionalDouble strongConvexity() {
    return OptionalDouble.of(0);
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return value(direction);
  }
}
