package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;

/** {x : lower ≤ x ≤ upper}. */
final class Box implements ConstraintSet, ConstraintSet.Bounds {
  private final double[] lower;
  private final double[] upper;

  Box(double[] lower, double[] upper) {
    if (Require.dimension(lower.length) != upper.length) {
      throw new InvalidInputException(
          "'lower' has "
              + lower.length
              + " entries but 'upper' has "
              + upper.length
              + ". Give each one entry for each variable.");
    }
    this.lower = lower.clone();
    this.upper = upper.clone();
    for (int j = 0; j < lower.length; j++) {
      if (Double.isNaN(lower[j]) || lower[j] == Double.POSITIVE_INFINITY) {
        throw Require.badEntry(
            "lower", lower, j, "Give a finite number, or minus infinity for no bound.");
      }
      if (Double.isNaN(upper[j]) || upper[j] == Double.NEGATIVE_INFINITY) {
        throw Require.badEntry(
            "upper", upper, j, "Give a finite number, or infinity for no bound.");
      }
      if (lower[j] > upper[j]) {
        throw Require.badEntry(
            "lower",
            lower,
            j,
            "That is above 'upper', " + upper[j] + ", so the box is empty. Correct one of them.");
      }
    }
  }

  @Override
  public int dimension() {
    return lower.length;
  }

  @Override
  public void project(double[] v, double[] result) {
    for (int j = 0; j < lower.length; j++) {
      result[j] = Math.max(lower[j], Math.min(upper[j], v[j]));
    }
  }

  @Override
  public OptionalDouble diameter() {
    double[] widths = new double[lower.length];
    Arrays.setAll(widths, j -> upper[j] - lower[j]);
    return OptionalDouble.of(Norms.of(widths));
  }

  @Override
  public Optional<Bounds> bounds() {
    return Optional.of(this);
  }

  @Override
  public double lower(int variable) {
    return lower[variable];
  }

  @Override
  public double upper(int variable) {
    return upper[variable];
  }
}
