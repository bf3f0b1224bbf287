package org.dcadmm.problems.internal;

import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Parameter.Kind;
import org.dcadmm.problems.Objectives;

/** The providers of those {@link Objectives} that need no rows of data. */
public final class ObjectiveProviders {
  private static final Parameter WEIGHT =
      Parameter.optional("weight", Kind.NUMBER, "0 or more; default 1");
  private static final Parameter WEIGHT_OF_EACH =
      Parameter.optional("weight", Kind.VECTOR, "one for all variables, or one each; default 1");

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

  /** Provides {@code l1}. */
  public static final class L1 extends NamedFactory<Objective> implements ObjectiveProvider {
    public L1() {
      super(
          "l1",
          "the weighted sum of absolute values",
          given -> Objectives.l1(given.vector("weight", given.dimension(), 1)),
          WEIGHT_OF_EACH);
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

  /** Provides {@code total-variation}. */
  public static final class TotalVariation extends NamedFactory<Objective>
      implements ObjectiveProvider {
    public TotalVariation() {
      super(
          "total-variation",
          "the weighted sum of absolute differences of neighbouring variables",
          given ->
              Objectives.totalVariation(
                  given.vector("weight", Math.max(0, given.dimension() - 1), 1)),
          Parameter.optional(
              "weight", Kind.VECTOR, "one for all differences, or one each; default 1"));
    }
  }

  /** Provides {@code negative-log}. */
  public static final class NegativeLog extends NamedFactory<Objective>
      implements ObjectiveProvider {
    public NegativeLog() {
      super(
          "negative-log",
          "the weighted sum of -log x",
          given -> Objectives.negativeLog(given.vector("weight", given.dimension(), 1)),
          WEIGHT_OF_EACH);
    }
  }

  /** Provides {@code entropy}. */
  public static final class Entropy extends NamedFactory<Objective> implements ObjectiveProvider {
    public Entropy() {
      super(
          "entropy",
          "the weighted sum of x log x",
          given -> Objectives.entropy(given.vector("weight", given.dimension(), 1)),
          WEIGHT_OF_EACH);
    }
  }
}
