package org.dcadmm.problems;

import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.Matrix;

/** f(x) = Σ w[j]·x[j]·log x[j], with 0·log 0 = 0. Minimising it maximises the entropy. */
final class Entropy extends PositiveSeparable {
  Entropy(double[] weights) {
    super(weights);
  }

  @Override
  double cost(double t) {
    return t == 0 ? 0 : t * Math.log(t);
  }

  @Override
  double slope(double t) {
    return 1 + Math.log(t);
  }

  @Override
  double curvature(double t) {
    return 1 / t;
  }

  /** It solves t + step·(1 + log t) = v, so t/step is a Wright omega. */
  @Override
  double minimiser(double v, double step) {
    double logStep = Math.log(step);
    double s = v / step - 1 - logStep;
    if (Double.isInfinite(s)) {
      return Math.max(0, v);
    }
    double logOmega = WrightOmega.log(s);
    return logOmega > 0 ? step * (s - logOmega) : Math.exp(logOmega + logStep);
  }

  @Override
  ConicConstraint epigraph(int t, int u, int columns) {
    return ConicConstraint.exponential(
        Matrix.builder(3, columns).add(0, u, -1).add(1, t, 1).build(), new double[] {0, 0, 1});
  }

  @Override
  double limitingSlope() {
    return Double.POSITIVE_INFINITY;
  }
}
