package org.dcadmm.problems;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.internal.Cox;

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

  /**
   * Returns Σ n_r·(log(1 + exp(η_r)) − p_r·η_r), with η = Ax + offset: the logistic loss of n_r
   * trials in row r, of which a share p_r between 0 and 1 succeeded.
   */
  public static Objective binomial(Matrix a, double[] shares, double[] trials, double[] offset) {
    return new Binomial(new Samples(a, trials, offset), shares);
  }

  /**
   * Returns minus the logarithm of Cox's partial likelihood, with Efron's rule for ties.
   *
   * @param event 1 for an event at that time, and 0 for a row that is censored then
   * @param strata rows with the same number share a baseline hazard
   */
  public static Objective cox(
      Matrix a, double[] time, double[] event, double[] strata, double[] weights, double[] offset) {
    double[] events = Require.oneForEachRow("event", event, a);
    for (int r = 0; r < events.length; r++) {
      if (events[r] != 0 && events[r] != 1) {
        throw Require.badEntry(
            "event", events, r, "Give 1 for an event, and 0 for a censored row.");
      }
    }
    return new Cox(
        a,
        Require.oneForEachRow("time", time, a),
        events,
        Require.oneForEachRow("strata", strata, a),
        Require.weights("weights", Require.oneForEachRow("weights", weights, a)),
        Require.oneForEachRow("offset", offset, a));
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
  public static Objective huber(
      Matrix a, double[] b, double delta, double[] weights, double[] offset) {
    return new Huber(new Samples(a, weights, offset), b, delta);
  }

  /** Returns h(‖Ax − b‖), with the h of {@link #huber}. */
  public static Objective huberNorm(Matrix a, double[] b, double delta) {
    return new HuberNorm(a, b, delta);
  }

  /** Returns Σ exp(a_rᵀx) − y_r·a_rᵀx, for counts y ≥ 0. It is +∞ where it overflows. */
  public static Objective poisson(Matrix a, double[] y) {
    return new Poisson(new Samples(a), y);
  }

  /** Returns the same loss with a weight and an offset for each row. */
  public static Objective poisson(Matrix a, double[] y, double[] weights, double[] offset) {
    return new Poisson(new Samples(a, weights, offset), y);
  }

  /** Returns ‖Ax − b‖₁. */
  public static Objective absolute(Matrix a, double[] b) {
    return new Absolute(new Samples(a), b);
  }

  /** Returns the same loss with a weight and an offset for each row. */
  public static Objective absolute(Matrix a, double[] b, double[] weights, double[] offset) {
    return new Absolute(new Samples(a, weights, offset), b);
  }

  /** Returns Σ max(τ·e_r, (τ − 1)·e_r) with e = b − Ax, which fits the τ-quantile of b. */
  public static Objective quantile(Matrix a, double[] b, double tau) {
    return new Quantile(new Samples(a), b, tau);
  }

  /** Returns the same loss with a weight and an offset for each row. */
  public static Objective quantile(
      Matrix a, double[] b, double tau, double[] weights, double[] offset) {
    return new Quantile(new Samples(a, weights, offset), b, tau);
  }

  /** Returns weight·‖x‖₁. */
  public static Objective l1(int dimension, double weight) {
    return new L1Norm(repeated(weight, Require.dimension(dimension)));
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

  /** Returns weight·Σ |x[j + 1] − x[j]|. */
  public static Objective totalVariation(int dimension, double weight) {
    return new TotalVariation(repeated(weight, Require.dimension(dimension) - 1));
  }

  /** Returns Σ weights[j]·|x[j + 1] − x[j]|. There is one more variable than there are weights. */
  public static Objective totalVariation(double[] weights) {
    return new TotalVariation(weights);
  }

  /** Returns −weight·Σ log x[j]. */
  public static Objective negativeLog(int dimension, double weight) {
    return new NegativeLog(repeated(weight, Require.dimension(dimension)));
  }

  /** Returns −Σ weights[j]·log x[j]. A variable of weight 0 is free, and may be negative. */
  public static Objective negativeLog(double[] weights) {
    return new NegativeLog(weights);
  }

  /** Returns weight·Σ x[j]·log x[j], whose minimum is the greatest entropy. */
  public static Objective entropy(int dimension, double weight) {
    return new Entropy(repeated(weight, Require.dimension(dimension)));
  }

  /** Returns Σ weights[j]·x[j]·log x[j]. A variable of weight 0 is free, and may be negative. */
  public static Objective entropy(double[] weights) {
    return new Entropy(weights);
  }

  private static double[] repeated(double weight, int count) {
    double[] weights = new double[count];
    Arrays.fill(weights, Require.nonNegative("weight", weight));
    return weights;
  }
}
