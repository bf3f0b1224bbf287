package org.dcadmm.problems;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.jspecify.annotations.Nullable;

/** The rows of a loss, each with a weight on its loss and an offset that is added to a_rᵀx. */
final class Samples {
  private final Matrix a;
  private final double @Nullable [] weights;
  private final double @Nullable [] offset;

  /** Gives every row the weight 1 and no offset. */
  Samples(Matrix a) {
    this.a = a;
    weights = null;
    offset = null;
  }

  Samples(Matrix a, double[] weights, double[] offset) {
    this.a = a;
    this.weights =
        unlessAll(1, Require.weights("weights", Require.oneForEachRow("weights", weights, a)));
    this.offset = unlessAll(0, Require.oneForEachRow("offset", offset, a));
  }

  Matrix matrix() {
    return a;
  }

  /** Returns the weights, or null if all are 1. */
  double @Nullable [] weights() {
    return weights;
  }

  double weight(int row) {
    return weights == null ? 1 : weights[row];
  }

  double offset(int row) {
    return offset == null ? 0 : offset[row];
  }

  boolean isWeighted() {
    return weights != null;
  }

  boolean hasOffset() {
    return offset != null;
  }

  /** Returns the rows whose weight is not 0. */
  int[] counted() {
    return IntStream.range(0, a.rows()).filter(r -> weight(r) > 0).toArray();
  }

  /** Returns the values of a_rᵀx that meet the targets b, once the offset is added. */
  double[] targets(double[] b) {
    double[] targets = Require.oneForEachRow("b", b, a);
    Arrays.setAll(targets, r -> b[r] - offset(r));
    return offset == null ? targets : Require.finite("b - offset", targets);
  }

  /** Returns B with BᵀB = Aᵀ·diag(weights)·A. */
  Matrix gramFactor() {
    if (weights == null) {
      return a;
    }
    double[] values = a.values().clone();
    int[] starts = IntStream.rangeClosed(0, a.rows()).map(a::rowStart).toArray();
    int[] columns = new int[values.length];
    for (int r = 0; r < a.rows(); r++) {
      double root = Math.sqrt(weights[r]);
      for (int k = starts[r]; k < starts[r + 1]; k++) {
        values[k] *= root;
        columns[k] = a.column(r, k);
      }
    }
    return a.isSparse()
        ? Matrix.sparse(a.columns(), starts, columns, values)
        : Matrix.dense(a.rows(), a.columns(), values);
  }

  private static double @Nullable [] unlessAll(double usual, double[] values) {
    return Arrays.stream(values).allMatch(value -> value == usual) ? null : values;
  }
}
