package org.dcadmm.core.internal.conic;

import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * One agent's part of an iterate, a step or a residual of the KKT conditions.
 *
 * <p>In an iterate or a step, all agents have the same values for the interface and the couplings.
 * In a residual they have terms there, which add up to it.
 */
public final class Point {
  /** The variables, or the gradient of the Lagrangian. */
  public final double[] x;

  /**
   * For the equalities, the couplings and the inequalities: their multipliers, or their residuals.
   */
  public final double[] y;

  public final double[] couplings;
  public final double[] z;

  /** The slacks, or the right-hand side of Δs + HΔz. */
  public final double[] s;

  /** In a step, the relative change in the homogenising variable τ. */
  public double tau;

  public Point(int variables, int equalities, int couplings, int inequalities) {
    x = new double[variables];
    y = new double[equalities];
    this.couplings = new double[couplings];
    z = new double[inequalities];
    s = new double[inequalities];
  }

  public Point zero() {
    return new Point(x.length, y.length, couplings.length, z.length);
  }

  public Point times(double factor) {
    return zero().add(factor, this);
  }

  /** Adds a multiple of another vector to this one, and returns this one. */
  public Point add(double factor, Point other) {
    Vectors.addScaled(factor, other.x, x);
    Vectors.addScaled(factor, other.y, y);
    Vectors.addScaled(factor, other.couplings, couplings);
    Vectors.addScaled(factor, other.z, z);
    Vectors.addScaled(factor, other.s, s);
    tau += factor * other.tau;
    return this;
  }

  /** Returns the product of a residual with a step, leaving out the slacks. */
  public double dot(Point other) {
    return Vectors.dot(x, other.x)
        + Vectors.dot(y, other.y)
        + Vectors.dot(couplings, other.couplings)
        + Vectors.dot(z, other.z);
  }

  /** Makes this vector equal to another. */
  public void set(Point other) {
    Vectors.copy(other.x, x);
    Vectors.copy(other.y, y);
    Vectors.copy(other.couplings, couplings);
    Vectors.copy(other.z, z);
    Vectors.copy(other.s, s);
  }

  public void transfer(StateCodec codec) {
    codec.numbers(x, y, couplings, z, s);
  }
}
