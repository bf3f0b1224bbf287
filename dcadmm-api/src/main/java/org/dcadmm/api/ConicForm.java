package org.dcadmm.api;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A function or a set in the form that an interior-point method takes. With v = (x, u), where u
 * holds auxiliary variables, it stands for
 *
 * <pre>
 * f(x) = min over u of  ½vᵀPv + qᵀv + r
 *        subject to     lower ≤ Av ≤ upper, for each block of rows
 *                       Cv + d in a cone, for each {@link ConicConstraint}
 * </pre>
 *
 * <p>A set has no cost. Immutable: each method returns a new form.
 */
public final class ConicForm {
  private final int columns;
  private final @Nullable QuadraticForm cost;
  private final List<Linear> rows;
  private final List<ConicConstraint> cones;

  private ConicForm(
      int columns, @Nullable QuadraticForm cost, List<Linear> rows, List<ConicConstraint> cones) {
    this.columns = columns;
    this.cost = cost;
    this.rows = rows;
    this.cones = cones;
  }

  /**
   * Returns a form with no cost or constraint, in so many variables, the auxiliary ones included.
   */
  public static ConicForm of(int columns) {
    return new ConicForm(columns, null, List.of(), List.of());
  }

  /** Sets the cost, which must be convex. */
  public ConicForm minimising(QuadraticForm form) {
    require(form.matrix(), form.matrix().rows());
    return new ConicForm(columns, form, rows, cones);
  }

  /** Adds lower ≤ Av ≤ upper. An end may be infinite, and a row with one entry is a bound. */
  public ConicForm subjectTo(Matrix a, double[] lower, double[] upper) {
    require(a, lower.length);
    require(a, upper.length);
    return new ConicForm(
        columns, cost, appended(rows, new Linear(a, lower.clone(), upper.clone())), cones);
  }

  /** Adds that Cv + d is in the second-order cone. */
  public ConicForm inCone(Matrix c, double[] d) {
    require(c, Math.max(1, d.length));
    return subjectTo(ConicConstraint.secondOrder(c, d));
  }

  /** Adds some cones of any kind. */
  public ConicForm subjectTo(ConicConstraint... more) {
    Stream.of(more).forEach(one -> require(one.matrix(), one.offset().length));
    return new ConicForm(
        columns, cost, rows, Stream.concat(cones.stream(), Stream.of(more)).toList());
  }

  /** Returns the length of v. */
  public int columns() {
    return columns;
  }

  /** Returns the cost, if there is one. */
  public Optional<QuadraticForm> cost() {
    return Optional.ofNullable(cost);
  }

  /** Returns the blocks of rows. */
  public List<Linear> rows() {
    return rows;
  }

  /** Returns the cones of all kinds. */
  public List<ConicConstraint> conicConstraints() {
    return cones;
  }

  /** Returns the second-order cones alone. */
  public List<Cone> cones() {
    return cones.stream()
        .filter(one -> one.kind() == ConicConstraint.Kind.SECOND_ORDER)
        .map(one -> new Cone(one.matrix(), one.offset()))
        .toList();
  }

  private void require(Matrix a, int length) {
    if (a.columns() != columns || a.rows() != length) {
      throw new InvalidInputException(
          "A matrix of a conic form is "
              + a.rows()
              + " x "
              + a.columns()
              + " but should be "
              + length
              + " x "
              + columns
              + ". Give it a column for each variable, auxiliary ones included, and a row for each entry of its vectors.");
    }
  }

  private static <T> List<T> appended(List<T> list, T last) {
    return Stream.concat(list.stream(), Stream.of(last)).toList();
  }

  /** The constraints lower ≤ Av ≤ upper. Nobody may change the arrays. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Linear(Matrix matrix, double[] lower, double[] upper) {}

  /** The constraint that Cv + d is in the second-order cone. Nobody may change the array. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  public record Cone(Matrix matrix, double[] offset) {}
}
