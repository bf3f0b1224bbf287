package org.dcadmm.problems;

import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;

/** {x : ‖x − center‖ ≤ radius}. */
final class Ball implements ConstraintSet {
  private final double[] center;
  private final double radius;

  Ball(double[] center, double radius) {
    Require.dimension(center.length);
    this.center = Require.finite("center", center);
    this.radius = Require.nonNegative("radius", radius);
  }

  @Override
  public int dimension() {
    return center.length;
  }

  @Override
  public void project(double[] v, double[] result) {
    for (int j = 0; j < center.length; j++) {
      result[j] = v[j] - center[j];
    }
    double distance = Norms.of(result, center.length);
    for (int j = 0; j < center.length; j++) {
      result[j] = distance <= radius ? v[j] : center[j] + radius * (result[j] / distance);
    }
  }

  @Override
  public OptionalDouble diameter() {
    return OptionalDouble.of(2 * radius);
  }

  @Override
  public Optional<ConicForm> conicForm() {
    if (radius == 0) {
      return Optional.of(ConicForms.point(center));
    }
    int p = center.length;
    Matrix.Builder cone = Matrix.builder(p + 1, p);
    double[] offset = new double[p + 1];
    offset[0] = radius;
    for (int j = 0; j < p; j++) {
      cone.add(j + 1, j, 1);
      offset[j + 1] = -center[j];
    }
    return Optional.of(ConicForms.withShortCones(ConicForm.of(p).inCone(cone.build(), offset)));
  }
}
