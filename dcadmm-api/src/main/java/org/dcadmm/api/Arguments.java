package org.dcadmm.api;

import java.util.Arrays;
import java.util.Map;

/** The values given for a {@link Provider}'s parameters. A getter that fails says why. */
public final class Arguments {
  private final int dimension;
  private final Map<String, Object> values;

  private Arguments(int dimension, Map<String, Object> values) {
    this.dimension = dimension;
    this.values = values;
  }

  /** Wraps values whose types are those of {@link Parameter.Kind}. */
  public static Arguments of(int dimension, Map<String, ?> values) {
    return new Arguments(dimension, Map.copyOf(values));
  }

  /** Returns the problem's number of variables; 0 for a strategy, a schedule or a method. */
  public int dimension() {
    return dimension;
  }

  /** Returns whether a value was given. */
  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** Returns a number. */
  public double number(String name) {
    return get(name, Number.class, "a number").doubleValue();
  }

  /** Returns a number, or {@code otherwise} if none was given. */
  public double number(String name, double otherwise) {
    return has(name) ? number(name) : otherwise;
  }

  /** Returns a vector of the given length. A single number stands for a constant vector. */
  public double[] vector(String name, int length) {
    if (values.get(name) instanceof Number constant) {
      return filled(length, constant.doubleValue());
    }
    double[] vector = get(name, double[].class, "a list of numbers");
    if (vector.length != length) {
      throw new InvalidInputException(
          "'"
              + name
              + "' has "
              + vector.length
              + " entries but needs "
              + length
              + ". Give that many, or one number for all.");
    }
    return vector.clone();
  }

  /** Returns a vector of the given length, filled with {@code otherwise} if none was given. */
  public double[] vector(String name, int length, double otherwise) {
    return has(name) ? vector(name, length) : filled(length, otherwise);
  }

  /** Returns a matrix with one column for each variable. */
  public Matrix matrix(String name) {
    Matrix matrix = get(name, Matrix.class, "a matrix");
    if (matrix.columns() != dimension) {
      throw new InvalidInputException(
          "'"
              + name
              + "' has "
              + matrix.columns()
              + " columns but the problem has "
              + dimension
              + " variables. Give it one column for each variable.");
    }
    return matrix;
  }

  /** Returns groups of variables, each variable counted from 0. */
  public int[][] groups(String name) {
    int[][] groups = get(name, int[][].class, "a list of lists of variables");
    return Arrays.stream(groups).map(int[]::clone).toArray(int[][]::new);
  }

  /** Returns text. */
  public String text(String name) {
    return get(name, String.class, "text");
  }

  private <T> T get(String name, Class<T> type, String wanted) {
    Object value = values.get(name);
    if (!type.isInstance(value)) {
      String fault = value == null ? "is missing" : "has the wrong form";
      throw new InvalidInputException("'" + name + "' " + fault + ". Give " + wanted + ".");
    }
    return type.cast(value);
  }

  private static double[] filled(int length, double value) {
    double[] vector = new double[length];
    Arrays.fill(vector, value);
    return vector;
  }
}
