package org.dcadmm.problems.internal;

import org.dcadmm.api.Arguments;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Parameter.Kind;
import org.dcadmm.problems.Objectives;

/** The providers of {@link Objectives}. */
public final class ObjectiveProviders {
  private static final Parameter DATA =
      Parameter.required("A", Kind.MATRIX, "one row for each sample");
  private static final Parameter TARGETS =
      Parameter.required("b", Kind.VECTOR, "one target for each row");
  private static final Parameter LABELS =
      Parameter.required("y", Kind.VECTOR, "-1 or 1 for each row");
  private static final Parameter DELTA =
      Parameter.optional("delta", Kind.NUMBER, "where the loss turns linear; default 1");
  private static final Parameter WEIGHT =
      Parameter.optional("weight", Kind.NUMBER, "0 or more; default 1");

  private ObjectiveProviders() {}

  /** Provides {@code linear}. */
  public static final class Linear extends NamedFactory<Objective> implements ObjectiveProvider {
    public Linear() {
      super(
          "linear",
          "q'x",
          given -> Objectives.linear(given.vector("q", given.dimension())),
          Parameter.required("q", Kind.VECTOR, "the cost of each variable"));
    }
  }

  /** Provides {@code quadratic}. */
  public static final class Quadratic extends NamedFactory<Objective> implements ObjectiveProvider {
    public Quadratic() {
      super(
          "quadratic",
          "x'Px/2 + q'x + r",
          given ->
              Objectives.quadratic(
                  given.has("P")
                      ? given.matrix("P")
                      : Matrix.builder(given.dimension(), given.dimension()).build(),
                  given.vector("q", given.dimension(), 0),
                  given.number("r", 0)),
          Parameter.optional("P", Kind.MATRIX, "symmetric and positive semidefinite; default 0"),
          Parameter.optional("q", Kind.VECTOR, "the linear part; default 0"),
          Parameter.optional("r", Kind.NUMBER, "the constant; default 0"));
    }
  }

  /** Provides {@code least-squares}. */
  public static final class LeastSquares extends NamedFactory<Objective>
      implements ObjectiveProvider {
    public LeastSquares() {
      super(
          "least-squares",
          "|Ax - b|^2 / 2",
          given -> Objectives.leastSquares(given.matrix("A"), forEachRow(given, "b")),
          DATA,
          TARGETS);
    }
  }

  /** Provides {@code logistic}. */
  public static final class Logistic extends NamedFactory<Objective> implements ObjectiveProvider {
    public Logistic() {
      super(
          "logistic",
          "the sum over rows of log(1 + exp(-y a'x))",
          given -> Objectives.logistic(given.matrix("A"), forEachRow(given, "y")),
          DATA,
          LABELS);
    }
  }

  /** Provides {@code hinge}. */
  public static final class Hinge extends NamedFactory<Objective> implements ObjectiveProvider {
    public Hinge() {
      super(
          "hinge",
          "the sum over rows of max(0, 1 - y a'x)",
          given -> Objectives.hinge(given.matrix("A"), forEachRow(given, "y")),
          DATA,
          LABELS);
    }
  }

  /** Provides {@code huber}. */
  public static final class Huber extends NamedFactory<Objective> implements ObjectiveProvider {
    public Huber() {
      super(
          "huber",
          "the sum over rows of the Huber loss of a'x - b",
          given ->
              Objectives.huber(given.matrix("A"), forEachRow(given, "b"), given.number("delta", 1)),
          DATA,
          TARGETS,
          DELTA);
    }
  }

  /** Provides {@code huber-norm}. */
  public static final class HuberNorm extends NamedFactory<Objective> implements ObjectiveProvider {
    public HuberNorm() {
      super(
          "huber-norm",
          "the Huber loss of |Ax - b|",
          given ->
              Objectives.huberNorm(
                  given.matrix("A"), forEachRow(given, "b"), given.number("delta", 1)),
          DATA,
          TARGETS,
          DELTA);
    }
  }

  /** Provides {@code l1}. */
  public static final class L1 extends NamedFactory<Objective> implements ObjectiveProvider {
    public L1() {
      super(
          "l1",
          "the weighted sum of absolute values",
          given -> Objectives.l1(given.vector("weight", given.dimension(), 1)),
          Parameter.optional(
              "weight", Kind.VECTOR, "one for all variables, or one each; default 1"));
    }
  }

  /** Provides {@code l2-squared}. */
  public static final class L2Squared extends NamedFactory<Objective> implements ObjectiveProvider {
    public L2Squared() {
      super(
          "l2-squared",
          "weight/2 times the sum of squares",
          given -> Objectives.l2Squared(given.dimension(), given.number("weight", 1)),
          WEIGHT);
    }
  }

  /** Provides {@code l2-norm}. */
  public static final class L2Norm extends NamedFactory<Objective> implements ObjectiveProvider {
    public L2Norm() {
      super(
          "l2-norm",
          "weight times the Euclidean norm",
          given -> Objectives.l2Norm(given.dimension(), given.number("weight", 1)),
          WEIGHT);
    }
  }

  /** Provides {@code group-l1}. */
  public static final class GroupL1 extends NamedFactory<Objective> implements ObjectiveProvider {
    public GroupL1() {
      super(
          "group-l1",
          "weight times the sum of the groups' Euclidean norms",
          given ->
              Objectives.groupL1(
                  given.dimension(), given.number("weight", 1), given.groups("groups")),
          WEIGHT,
          Parameter.required("groups", Kind.GROUPS, "lists of variables that do not overlap"));
    }
  }

  private static double[] forEachRow(Arguments given, String name) {
    return given.vector(name, given.matrix("A").rows());
  }
}
