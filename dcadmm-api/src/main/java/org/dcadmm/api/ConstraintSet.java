package org.dcadmm.api;

import java.util.Optional;
import java.util.OptionalDouble;

/**
 * A nonempty closed convex set in R^p. A projection is all that the solver needs.
 *
 * <ul>
 *   <li>C1: projecting a projected point leaves it where it is.
 *   <li>C2: the projection is the nearest member in the Euclidean norm, however far away the point.
 *   <li>C3: no two members are further apart than the declared diameter.
 *   <li>C4: bounds or a conic form, if offered, describe the set exactly.
 *   <li>C5: calls change no input, give the same bits for the same input, and may come from several
 *       threads at once.
 *   <li>C6: a projection overwrites every entry of its result, even for a member.
 * </ul>
 */
public interface ConstraintSet {
  /** Returns p, the number of variables. */
  int dimension();

  /** Overwrites {@code result}, never the same array as v, with the member nearest to v. */
  void project(double[] v, double[] result);

  /** Returns an upper bound on the diameter: infinite if the set is unbounded, empty if unknown. */
  default OptionalDouble diameter() {
    return OptionalDouble.empty();
  }

  /** Returns the bounds, if the set is a box. The solver then treats each variable on its own. */
  default Optional<Bounds> bounds() {
    return Optional.empty();
  }

  /** Returns the set as the constraints of a conic form with no cost, which allows Newton steps. */
  default Optional<ConicForm> conicForm() {
    return Optional.empty();
  }

  /** Makes a set from a lambda that projects on it. */
  static ConstraintSet of(int dimension, Projection projection) {
    return new ConstraintSet() {
      @Override
      public int dimension() {
        return dimension;
      }

      @Override
      public void project(double[] v, double[] result) {
        projection.apply(v, result);
      }
    };
  }

  /** A Euclidean projection. */
  @FunctionalInterface
  interface Projection {
    /** Overwrites {@code result} with the member nearest to v. */
    void apply(double[] v, double[] result);
  }

  /** The interval of each variable. Either end may be infinite. */
  interface Bounds {
    /** Returns the least value of a variable. */
    double lower(int variable);

    /** Returns the greatest value of a variable. */
    double upper(int variable);
  }
}
