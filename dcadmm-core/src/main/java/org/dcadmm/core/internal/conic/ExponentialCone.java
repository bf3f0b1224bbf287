package org.dcadmm.core.internal.conic;

import java.util.List;
import org.dcadmm.core.internal.model.Term;

/**
 * The (x, y, z) with y·exp(x/y) ≤ z. A point (u, v, w) is in its dual if (u − v, −u, w) is in it.
 */
final class ExponentialCone extends NonsymmetricCone {
  @Override
  public double[] identity() {
    return new double[] {-1.0513839437502295, 0.5564096186043379, 1.2589678864644607};
  }

  @Override
  Barrier dualBarrier(double[] z) {
    double y = -z[0];
    double w = z[2];
    double log = Math.log(w / y);
    return new Barrier(
        List.of(
            new Term(1, y * log - (z[0] - z[1]), true, -log, 1, y / w),
            new Term(1, y, false, -1, 0, 0),
            new Term(1, w, false, 0, 0, 1)),
        y,
        new double[] {-1, 0, 0},
        new double[] {-1 / y, 0, 0},
        new double[] {0, 0, 1 / w});
  }

  @Override
  boolean isInside(double x, double y, double z) {
    return y > 0 && z > 0 && y * Math.log(z / y) > x;
  }

  @Override
  boolean isInsideDual(double u, double v, double w) {
    return isInside(u - v, -u, w);
  }
}
