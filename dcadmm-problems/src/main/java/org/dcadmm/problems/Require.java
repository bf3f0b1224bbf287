package org.dcadmm.problems;

import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;

/** The argument checks that objectives and sets share. Arrays are returned as copies. */
final class Require {
  private Require() {}

  static int dimension(int dimension) {
    if (dimension < 1) {
      throw new InvalidInputException("There are " + dimension + " variables. Give at least one.");
    }
    return dimension;
  }

  static double finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new InvalidInputException("'" + name + "' is " + value + ". Give a finite number.");
    }
    return value;
  }

  static double nonNegative(String name, double value) {
    if (finite(name, value) < 0) {
      throw new InvalidInputException("'" + name + "' is " + value + ". Give 0 or more.");
    }
    return value;
  }

  static double positive(String name, double value) {
    if (finite(name, value) <= 0) {
      throw new InvalidInputException("'" + name + "' is " + value + ". Give more than 0.");
    }
    return value;
  }

  static double[] finite(String name, double[] values) {
    for (int j = 0; j < values.length; j++) {
      if (!Double.isFinite(values[j])) {
        throw badEntry(name, values, j, "Every entry must be finite.");
      }
    }
    return values.clone();
  }

  static double[] weights(String name, double[] values) {
    double[] weights = finite(name, values);
    for (int j = 0; j < weights.length; j++) {
      if (weights[j] < 0) {
        throw badEntry(name, weights, j, "A negative weight is not convex: give 0 or more.");
      }
    }
    return weights;
  }

  static double[] oneForEachRow(String name, double[] values, Matrix a) {
    dimension(a.columns());
    if (values.length != a.rows()) {
      throw new InvalidInputException(
          "'"
              + name
              + "' has "
              + values.length
              + " entries but 'A' has "
              + a.rows()
              + " rows. Give one entry for each row.");
    }
    return finite(name, values);
  }

  static double[] labels(double[] y, Matrix a) {
    double[] labels = oneForEachRow("y", y, a);
    for (int r = 0; r < labels.length; r++) {
      if (Math.abs(labels[r]) != 1) {
        throw badEntry("y", labels, r, "Write the labels of the two classes as -1 and 1.");
      }
    }
    return labels;
  }

  static InvalidInputException badEntry(String name, double[] values, int j, String wayOut) {
    return new InvalidInputException(
        "Entry " + (j + 1) + " of '" + name + "' is " + values[j] + ". " + wayOut);
  }
}
