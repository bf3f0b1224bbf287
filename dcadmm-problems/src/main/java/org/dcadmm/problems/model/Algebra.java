package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;

/** The affine operations, with their rules on lengths. */
final class Algebra {
  /** The longest running sum that is written out. Its coefficients grow with the square. */
  private static final int LONGEST_EXPANDED = 64;

  private static final String ROWS = "[&]";

  private Algebra() {}

  /** Returns Σ signs[k]·terms[k], where the first sign is 1. */
  static Expression add(List<Expression> terms, double... signs) {
    StringBuilder pattern = new StringBuilder("$");
    Arrays.stream(signs).skip(1).forEach(sign -> pattern.append(sign > 0 ? " + $" : " - ?"));
    return new Expression(
        pattern.toString(),
        terms,
        (given, evaluation) -> {
          Affine first = given.get(0);
          if (given.stream()
              .anyMatch(
                  term ->
                      term.width != first.width
                          || (term.isMatrix() && term.length() != first.length()))) {
            throw new InvalidInputException(
                "A matrix can be added only to a matrix of the same size. Multiply it by a vector first, as in A @ x.");
          }
          int length = commonLength(given);
          Affine.Builder rows = new Affine.Builder();
          for (int r = 0; r < length; r++) {
            for (int k = 0; k < signs.length; k++) {
              rows.add(given.get(k), given.get(k).fitted(r), signs[k]);
            }
            rows.endRow();
          }
          return rows.build(first.width);
        });
  }

  static Affine multiply(List<Affine> given, Evaluation evaluation) {
    boolean leftIsFactor = given.get(0).isConstant() && !given.get(0).isMatrix();
    Affine factor = given.get(leftIsFactor ? 0 : 1);
    Affine other = given.get(leftIsFactor ? 1 : 0);
    if (factor.isMatrix() || (other.isMatrix() && !(factor.isConstant() && factor.length() == 1))) {
      throw new InvalidInputException(
          "'*' multiplies a matrix only by a number. Write A @ x for its product with a vector, and w * (A @ x) to weigh the entries of that.");
    } else if (!factor.isConstant()) {
      throw productOfVariables();
    }
    return other.scaled(commonLength(given), r -> factor.offset[factor.fitted(r)]);
  }

  static Affine divide(List<Affine> given, Evaluation evaluation) {
    Affine divisor = vector(given.get(1));
    if (!divisor.isConstant()) {
      throw new InvalidInputException(
          "The divisor depends on variables. Divide by data only; for 1/x with x > 0, write power(x, -1).");
    } else if (evaluation.result == null && Arrays.stream(divisor.offset).anyMatch(d -> d == 0)) {
      throw new InvalidInputException("This divides by zero. Correct the divisor.");
    }
    Affine dividend = given.get(0);
    if (dividend.isConstant() && !dividend.isMatrix()) {
      double[] quotients = new double[commonLength(given)];
      Arrays.setAll(
          quotients, r -> dividend.offset[dividend.fitted(r)] / divisor.offset[divisor.fitted(r)]);
      return Affine.constant(quotients);
    }
    Affine reciprocal = Affine.constant(Arrays.stream(divisor.offset).map(d -> 1 / d).toArray());
    return multiply(List.of(reciprocal, dividend), evaluation);
  }

  static Affine dot(List<Affine> given, Evaluation evaluation) {
    Affine left = given.get(0);
    Affine right = given.get(1);
    int inner = left.isMatrix() ? left.width : left.length();
    if (inner != right.length()) {
      throw new InvalidInputException(
          "The left side of '@' has "
              + (left.isMatrix()
                  ? inner + (inner == 1 ? " column" : " columns")
                  : Refusal.entries(inner))
              + " but the right side has "
              + (right.isMatrix()
                  ? right.length() + (right.length() == 1 ? " row" : " rows")
                  : Refusal.entries(right.length()))
              + ". Give them the same number"
              + (inner == 1 || right.length() == 1
                  ? ", or multiply by one number with '*'."
                  : "."));
    } else if (left.isMatrix()) {
      return left.product(right);
    } else if (right.isMatrix()) {
      return right.transposed().product(left);
    }
    return multiply(given, evaluation).sum();
  }

  static Affine diff(List<Affine> given, Evaluation evaluation) {
    Affine x = vector(given.get(0));
    if (x.length() < 2) {
      throw new InvalidInputException("One entry has no differences. Give 'diff' at least two.");
    }
    Affine.Builder rows = new Affine.Builder();
    for (int r = 1; r < x.length(); r++) {
      rows.add(x, r - 1, -1).add(x, r, 1).endRow();
    }
    return rows.build();
  }

