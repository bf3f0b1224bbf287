package org.dcadmm.problems.internal;

import org.dcadmm.api.Arguments;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Parameter.Kind;
import org.dcadmm.problems.Objectives;

/** The providers of those {@link Objectives} that are losses on rows of data. */
public final class LossProviders {
  private static final Parameter DATA =
      Parameter.required("A", Kind.MATRIX, "one row for each sample");
  private static final Parameter TARGETS =
      Parameter.required("b", Kind.VECTOR, "one target for each row");
  private static final Parameter LABELS =
      Parameter.required("y", Kind.VECTOR, "-1 or 1 for each row");
  private static final Parameter DELTA =
      Parameter.optional("delta", Kind.NUMBER, "where the loss turns linear; default 1");
  private static final Parameter WEIGHTS =
      Parameter.optional("weights", Kind.VECTOR, "a factor on each row's loss; default 1");
  private static final Parameter OFFSET =
      Parameter.optional("offset", Kind.VECTOR, "added to each row's a'x; default 0");

  private LossProviders() {}

  /** Provides {@code least-squares}. */
  public static final class LeastSquares extends NamedFactory<Objective>
      implements ObjectiveProvider {
    public LeastSquares() {
      super(
          "least-squares",
          "|Ax - b|^2 / 2",
          given ->
              Objectives.leastSquares(
                  given.matrix("A"), forEachRow(given, "b"), weights(given), offset(given)),
          DATA,
          TARGETS,
          WEIGHTS,
          OFFSET);
    }
  }

  /** Provides {@code logistic}. */
  public static final class Logistic extends NamedFactory<Objective> implements ObjectiveProvider {
    public Logistic() {
      super(
          "logistic",
          "the sum over rows of log(1 + exp(-y a'x))",
          given ->
              Objectives.logistic(
                  given.matrix("A"), forEachRow(given, "y"), weights(given), offset(given)),
          DATA,
          LABELS,
          WEIGHTS,
          OFFSET);
    }
  }

  /** Provides {@code hinge}. */
  public static final class Hinge extends NamedFactory<Objective> implements ObjectiveProvider {
    public Hinge() {
      super(
          "hinge",
          "the sum over rows of max(0, 1 - y a'x)",
          given ->
              Objectives.hinge(
                  given.matrix("A"), forEachRow(given, "y"), weights(given), offset(given)),
          DATA,
          LABELS,
          WEIGHTS,
          OFFSET);
    }
  }

  /** Provides {@code huber}. */
  public static final class Huber extends NamedFactory<Objective> implements ObjectiveProvider {
    public Huber() {
      super(
          "huber",
          "the sum over rows of the Huber loss of a'x - b",
          given ->
              Objectives.huber(
                  given.matrix("A"),
                  forEachRow(given, "b"),
                  given.number("delta", 1),
                  weights(given),
                  offset(given)),
          DATA,
          TARGETS,
          DELTA,
          WEIGHTS,
          OFFSET);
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

  /** Provides {@code poisson}. */
  public static final class Poisson extends NamedFactory<Objective> implements ObjectiveProvider {
    public Poisson() {
      super(
          "poisson",
          "the sum over rows of exp(a'x) - y a'x",
          given ->
              Objectives.poisson(
                  given.matrix("A"), forEachRow(given, "y"), weights(given), offset(given)),
          DATA,
          Parameter.required("y", Kind.VECTOR, "a count, 0 or more, for each row"),
          WEIGHTS,
          OFFSET);
    }
  }

  /** Provides {@code cox}. */
  public static final class PartialLikelihood extends NamedFactory<Objective>
      implements ObjectiveProvider {
    public PartialLikelihood() {
      super(
          "cox",
          "minus the logarithm of Cox's partial likelihood, with Efron's rule for ties",
          given ->
              Objectives.cox(
                  given.matrix("A"),
                  forEachRow(given, "time"),
                  forEachRow(given, "event"),
                  given.vector("strata", given.matrix("A").rows(), 0),
                  weights(given),
                  offset(given)),
          DATA,
          Parameter.required("time", Kind.VECTOR, "when each row has its event or is censored"),
          Parameter.required("event", Kind.VECTOR, "1 for an event, 0 for a censored row"),
          Parameter.optional(
              "strata", Kind.VECTOR, "rows with the same number share a baseline; default 0"),
          WEIGHTS,
          OFFSET);
    }
  }

  /** Provides {@code absolute}. */
  public static final class Absolute extends NamedFactory<Objective> implements ObjectiveProvider {
    public Absolute() {
      super(
          "absolute",
          "the sum over rows of |a'x - b|",
          given ->
              Objectives.absolute(
                  given.matrix("A"), forEachRow(given, "b"), weights(given), offset(given)),
          DATA,
          TARGETS,
          WEIGHTS,
          OFFSET);
    }
  }

  /** Provides {@code quantile}. */
  public static final class Quantile extends NamedFactory<Objective> implements ObjectiveProvider {
    public Quantile() {
      super(
          "quantile",
          "the sum over rows of max(tau e, (tau - 1) e), with e = b - a'x",
          given ->
              Objectives.quantile(
                  given.matrix("A"),
                  forEachRow(given, "b"),
                  given.number("tau", 0.5),
                  weights(given),
                  offset(given)),
          DATA,
          TARGETS,
          Parameter.optional("tau", Kind.NUMBER, "the quantile, between 0 and 1; default 0.5"),
          WEIGHTS,
          OFFSET);
    }
  }

  private static double[] forEachRow(Arguments given, String name) {
    return given.vector(name, given.matrix("A").rows());
  }

  private static double[] weights(Arguments given) {
    return given.vector("weights", given.matrix("A").rows(), 1);
  }

  private static double[] offset(Arguments given) {
    return given.vector("offset", given.matrix("A").rows(), 0);
  }
}
