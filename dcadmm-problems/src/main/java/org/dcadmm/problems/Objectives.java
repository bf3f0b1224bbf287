package org.dcadmm.problems;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;

/**
 * The built-in objectives. Each is immutable and takes dense or sparse data; a data matrix may have
 * no rows. Vectors are copied and matrices are shared. Every method throws {@link
 * org.dcadmm.api.InvalidInputException} for sizes that do not match and for numbers that are not
 * finite or are out of range.
 *
 * <p>A loss over rows may take {@code weights} and an {@code offset}, each with an entry for every
 * row. A weight, 0 or more, multiplies its row's loss. The offset is added to a_rᵀx.
 */
public final class Objectives {
  private Objectives() {}

  /** Returns qᵀx. */
  public static Objective linear(double[] q) {
    return new Quadratic(Matrix.builder(q.length, q.length).build(), q, 0);
  }

  /**
   * Returns ½xᵀPx + qᵀx + r. P must be symmetric up to rounding, with both triangles given. The
   * solver checks that it is positive semidefinite.
   */
  public static Objective quadratic(Matrix p, double[] q, double r) {
    return new Quadratic(p, q, r);
  }

  /** Returns ½‖Ax − b‖². */
  public static Objective leastSquares(Matrix a, double[] b) {
    return new LeastSquares(new Samples(a), b);
  }

  /** Returns the same loss with a weight and an offset for each row. */
  public static Objective leastSquares(Matrix a, double[] b, double[] weights, double[] offset) {
    return new LeastSquares(new Samples(a, weights, offset), b);
  }

  /** Returns Σ log(1 + exp(−y_r·a_rᵀx)) over the rows a_r of A, with every label −1 or +1. */
  public static Objective logistic(Matrix a, double[] y) {
    return new Logistic(new Samples(a), y);
  }

  /** Returns the same loss with a weight and an offset for each row. */
  public static Objective logistic(Matrix a, double[] y, double[] weights, double[] offset) {
    return new Logistic(new Samples(a, weights, offset), y);
  }

  /** Returns Σ max(0, 1 − y_r·a_rᵀx) over the rows a_r of A, with every label −1 or +1. */
  public static Objective hinge(Matrix a, double[] y) {
    return new Hinge(new Samples(a), y);
  }

  /** Returns the same loss with a weight and an offset for each row. */
  public static Objective hinge(Matrix a, double[] y, double[] weights, double[] offset) {
    return new Hinge(new Samples(a, weights, offset), y);
  }

  /** Returns Σ h(a_rᵀx − b_r), where h(e) is e²/2 up to |e| = δ and δ·(|e| − δ/2) beyond. */
  public static Objective huber(Matrix a, double[] b, double delta) {
    return new Huber(new Samples(a), b, delta);
  }

  /** Returns the same loss with a weight and an offset for each row. */
  public static Objective huber(Matrix a, double[] b, double delta, double[] weights, double[] offset) {
    return new Huber(new Samples(a, weights, offset), b, delta);
  }

  /** Returns h(‖Ax − b‖), with the h of {@link #huber}. */
  public static Objective huberNorm(Matrix a, double[] b, double delta) {
    return new HuberNorm(a, b, delta);
  }

  /** Returns weight·‖x‖₁. */
  public static Objective l1(int dimension, double weight) {
    double[] weights = new double[Require.dimension(dimension)];
    Arrays.fill(weights, Require.nonNegative("weight", weight));
    return new L1Norm(weights);
  }

  /** Returns Σ weights[j]·|x[j]|. */
  public static Objective l1(double[] weights) {
    return new L1Norm(weights);
  }

  /** Returns weight/2·‖x‖². */
  public static Objective l2Squared(int dimension, double weight) {
    Require.nonNegative("weight", weight);
    Matrix.Builder diagonal = Matrix.builder(Require.dimension(dimension), dimension);
    for (int j = 0; j < dimension; j++) {
      diagonal.add(j, j, weight);
    }
    return new Quadratic(diagonal.build(), new double[dimension], 0);
  }

  /** Returns weight·‖x‖. */
  public static Objective l2Norm(int dimension, double weight) {
    return new GroupNorm(dimension, weight, new int[][] {IntStream.range(0, dimension).toArray()});
  }

  /**
   * Returns weight·Σ ‖x_g‖ over groups g of variables, counted from 0. A variable in no group is
   * free. Groups in one term must not overlap: give overlapping ones as separate terms.
   */
  public static Objective groupL1(int dimension, double weight, int[][] groups) {
    return new GroupNorm(dimension, weight, groups);
  }
}