  static Affine cumsum(List<Affine> given, Evaluation evaluation) {
    Affine x = vector(given.get(0));
    if (x.isConstant()) {
      double[] sums = x.offset.clone();
      for (int r = 1; r < sums.length; r++) {
        sums[r] += sums[r - 1];
      }
      return Affine.constant(sums);
    } else if (x.length() > LONGEST_EXPANDED && Evaluation.isAffine(x)) {
      return evaluation.draft().runningSum(x);
    }
    Affine.requireRoom(Arrays.stream(x.starts).asLongStream().sum(), x.stored());
    Affine.Builder rows = new Affine.Builder();
    Affine sum = Affine.constant(0);
    for (int r = 0; r < x.length(); r++) {
      sum = sum.plus(1, x.rows(r));
      rows.add(sum, 0, 1).endRow();
    }
    return rows.build();
  }

  /** Returns the entries of a vector, or the rows of a matrix, at positions counted from 1. */
  static Expression select(Expression whole, Expression positions) {
    return new Expression(
        "?[$]",
        List.of(whole, positions),
        (given, evaluation) -> {
          Affine from = given.get(0);
          int[] rows = positions(numbers(given.get(1), "A position"), from.length());
          Affine.requireRoom(
              Arrays.stream(rows).mapToLong(from::size).sum(), from.stored() + rows.length);
          return from.rows(rows);
        });
  }

  /** Returns the whole numbers from one to another, inclusive. */
  static Expression range(Expression first, Expression last) {
    return new Expression(
        "$..$",
        List.of(first, last),
        (given, evaluation) -> {
          double from = number(given.get(0), "The start of a range");
          double to = number(given.get(1), "The end of a range");
          if (from != Math.rint(from) || to != Math.rint(to)) {
            throw new InvalidInputException(
                "A range runs between whole numbers. Correct its ends.");
          } else if (!(to - from < evaluation.longestRange())) {
            throw new InvalidInputException(
                "The range is longer than all of the model's vectors together. Correct its ends.");
          } else if (from > to) {
            throw new InvalidInputException(
                "The range runs backwards, or is empty. Put the earlier position first.");
          }
          return Affine.constant(
              IntStream.rangeClosed(0, (int) (to - from)).mapToDouble(k -> from + k).toArray());
        });
  }

  /** Returns a matrix that is written out row by row. */
  static Expression matrix(List<Expression> rows) {
    return new Expression(
        ROWS,
        rows,
        (given, evaluation) -> {
          return Affine.of(
              Matrix.of(given.stream().map(row -> numbers(row, "A row")).toArray(double[][]::new)));
        });
  }

  /** Lets the rows of a written matrix differ in length, as groups of positions do. */
  static Expression asGroups(Expression matrix) {
    if (!matrix.hasPattern(ROWS)) {
      return matrix;
    }
    return new Expression(
        ROWS,
        matrix.operands(),
        (given, evaluation) -> {
          Affine.Builder groups = new Affine.Builder();
          for (Affine group : given) {
            int[] members = positions(numbers(group, "A group"), Model.MOST_VARIABLES);
            IntStream.range(0, members.length).forEach(k -> groups.add(k, members[k] + 1));
            groups.endRow();
          }
          return groups.build(given.stream().mapToInt(Affine::length).max().orElseThrow());
        });
  }

  /** Turns positions that are counted from 1 into indices. */
  static int[] positions(double[] given, int length) {
    for (double position : given) {
      if (position != Math.rint(position) || position < 1 || position > length) {
        throw new InvalidInputException(
            "There is no position "
                + Functions.text(position)
                + ". Positions count from 1, and the last here is "
                + length
                + ".");
      }
    }
    return Arrays.stream(given).mapToInt(position -> (int) position - 1).toArray();
  }

  /** Returns the length of the longest, to which those of length 1 are repeated. */
  static int commonLength(List<Affine> sides) {
    int length = 1;
    for (Affine side : sides) {
      if (length != 1 && side.length() != 1 && side.length() != length) {
        throw new InvalidInputException(
            "One side has "
                + length
                + " entries but the other has "
                + side.length()
                + ". Give them the same length, or make one a single number.");
      }
      length = Math.max(length, side.length());
    }
    for (Affine side : sides) {
      Affine.requireRoom(
          side.length() == 1 ? (long) length * side.size(0) : 0, side.stored() + length);
    }
    return length;
  }

  static Affine vector(Affine value) {
    if (value.isMatrix()) {
      throw new InvalidInputException(
          "A "
              + value.length()
              + " x "
              + value.width
              + " matrix stands where a vector is needed. Multiply it by one, as in A @ x, or give the data as a flat list.");
    }
    return value;
  }

  static double[] numbers(Affine value, String what) {
    if (!vector(value).isConstant()) {
      throw new InvalidInputException(what + " depends on variables. Give numbers or data.");
    }
    return value.offset;
  }

  static double number(Affine value, String what) {
    if (numbers(value, what).length != 1) {
      throw new InvalidInputException(
          what + " has " + value.length() + " entries. Give one number.");
    }
    return value.offset[0];
  }

  private static InvalidInputException productOfVariables() {
    return new InvalidInputException(
        "Both factors depend on variables, so the product is not known to be convex. Make one of them data, or use square, sum_squares or quad_form.");
  }
}
