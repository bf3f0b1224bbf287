package org.dcadmm.core.internal.newton;

import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * One agent's part of an iterate, a step or a residual of the KKT conditions.
 *
 * <p>In an iterate or a step, all agents have the same values for the interface and the couplings.
 * In a residual they have terms there, which add up to it.
 */
final class KktVector {
  /** The variables, or the gradient of the Lagrangian. */
  final double[] x;

  /**
   * For the equalities, the couplings and the inequalities: their multipliers, or their residuals.
   */
  final double[] y;

  final double[] prices;
  final double[] z;

  /** The slacks, or the residuals of complementarity. */
  final double[] s;

  /** In a step, the relative change in the homogenising variable τ. */
  double tau;

  KktVector(int variables, int equalities, int couplings, int inequalities) {
    x = new double[variables];
    y = new double[equalities];
    prices = new double[couplings];
    z = new double[inequalities];
    s = new double[inequalities];
  }

  KktVector zero() {
    return new KktVector(x.length, y.length, prices.length, z.length);
  }

  KktVector times(double factor) {
    return zero().add(factor, this);
  }

  /** Adds a multiple of another vector to this one, and returns this one. */
  KktVector add(double factor, KktVector other) {
    Vectors.addScaled(factor, other.x, x);
    Vectors.addScaled(factor, other.y, y);
    Vectors.addScaled(factor, other.prices, prices);
    Vectors.addScaled(factor, other.z, z);
    Vectors.addScaled(factor, other.s, s);
    tau += factor * other.tau;
    return this;
  }

  /** Returns the product of a residual with a step, leaving out the slacks. */
  double dot(KktVector other) {
    return Vectors.dot(x, other.x)
        + Vectors.dot(y, other.y)
        + Vectors.dot(prices, other.prices)
        + Vectors.dot(z, other.z);
  }

  void transfer(StateCodec codec) {
    codec.numbers(x, y, prices, z, s);
  }
}
