package org.dcadmm.problems;

import java.util.Arrays;
import org.dcadmm.api.ConstraintSet;

/**
 * The built-in sets. Each is immutable and copies its arguments. Every method throws {@link
 * org.dcadmm.api.InvalidInputException} for sizes that do not match, for NaN and for a set that
 * would be empty.
 */
public final class Sets {
  private Sets() {}

  /** Returns {x : lower ≤ x ≤ upper}. A lower bound may be −∞, and an upper one +∞. */
  public static ConstraintSet box(double[] lower, double[] upper) {
    return new Box(lower, upper);
  }

  /** Returns the box with the same bounds on every variable. */
  public static ConstraintSet box(int dimension, double lower, double upper) {
    double[] lowers = new double[Require.dimension(dimension)];
    double[] uppers = new double[dimension];
    Arrays.fill(lowers, lower);
    Arrays.fill(uppers, upper);
    return new Box(lowers, uppers);
  }

  /** Returns {x : ‖x − center‖ ≤ radius}. */
  public static ConstraintSet ball(double[] center, double radius) {
    return new Ball(center, radius);
  }

  /** Returns {x : ‖x‖₁ ≤ radius}. */
  public static ConstraintSet l1Ball(int dimension, double radius) {
    return new L1Ball(dimension, radius);
  }

  /** Returns {x : x ≥ 0, Σ x[j] = total}. */
  public static ConstraintSet simplex(int dimension, double total) {
    return new Simplex(dimension, total);
  }

  /** Returns {x : aᵀx ≤ b}. */
  public static ConstraintSet halfspace(double[] a, double b) {
    return Halfspace.of(a, b);
  }

  /** Returns the cone in which the last variable is at least the norm of the others. */
  public static ConstraintSet secondOrderCone(int dimension) {
    return new SecondOrderCone(dimension);
  }

  /**
   * Returns the symmetric positive semidefinite n × n matrices. The variables are all the entries,
   * row after row, so the dimension is n².
   */
  public static ConstraintSet psdCone(int dimension) {
    return new PsdCone(dimension);
  }

  /** Returns the closure of the (x, y, z) with y &gt; 0 and y·exp(x/y) ≤ z. */
  public static ConstraintSet exponentialCone() {
    return new ExponentialCone();
  }

  /**
   * Returns the (x, u) with x ≥ 0 and Π xᵢ^αᵢ ≥ ‖u‖, where x has an entry for each of the exponents
   * α. They are positive, and add up to 1.
   */
  public static ConstraintSet powerCone(int dimension, double... exponents) {
    return new PowerCone(dimension, exponents);
  }
}
