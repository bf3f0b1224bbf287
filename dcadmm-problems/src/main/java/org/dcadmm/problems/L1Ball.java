package org.dcadmm.problems;

import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;

/**
 * {x : ‖x‖₁ ≤ radius}. From outside, the projection is that of |v| on a simplex, with v's signs.
 */
final class L1Ball implements ConstraintSet {
  private final int dimension;
  private final double radius;

  L1Ball(int dimension, double radius) {
    this.dimension = Require.dimension(dimension);
    this.radius = Require.nonNegative("radius", radius);
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public void project(double[] v, double[] result) {
    double norm = 0;
    for (int j = 0; j < dimension; j++) {
      norm += Math.abs(v[j]);
    }
    if (norm <= radius) {
      System.arraycopy(v, 0, result, 0, dimension);
      return;
    }
    Simplex.project(j -> Math.abs(v[j]), dimension, radius, result);
    for (int j = 0; j < dimension; j++) {
      result[j] = result[j] == 0 ? 0 : Math.copySign(result[j], v[j]);
    }
  }

  @Override
  public OptionalDouble diameter() {
    return OptionalDouble.of(2 * radius);
  }

  /** With u ≥ max(x, 0), the sum of 2u − x is at least ‖x‖₁. */
  @Override
  public Optional<ConicForm> conicForm() {
    if (radius == 0) {
      return Optional.of(ConicForms.point(new double[dimension]));
    }
    Matrix.Builder excess = Matrix.builder(dimension, 2 * dimension);
    Matrix.Builder norm = Matrix.builder(1, 2 * dimension);
    for (int j = 0; j < dimension; j++) {
      excess.add(j, j, -1).add(j, dimension + j, 1);
      norm.add(0, j, -1).add(0, dimension + j, 2);
    }
    ConicForm limited =
        ConicForm.of(2 * dimension)
            .subjectTo(
                norm.build(), new double[] {Double.NEGATIVE_INFINITY}, new double[] {radius});
    return Optional.of(
        ConicForms.nonNegativeFrom(dimension, ConicForms.nonNegative(excess.build(), limited)));
  }
}
