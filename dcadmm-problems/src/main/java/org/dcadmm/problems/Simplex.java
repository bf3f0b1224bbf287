package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntToDoubleFunction;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;

/** {x : x ≥ 0, Σ x[j] = total}. The projection is max(v − τ, 0), with τ found by sorting. */
final class Simplex implements ConstraintSet {
  private final int dimension;
  private final double total;

  Simplex(int dimension, double total) {
    this.dimension = Require.dimension(dimension);
    this.total = Require.nonNegative("total", total);
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public void project(double[] v, double[] result) {
    project(j -> v[j], dimension, total, result);
  }

  /** Projects the point with the given entries. {@code result} doubles as room for sorting. */
  static void project(IntToDoubleFunction v, int dimension, double total, double[] result) {
    // Measured from the largest entry, those that matter are small, however far away the point.
    double largest = Double.NEGATIVE_INFINITY;
    for (int j = 0; j < dimension; j++) {
      largest = Math.max(largest, v.applyAsDouble(j));
    }
    int candidates = 0;
    for (int j = 0; j < dimension; j++) {
      double gap = largest - v.applyAsDouble(j);
      if (gap <= total) {
        result[candidates++] = gap;
      }
    }
    Arrays.sort(result, 0, candidates);
    double sum = total;
    double level = total;
    for (int k = 1; k < candidates && result[k] < level; k++) {
      sum += result[k];
      level = sum / (k + 1);
    }
    for (int j = 0; j < dimension; j++) {
      result[j] = Math.max(0, level - (largest - v.applyAsDouble(j)));
    }
  }

  @Override
  public OptionalDouble diameter() {
    return OptionalDouble.of(dimension == 1 ? 0 : Math.sqrt(2) * total);
  }

  @Override
  public Optional<ConicForm> conicForm() {
    double[] entries = new double[dimension];
    if (total == 0 || dimension == 1) {
      Arrays.fill(entries, total);
      return Optional.of(ConicForms.point(entries));
    }
    Arrays.fill(entries, 1);
    double[] sum = {total};
    return Optional.of(
        ConicForms.nonNegativeFrom(
            0, ConicForm.of(dimension).subjectTo(Matrix.of(entries), sum, sum)));
  }
}
