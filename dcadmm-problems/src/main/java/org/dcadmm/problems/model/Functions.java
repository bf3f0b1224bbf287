package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;

/**
 * The functions of a model, meant to be imported statically. The argument of a convex or a concave
 * one must be affine. Each is convex unless it says otherwise.
 */
public final class Functions {
  private static final int MOST_SHOWN = 4;

  private Functions() {}

  /** Returns a vector of numbers. An entry may be infinite, for a limit that does not bind. */
  public static Expression constant(double... values) {
    Affine vector = vector(values);
    String shown =
        values.length == 1
            ? text(values[0])
            : Arrays.stream(values)
                .limit(MOST_SHOWN)
                .mapToObj(Functions::text)
                .collect(
                    Collectors.joining(", ", "[", values.length > MOST_SHOWN ? ", ...]" : "]"));
    return new Expression(shown, List.of(), (none, evaluation) -> vector);
  }

  /** Returns a matrix of numbers, for {@link Expression#dot} and {@link #quadForm}. */
  public static Expression constant(Matrix values) {
    Affine matrix = matrix(values);
    String shown = "[" + values.rows() + " x " + values.columns() + "]";
    return new Expression(shown, List.of(), (none, evaluation) -> matrix);
  }

  /** Returns the affine x[j + 1] − x[j], which has one entry fewer. */
  public static Expression diff(Expression x) {
    return new Expression("diff($)", List.of(x), Algebra::diff);
  }

  /** Returns the affine running sums. */
  public static Expression cumsum(Expression x) {
    return new Expression("cumsum($)", List.of(x), Algebra::cumsum);
  }

  /** Joins vectors end to end. */
  public static Expression stack(Expression... parts) {
    if (parts.length == 0) {
      throw new InvalidInputException("There is nothing to stack. Give at least one vector.");
    }
    return new Expression(
        "stack(&)",
        List.of(parts),
        (given, evaluation) -> {
          given.forEach(Algebra::vector);
          return Affine.stack(given);
        });
  }

  /** Returns |x|, entry by entry. */
  public static Expression abs(Expression x) {
    return call("abs", Elementwise.ABS, x);
  }

  /** Returns max(x, 0), entry by entry. */
  public static Expression pos(Expression x) {
    return call("pos", Elementwise.POS, x);
  }

  /** Returns x², entry by entry. */
  public static Expression square(Expression x) {
    return call("square", Elementwise.SQUARE, x);
  }

  /** Returns exp(x), entry by entry. */
  public static Expression exp(Expression x) {
    return call("exp", Elementwise.EXP, x);
  }

  /** Returns log(1 + exp(x)), entry by entry. */
  public static Expression logistic(Expression x) {
    return call("logistic", Elementwise.LOGISTIC, x);
  }

  /** Returns x²/2 up to |x| = δ and δ·(|x| − δ/2) beyond, entry by entry. */
  public static Expression huber(Expression x, double delta) {
    return huber(x, constant(delta));
  }

  static Expression huber(Expression x, Expression delta) {
    return new Expression(
        "huber(&)",
        List.of(x, delta),
        (given, evaluation) ->
            evaluation.call(
                Elementwise.huber(Algebra.number(given.get(1), "'delta'")), given.get(0)));
  }

  /**
   * Returns x^p, entry by entry, which is concave for 0 &lt; p &lt; 1. It keeps x from being
   * negative, unless p is 0, 1 or a positive even number.
   */
  public static Expression power(Expression x, double p) {
    return power(x, constant(p));
  }

  static Expression power(Expression x, Expression exponent) {
    return new Expression(
        "power(&)",
        List.of(x, exponent),
        (given, evaluation) -> {
          Affine base = Algebra.vector(given.get(0));
          double p = Algebra.number(given.get(1), "The exponent");
          if (p == 0) {
            return Affine.constant(Affine.filled(base.length(), 1));
          }
          return p == 1 ? base : evaluation.call(Elementwise.power(p), base);
        });
  }

  /** Returns the concave log x, entry by entry. */
  public static Expression log(Expression x) {
    return call("log", Elementwise.LOG, x);
  }

  /** Returns the concave √x, entry by entry. */
  public static Expression sqrt(Expression x) {
    return call("sqrt", Elementwise.power(0.5), x);
  }

  /** Returns the concave −x·log x, entry by entry. */
  public static Expression entr(Expression x) {
    return call("entr", Elementwise.ENTR, x);
  }

  /** Returns Σ |x[j]|. */
  public static Expression norm1(Expression x) {
    return new Expression(
        "norm1($)",
        List.of(x),
        (given, evaluation) -> evaluation.call(Elementwise.ABS, given.get(0)).sum());
  }

  /** Returns the Euclidean norm. */
  public static Expression norm2(Expression x) {
    return call("norm2", Reduction.NORM2, x);
  }

  /** Returns the largest |x[j]|. */
  public static Expression normInf(Expression x) {
    return call("norm_inf", Reduction.NORM_INF, x);
  }

  /** Returns Σ x[j]². */
  public static Expression sumSquares(Expression x) {
    return call("sum_squares", Reduction.SUM_SQUARES, x);
  }

  /** Returns xᵀPx for a symmetric, semidefinite matrix of data. It is concave if P is negative. */
  public static Expression quadForm(Expression x, Expression p) {
    return new Expression(
        "quad_form(&)",
        List.of(x, p),
        (given, evaluation) -> QuadForm.call(given.get(0), given.get(1), evaluation));
  }

  /** Returns the largest entry. */
  public static Expression max(Expression x) {
    return call("max", Reduction.MAX, x);
  }

  /** Returns the least entry, which is concave. */
  public static Expression min(Expression x) {
    return new Expression(
        "min($)",
        List.of(x),
        (given, evaluation) -> evaluation.call(Reduction.MAX, given.get(0).times(-1), true));
  }

  /** Returns log Σ exp(x[j]). */
  public static Expression logSumExp(Expression x) {
    return call("log_sum_exp", Reduction.LOG_SUM_EXP, x);
  }

  /**
   * Returns f(x) for any objective. It may stand in a constraint only if it offers a conic form, a
   * quadratic form or l1 weights.
   */
  public static Expression apply(Objective f, Expression x) {
    return new Expression(
        "f($)", List.of(x), (given, evaluation) -> new Term(f).call(given.get(0), evaluation));
  }

  static Affine vector(double[] values) {
    if (values.length == 0 || Arrays.stream(values).anyMatch(Double::isNaN)) {
      throw new InvalidInputException(
          "A vector "
              + (values.length == 0 ? "is empty" : "holds NaN")
              + ". Give one or more numbers.");
    }
    return Affine.constant(values.clone());
  }

  static Affine matrix(Matrix values) {
    if (values.rows() == 0 || values.columns() == 0) {
      throw new InvalidInputException(
          "A matrix is empty. Give it at least one row and one column.");
    }
    return Affine.of(values);
  }

  static String text(double number) {
    return number == Math.rint(number) && Math.abs(number) < 1e15
        ? Long.toString((long) number)
        : Double.toString(number);
  }

  private static Expression call(String name, Atom atom, Expression x) {
    return new Expression(
        name + "($)", List.of(x), (given, evaluation) -> evaluation.call(atom, given.get(0)));
  }
}
