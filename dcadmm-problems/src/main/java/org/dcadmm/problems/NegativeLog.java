package org.dcadmm.problems;

import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.Matrix;

/** f(x) = −Σ w[j]·log x[j]. */
final class NegativeLog extends PositiveSeparable {
  NegativeLog(double[] weights) {
    super(weights);
  }

  @Override
  double cost(double t) {
    return -Math.log(t);
  }

  @Override
  double slope(double t) {
    return -1 / t;
  }

  @Override
  double curvature(double t) {
    return 1 / (t * t);
  }

  /** The positive root of t² − vt − step, in the form that does not cancel. */
  @Override
  double minimiser(double v, double step) {
    double larger = Math.abs(v) / 2 + Math.hypot(v / 2, Math.sqrt(step));
    return v >= 0 ? larger : step / larger;
  }

  @Override
  ConicConstraint epigraph(int t, int u, int columns) {
    return ConicConstraint.exponential(
        Matrix.builder(3, columns).add(0, u, -1).add(2, t, 1).build(), new double[] {0, 1, 0});
  }

  @Override
  double limitingSlope() {
    return 0;
  }
}
