package org.dcadmm.core.internal.conic;

import java.util.List;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Term;

/** The (x, y, z) with x^α·y^β ≥ |z|, for β = 1 − α. Its dual holds (αx, βy, z) for each of them. */
final class PowerCone extends NonsymmetricCone {
  private final double alpha;
  private final double beta;

  PowerCone(double alpha) {
    this.alpha = alpha;
    beta = 1 - alpha;
  }

  @Override
  public double[] identity() {
    return new double[] {Math.sqrt(1 + alpha), Math.sqrt(1 + beta), 0};
  }

  /** This is the barrier of Chares (2009). */
  @Override
  Barrier dualBarrier(double[] z) {
    double g = mean(z[0] / alpha, z[1] / beta);
    double[] slope = {alpha * g / z[0], beta * g / z[1], 0};
    return new Barrier(
        List.of(
            new Term(1, g - z[2], true, slope[0], slope[1], -1),
            new Term(1, g + z[2], true, slope[0], slope[1], 1),
            new Term(beta, z[0], false, 1, 0, 0),
            new Term(alpha, z[1], false, 0, 1, 0)),
        alpha * beta * g,
        Vectors.times(alpha * beta, slope),
        new double[] {1 / z[0], 0, 0},
        new double[] {0, 1 / z[1], 0});
  }

  @Override
  boolean isInside(double x, double y, double z) {
    return x > 0 && y > 0 && mean(x, y) > Math.abs(z);
  }

  @Override
  boolean isInsideDual(double u, double v, double w) {
    return isInside(u / alpha, v / beta, w);
  }

  private double mean(double x, double y) {
    return y * Math.pow(x / y, alpha);
  }
}
