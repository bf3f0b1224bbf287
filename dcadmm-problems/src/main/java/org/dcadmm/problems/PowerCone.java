package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.readers.Provided;

/** {(x, u) : x ≥ 0, Π xᵢ^αᵢ ≥ ‖u‖}, where x has an entry for each of the exponents α. */
final class PowerCone implements ConstraintSet, Provided {
  private static final double ROUNDING = 1e-9;

  private final int dimension;
  private final double[] alpha;

  PowerCone(int dimension, double[] exponents) {
    double sum = Arrays.stream(exponents).sum();
    if (exponents.length < 2
        || !Arrays.stream(exponents).allMatch(a -> a > 0)
        || !(Math.abs(sum - 1) <= ROUNDING)) {
      throw new InvalidInputException(
          "A power cone's exponents are "
              + Arrays.toString(exponents)
              + ". Give two or more positive ones that add up to 1, or an alpha strictly between 0 and 1.");
    } else if (dimension <= exponents.length) {
      throw new InvalidInputException(
          "There are "
              + dimension
              + " variables. Give power-cone one for each of its "
              + exponents.length
              + " exponents, and at least one more.");
    }
    this.dimension = dimension;
    alpha = Arrays.stream(exponents).map(a -> a / sum).toArray();
  }

  @Override
  public int dimension() {
    return dimension;
  }

  /**
   * If the projection keeps r of ‖u‖, each xᵢ solves a quadratic, and r is where their mean meets
   * it (Hien, 2015). The search is on the odds of r to the rest, so that both keep their digits.
   */
  @Override
  public void project(double[] v, double[] result) {
    int k = alpha.length;
    double norm = Norms.of(Arrays.copyOfRange(v, k, dimension), dimension - k);
    double kept = 1;
    if (!place(v, norm, 0, result) || (norm > 0 && Arrays.stream(v, 0, k).anyMatch(x -> x < 0))) {
      double odds =
          Bisection.firstAt(
              trial -> !place(v, norm * (trial / (1 + trial)), norm / (1 + trial), result),
              0,
              Double.MAX_VALUE);
      kept = odds <= Double.MIN_NORMAL ? 0 : odds / (1 + odds);
      place(v, norm * kept, norm / (1 + odds), result);
    }
    for (int j = k; j < dimension; j++) {
      result[j] = kept * v[j];
    }
  }

  /**
   * Writes the x that goes with keeping r and removing the rest, and returns whether its mean
   * reaches r.
   */
  private boolean place(double[] v, double r, double rest, double[] x) {
    double log = 0;
    for (int i = 0; i < alpha.length; i++) {
      double root = Math.sqrt(alpha[i] * r) * Math.sqrt(rest);
      double larger = Math.abs(v[i]) / 2 + Math.hypot(v[i] / 2, root);
      x[i] = v[i] >= 0 ? larger : root * (root / larger);
      log += alpha[i] * Math.log(x[i] / r);
    }
    return r == 0 || log >= 0;
  }

  @Override
  public Optional<Map.Entry<String, Map<String, ?>>> recipe() {
    return alpha.length == 2
        ? Optional.of(Map.entry("power-cone", Map.of("alpha", alpha[0])))
        : Optional.empty();
  }

  @Override
  public OptionalDouble diameter() {
    return OptionalDouble.of(Double.POSITIVE_INFINITY);
  }

  /** Each cone takes one more entry into a running mean. The last bounds u, or its norm. */
  @Override
  public Optional<ConicForm> conicForm() {
    int k = alpha.length;
    boolean hasNorm = dimension > k + 1;
    int columns = dimension + k - 2 + (hasNorm ? 1 : 0);
    ConicForm form = ConicForm.of(columns);
    double weight = alpha[0];
    for (int i = 1, mean = 0; i < k; weight += alpha[i++]) {
      int next = i < k - 1 || hasNorm ? dimension + i - 1 : k;
      form =
          form.subjectTo(
              ConicConstraint.power(
                  weight / (weight + alpha[i]),
                  Matrix.builder(3, columns).add(0, mean, 1).add(1, i, 1).add(2, next, 1).build(),
                  new double[3]));
      mean = next;
    }
    if (hasNorm) {
      Matrix.Builder cone = Matrix.builder(dimension - k + 1, columns).add(0, columns - 1, 1);
      IntStream.range(k, dimension).forEach(j -> cone.add(j - k + 1, j, 1));
      form = form.inCone(cone.build(), new double[dimension - k + 1]);
    }
    return Optional.of(ConicForms.withShortCones(form));
  }
}
