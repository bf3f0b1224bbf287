package org.dcadmm.problems;

import java.util.Arrays;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;

/** The parts that the conic forms of objectives and sets share. */
final class ConicForms {
  private ConicForms() {}

  /** Returns the form with the cost qᵀv. */
  static ConicForm linear(double[] q) {
    return ConicForm.of(q.length)
        .minimising(new QuadraticForm(Matrix.builder(q.length, q.length).build(), q, 0));
  }

  /** Returns the set that holds one point. An inequality would leave it no interior. */
  static ConicForm point(double[] x) {
    return ConicForm.of(x.length).subjectTo(Matrix.identity(x.length), x, x);
  }

  /** Adds that no variable from {@code first} on is negative. */
  static ConicForm nonNegativeFrom(int first, ConicForm form) {
    Matrix.Builder bounds = Matrix.builder(form.columns() - first, form.columns());
    for (int j = first; j < form.columns(); j++) {
      bounds.add(j - first, j, 1);
    }
    return nonNegative(bounds.build(), form);
  }

  /** Adds Av ≥ 0. */
  static ConicForm nonNegative(Matrix a, ConicForm form) {
    double[] upper = new double[a.rows()];
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return form.subjectTo(a, new double[a.rows()], upper);
  }

  /**
   * Adds a_rᵀx − b_r = Σ signs[k]·u_k for each chosen row r. The auxiliary variables follow x, in a
   * block for each sign with a variable for each chosen row.
   */
  static ConicForm splitResiduals(
      ConicForm form, Matrix a, double[] b, int[] chosen, double... signs) {
    Matrix.Builder rows = Matrix.builder(chosen.length, form.columns());
    for (int i = 0; i < chosen.length; i++) {
      copyRow(a, chosen[i], rows, i);
      for (int k = 0; k < signs.length; k++) {
        rows.add(i, a.columns() + k * chosen.length + i, -signs[k]);
      }
    }
    double[] sides = Arrays.stream(chosen).mapToDouble(r -> b[r]).toArray();
    return form.subjectTo(rows.build(), sides, sides);
  }

  static void copyRow(Matrix source, int from, Matrix.Builder target, int to) {
    for (int k = source.rowStart(from); k < source.rowStart(from + 1); k++) {
      target.add(to, source.column(from, k), source.values()[k]);
    }
  }
}
