package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.kernel.Kernels;

/** {x : aᵀx ≤ b}. */
final class Halfspace implements ConstraintSet {
  private final double[] a;
  private final double b;
  private final double squaredNorm;

  private Halfspace(double[] a, double b) {
    // Scaling by a power of two is exact, and keeps ‖a‖² in range.
    int exponent = Math.getExponent(Norms.of(a));
    this.a = Arrays.stream(a).map(entry -> Math.scalb(entry, -exponent)).toArray();
    this.b = Math.scalb(b, -exponent);
    squaredNorm = Kernels.dot(this.a, this.a);
  }

  /** Returns the set; as a box, if it limits at most one variable. */
  static ConstraintSet of(double[] normal, double b) {
    double[] a = Require.finite("a", normal);
    Require.finite("b", b);
    int[] used = IntStream.range(0, Require.dimension(a.length)).filter(j -> a[j] != 0).toArray();
    if (used.length > 1) {
      return new Halfspace(a, b);
    }
    if (used.length == 0 && b < 0) {
      throw new InvalidInputException(
          "'a' is zero and 'b' is " + b + ", so the halfspace is empty. Give 'a' a nonzero entry.");
    }
    double[] lower = new double[a.length];
    double[] upper = new double[a.length];
    Arrays.setAll(lower, j -> a[j] < 0 ? b / a[j] : Double.NEGATIVE_INFINITY);
    Arrays.setAll(upper, j -> a[j] > 0 ? b / a[j] : Double.POSITIVE_INFINITY);
    return new Box(lower, upper);
  }

  @Override
  public int dimension() {
    return a.length;
  }

  @Override
  public void project(double[] v, double[] result) {
    System.arraycopy(v, 0, result, 0, a.length);
    double excess = Kernels.dot(a, v) - b;
    if (excess > 0) {
      Kernels.axpy(-excess / squaredNorm, a, result);
      // A long first step misses the boundary by its own rounding error; a second removes that.
      Kernels.axpy(-(Kernels.dot(a, result) - b) / squaredNorm, a, result);
    }
  }

  @Override
  public OptionalDouble diameter() {
    return OptionalDouble.of(Double.POSITIVE_INFINITY);
  }

  @Override
  public Optional<ConicForm> conicForm() {
    Matrix.Builder row = Matrix.builder(1, a.length);
    for (int j = 0; j < a.length; j++) {
      row.add(0, j, a[j]);
    }
    return Optional.of(
        ConicForm.of(a.length)
            .subjectTo(row.build(), new double[] {Double.NEGATIVE_INFINITY}, new double[] {b}));
  }
}
