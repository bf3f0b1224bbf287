package org.dcadmm.problems.internal;

import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Parameter.Kind;
import org.dcadmm.problems.Sets;

/** The providers of {@link Sets}. */
public final class SetProviders {
  private static final Parameter RADIUS = Parameter.required("radius", Kind.NUMBER, "0 or more");

  private SetProviders() {}

  /** Provides {@code box}. */
  public static final class Box extends NamedFactory<ConstraintSet>
      implements ConstraintSetProvider {
    public Box() {
      super(
          "box",
          "lower <= x <= upper",
          given ->
              Sets.box(
                  given.vector("lower", given.dimension(), Double.NEGATIVE_INFINITY),
                  given.vector("upper", given.dimension(), Double.POSITIVE_INFINITY)),
          Parameter.optional("lower", Kind.VECTOR, "the least values; default none"),
          Parameter.optional("upper", Kind.VECTOR, "the greatest values; default none"));
    }
  }

  /** Provides {@code ball}. */
  public static final class Ball extends NamedFactory<ConstraintSet>
      implements ConstraintSetProvider {
    public Ball() {
      super(
          "ball",
          "|x - center| <= radius",
          given -> Sets.ball(given.vector("center", given.dimension(), 0), given.number("radius")),
          RADIUS,
          Parameter.optional("center", Kind.VECTOR, "the centre; default 0"));
    }
  }

  /** Provides {@code l1-ball}. */
  public static final class L1Ball extends NamedFactory<ConstraintSet>
      implements ConstraintSetProvider {
    public L1Ball() {
      super(
          "l1-ball",
          "the sum of absolute values is at most radius",
          given -> Sets.l1Ball(given.dimension(), given.number("radius")),
          RADIUS);
    }
  }

  /** Provides {@code simplex}. */
  public static final class Simplex extends NamedFactory<ConstraintSet>
      implements ConstraintSetProvider {
    public Simplex() {
      super(
          "simplex",
          "x >= 0 and its entries add up to total",
          given -> Sets.simplex(given.dimension(), given.number("total", 1)),
          Parameter.optional("total", Kind.NUMBER, "the sum of the entries; default 1"));
    }
  }

  /** Provides {@code halfspace}. */
  public static final class Halfspace extends NamedFactory<ConstraintSet>
      implements ConstraintSetProvider {
    public Halfspace() {
      super(
          "halfspace",
          "a'x <= b",
          given -> Sets.halfspace(given.vector("a", given.dimension()), given.number("b")),
          Parameter.required("a", Kind.VECTOR, "the outward normal"),
          Parameter.required("b", Kind.NUMBER, "the limit on a'x"));
    }
  }

  /** Provides {@code second-order-cone}. */
  public static final class SecondOrderCone extends NamedFactory<ConstraintSet>
      implements ConstraintSetProvider {
    public SecondOrderCone() {
      super(
          "second-order-cone",
          "the last variable is at least the norm of the others",
          given -> Sets.secondOrderCone(given.dimension()));
    }
  }

  /** Provides {@code exponential-cone}. */
  public static final class ExponentialCone extends NamedFactory<ConstraintSet>
      implements ConstraintSetProvider {
    public ExponentialCone() {
      super(
          "exponential-cone",
          "three variables with x2 exp(x1 / x2) <= x3",
          given -> {
            if (given.dimension() != 3) {
              throw new InvalidInputException(
                  "There are " + given.dimension() + " variables. Give exponential-cone three.");
            }
            return Sets.exponentialCone();
          });
    }
  }

  /** Provides {@code power-cone}. */
  public static final class PowerCone extends NamedFactory<ConstraintSet>
      implements ConstraintSetProvider {
    public PowerCone() {
      super(
          "power-cone",
          "x1^alpha x2^(1 - alpha) is at least the norm of the other variables",
          given ->
              Sets.powerCone(given.dimension(), given.number("alpha"), 1 - given.number("alpha")),
          Parameter.required("alpha", Kind.NUMBER, "strictly between 0 and 1"));
    }
  }

  /** Provides {@code psd-cone}. */
  public static final class PsdCone extends NamedFactory<ConstraintSet>
      implements ConstraintSetProvider {
    public PsdCone() {
      super(
          "psd-cone",
          "the variables, row after row, form a symmetric positive semidefinite matrix",
          given -> Sets.psdCone(given.dimension()));
    }
  }
}
