package org.dcadmm.problems;

import java.util.OptionalDouble;
import org.dcadmm.api.ConstraintSet;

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
}
