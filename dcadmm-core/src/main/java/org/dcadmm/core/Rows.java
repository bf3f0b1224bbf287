package org.dcadmm.core;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;

/** Linear constraints lower ≤ Ax ≤ upper. A row whose two ends are equal is an equality. */
public final class Rows {
  private final Matrix matrix;
  private final double[] lower;
  private final double[] upper;
  private final List<String> names;

  private Rows(Matrix matrix, double[] lower, double[] upper, List<String> names) {
    this.matrix = matrix;
    this.lower = lower;
    this.upper = upper;
    this.names = names;
  }

  /** Returns Ax = b. */
  public static Rows equal(Matrix a, double... b) {
    return between(a, b, b).numbered("equality");
  }

  /** Returns Ax ≤ b. */
  public static Rows atMost(Matrix a, double... b) {
    return between(a, filled(b.length, Double.NEGATIVE_INFINITY), b).numbered("inequality");
  }

  /** Returns Ax ≥ b. */
  public static Rows atLeast(Matrix a, double... b) {
    return between(a, b, filled(b.length, Double.POSITIVE_INFINITY)).numbered("inequality");
  }

  /** Returns lower ≤ Ax ≤ upper. An end that does not bind may be infinite. */
  public static Rows between(Matrix a, double[] lower, double[] upper) {
    if (lower.length != a.rows() || upper.length != a.rows()) {
      throw new InvalidInputException(
          "The matrix has "
              + a.rows()
              + " rows but its right-hand side has "
              + (lower.length != a.rows() ? lower.length : upper.length)
              + " entries. Give one entry for each row.");
    }
    for (int r = 0; r < lower.length; r++) {
      boolean unreachable =
          lower[r] == Double.POSITIVE_INFINITY || upper[r] == Double.NEGATIVE_INFINITY;
      if (!(lower[r] <= upper[r]) || unreachable) {
        throw new InvalidInputException(
            "Row "
                + (r + 1)
                + " must lie between "
                + lower[r]
                + " and "
                + upper[r]
                + ", which no finite number does. Correct its right-hand side.");
      }
    }
    return new Rows(a, lower.clone(), upper.clone(), List.of()).numbered("row");
  }

  /** Returns the same rows under names that certificates and results will use. */
  public Rows named(List<String> names) {
    if (names.size() != size()) {
      throw new InvalidInputException(
          names.size() + " names were given for " + size() + " rows. Give one for each.");
    }
    return new Rows(matrix, lower, upper, List.copyOf(names));
  }

  /** Returns the number of rows. */
  public int size() {
    return lower.length;
  }

  /** Returns A. */
  public Matrix matrix() {
    return matrix;
  }

  /** Returns a row's least value. */
  public double lower(int row) {
    return lower[row];
  }

  /** Returns a row's greatest value. */
  public double upper(int row) {
    return upper[row];
  }

  /** Returns a row's name. */
  public String name(int row) {
    return names.get(row);
  }

  private Rows numbered(String kind) {
    return named(IntStream.rangeClosed(1, size()).mapToObj(r -> kind + " " + r).toList());
  }

  static double[] filled(int length, double value) {
    double[] vector = new double[length];
    Arrays.fill(vector, value);
    return vector;
  }
}
