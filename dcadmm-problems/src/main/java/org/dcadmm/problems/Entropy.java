package org.dcadmm.problems;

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
  double limitingSlope() {
    return Double.POSITIVE_INFINITY;
  }
}
