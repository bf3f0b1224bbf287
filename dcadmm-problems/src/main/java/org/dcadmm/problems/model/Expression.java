package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.core.Result;
import org.jspecify.annotations.Nullable;

/**
 * A vector that is computed from variables and data. Immutable. Arithmetic goes entry by entry, and
 * a vector of length 1 is repeated to fit. {@link Functions} makes further expressions.
 *
 * <p>Lengths and convexity are checked when a {@link Part} is given the expression. Messages write
 * it as a problem file would, with positions counted from 1.
 */
public sealed class Expression permits Variable, Data {
  private static final int DEEPEST_SHOWN = 6;

  /** The text, with $ for an operand, ? for one that a sum must be bracketed in, and & for all. */
  private final String pattern;

  private final List<Expression> operands;
  private final BiFunction<List<Affine>, Evaluation, Affine> operation;
  private final @Nullable Place place;

  Expression(
      String pattern,
      List<Expression> operands,
      BiFunction<List<Affine>, Evaluation, Affine> operation) {
    this(pattern, operands, operation, null);
  }

  /** For the subclasses, which have a name and give their own value. */
  Expression(String name) {
    this(name, List.of(), (none, evaluation) -> Affine.constant(), null);
  }

  private Expression(
      String pattern,
      List<Expression> operands,
      BiFunction<List<Affine>, Evaluation, Affine> operation,
      @Nullable Place place) {
    this.pattern = pattern;
    this.operands = operands;
    this.operation = operation;
    this.place = place;
  }

  /** Returns the sum. */
  public Expression plus(Expression other) {
    return Algebra.add(List.of(this, other), 1, 1);
  }

  /** Adds a number, or one for each entry. */
  public Expression plus(double... values) {
    return plus(Functions.constant(values));
  }

  /** Returns the difference. */
  public Expression minus(Expression other) {
    return Algebra.add(List.of(this, other), 1, -1);
  }

  /** Subtracts a number, or one for each entry. */
  public Expression minus(double... values) {
    return minus(Functions.constant(values));
  }

  /** Returns the product, entry by entry. One of the two must be constant. */
  public Expression times(Expression other) {
    return new Expression("? * ?", List.of(this, other), Algebra::multiply);
  }

  /** Multiplies by a number, or by one for each entry. */
  public Expression times(double... factors) {
    return Functions.constant(factors).times(this);
  }

  /** Returns the quotient, entry by entry. The divisor must be constant. */
  public Expression dividedBy(Expression divisor) {
    return new Expression("? / ?", List.of(this, divisor), Algebra::divide);
  }

  /** Returns the inner product of two vectors, or the product with a matrix of data. */
  public Expression dot(Expression other) {
    return new Expression("? @ ?", List.of(this, other), Algebra::dot);
  }

  /** Returns the inner product with these weights. */
  public Expression dot(double... weights) {
    return Functions.constant(weights).dot(this);
  }

  /** Returns the negative. */
  public Expression negated() {
    return new Expression("-?", List.of(this), (given, evaluation) -> given.get(0).times(-1));
  }

  /** Returns the sum of the entries. */
  public Expression sum() {
    return new Expression(
        "sum($)", List.of(this), (given, evaluation) -> Algebra.vector(given.get(0)).sum());
  }

  /** Returns the entries at these positions, counted from 0. */
  public Expression get(int... positions) {
    return Algebra.select(
        this, Functions.constant(Arrays.stream(positions).mapToDouble(j -> j + 1.0).toArray()));
  }

  /** Returns the entries from {@code from} to {@code to}, exclusive, counted from 0. */
  public Expression slice(int from, int to) {
    return Algebra.select(
        this, Algebra.range(Functions.constant(from + 1.0), Functions.constant(to)));
  }

  /** States that this convex expression is at most a concave one. */
  public Constraint atMost(Expression upper) {
    return Constraint.chain(List.of(this, upper), List.of(Relation.AT_MOST));
  }

  /** States an upper limit, or one for each entry. A limit may be infinite. */
  public Constraint atMost(double... upper) {
    return atMost(Functions.constant(upper));
  }

  /** States that this concave expression is at least a convex one. */
  public Constraint atLeast(Expression lower) {
    return Constraint.chain(List.of(this, lower), List.of(Relation.AT_LEAST));
  }

  /** States a lower limit, or one for each entry. A limit may be infinite. */
  public Constraint atLeast(double... lower) {
    return atLeast(Functions.constant(lower));
  }

  /** States that two affine expressions are equal. */
  public Constraint equalTo(Expression other) {
    return Constraint.chain(List.of(this, other), List.of(Relation.EQUAL));
  }

  /** States the value of all entries, or of each. */
  public Constraint equalTo(double... values) {
    return equalTo(Functions.constant(values));
  }

  /** States lower ≤ this ≤ upper, with one multiplier for each entry. */
  public Constraint between(Expression lower, Expression upper) {
    return Constraint.chain(
        List.of(lower, this, upper), List.of(Relation.AT_MOST, Relation.AT_MOST));
  }

  /** States the same two limits for every entry. */
  public Constraint between(double lower, double upper) {
    return between(Functions.constant(lower), Functions.constant(upper));
  }

  /** States that this affine expression lies in a set, which may be the caller's own. */
  public Constraint in(ConstraintSet set) {
    return Constraint.member(List.of(this), given -> set);
  }

  /** Returns the value at a result's answer. The expression may span several agents. */
  public double[] value(Result result) {
    return Refusal.naming(
        () -> "A value was asked for",
        () -> Algebra.vector(Evaluation.at(result).of(this)).offset.clone());
  }

  @Override
  public String toString() {
    return text(DEEPEST_SHOWN);
  }

  List<Expression> operands() {
    return operands;
  }

  boolean hasPattern(String text) {
    return pattern.equals(text);
  }

  Affine evaluate(List<Affine> given, Evaluation evaluation) {
    return operation.apply(given, evaluation);
  }

  /** Returns the same operation as it stands in a text. */
  Expression at(Place where) {
    return new Expression(pattern, operands, operation, where);
  }

  /** Returns a refusal that points at this expression. */
  Refusal refusal(String message) {
    return new Refusal(place == null ? Place.quoted(toString()) : place.describe(), message);
  }

  private String text(int depth) {
    if (place != null) {
      return place.text();
    } else if (operands.isEmpty()) {
      return pattern;
    } else if (depth == 0) {
      return "...";
    }
    StringBuilder text = new StringBuilder();
    for (int c = 0, next = 0; c < pattern.length(); c++) {
      switch (pattern.charAt(c)) {
        case '$' -> text.append(operands.get(next++).text(depth - 1));
        case '?' -> text.append(operands.get(next++).bracketed(depth - 1));
        case '&' ->
            text.append(
                operands.stream()
                    .limit(DEEPEST_SHOWN)
                    .map(operand -> operand.text(depth - 1))
                    .collect(
                        Collectors.joining(
                            ", ", "", operands.size() > DEEPEST_SHOWN ? ", ..." : "")));
        default -> text.append(pattern.charAt(c));
      }
    }
    return text.toString();
  }

  private String bracketed(int depth) {
    return pattern.startsWith("$ ") && !operands.isEmpty() ? "(" + text(depth) + ")" : text(depth);
  }
}
