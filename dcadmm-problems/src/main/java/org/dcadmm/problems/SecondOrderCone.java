package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.readers.Provided;

/** {(u, t) : ‖u‖ ≤ t}, where t is the last variable. */
final class SecondOrderCone implements ConstraintSet, Provided {
  private final int last;

  SecondOrderCone(int dimension) {
    last = Require.dimension(dimension) - 1;
  }

  @Override
  public int dimension() {
    return last + 1;
  }

  @Override
  public void project(double[] v, double[] result) {
    double norm = Norms.of(v, last);
    if (norm <= v[last]) {
      System.arraycopy(v, 0, result, 0, last + 1);
    } else if (norm <= -v[last]) {
      Arrays.fill(result, 0, last + 1, 0);
    } else {
      double height = 0.5 * norm + 0.5 * v[last];
      for (int j = 0; j < last; j++) {
        result[j] = height * (v[j] / norm);
      }
      result[last] = height;
    }
  }

  @Override
  public Optional<Map.Entry<String, Map<String, ?>>> recipe() {
    return Optional.of(Map.entry("second-order-cone", Map.of()));
  }

  @Override
  public OptionalDouble diameter() {
    return OptionalDouble.of(Double.POSITIVE_INFINITY);
  }

  @Override
  public Optional<ConicForm> conicForm() {
    Matrix.Builder cone = Matrix.builder(last + 1, last + 1).add(0, last, 1);
    for (int j = 0; j < last; j++) {
      cone.add(j + 1, j, 1);
    }
    return Optional.of(
        ConicForms.withShortCones(
            ConicForm.of(last + 1).inCone(cone.build(), new double[last + 1])));
  }
}
