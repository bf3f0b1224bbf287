package org.dcadmm.core.internal.verify;

import java.util.function.ToDoubleFunction;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * A subgradient that a prox vouches for, near one that a method gave. For any v and t, (v − z)/t is
 * a subgradient at z = prox(v, t), and so an ε-subgradient at x.
 *
 * @param gap that ε, with its rounding error
 */
@SuppressWarnings("ArrayRecordComponent") // A carrier, never compared.
record ProxPair(double[] subgradient, double gap) {
  /**
   * The distances from x to v, in lengths. Far away, the given subgradient hardly changes; near by,
   * the rounding error is small.
   */
  private static final double[] DISTANCES = {1e4, 1e2, 1, 1e-2, 1e-4};

  /** A pair with so small a gap and a change, relative to their terms, spares the other trials. */
  private static final double NEGLIGIBLE = 1e-10;

  private static final double UNCHANGED = 1e-13;

  /**
   * Returns the pair that changes a lower bound on the cost least.
   *
   * @param origin tried before x. From its apex, a cone or a norm vouches for a subgradient
   *     unchanged
   * @param x a point in the domain
   * @param length the size of the points that matter
   * @param slope the size of the function's subgradients, if the given one may be far smaller
   */
  static ProxPair near(
      Objective.Prox prox,
      ToDoubleFunction<double[]> function,
      double[] origin,
      double[] x,
      double[] given,
      double length,
      double slope) {
    double steepness = Math.max(slope, Vectors.norm(given));
    double here = function.applyAsDouble(x);
    ProxPair best = new ProxPair(given, Double.POSITIVE_INFINITY);
    double least = Double.POSITIVE_INFINITY;
    for (int k = -1; k < DISTANCES.length && least > 0; k++) {
      double step =
          Math.min(
              Double.MAX_VALUE,
              (k < 0 ? 1 : DISTANCES[k])
                  * (length > 0 ? length : 1)
                  / (steepness > Double.MIN_NORMAL ? steepness : 1));
      double[] v = (k < 0 ? origin : x).clone();
      Vectors.addScaled(step, given, v);
      double[] z = new double[x.length];
      prox.apply(v, step, z);
      double[] subgradient = Vectors.of(x.length, j -> (v[j] - z[j]) / step);
      double gap =
          Math.abs(
                  here
                      - function.applyAsDouble(z)
                      - Vectors.dot(subgradient, Vectors.difference(x, z)))
              + Vectors.ROUNDOFF * Vectors.norm(v) * Vectors.norm(subgradient);
      double change = gap + length * Vectors.distance(subgradient, given);
      if (change < least) {
        least = change;
        best = new ProxPair(subgradient, gap);
      }
      if (k < 0
          && gap <= NEGLIGIBLE * length * steepness
          && Vectors.distance(subgradient, given) <= UNCHANGED * steepness) {
        break;
      }
    }
    return best;
  }
}
