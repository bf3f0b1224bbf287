package org.dcadmm.problems;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;

/** The parts that the conic forms of objectives and sets share. */
final class ConicForms {
  private static final int LONGEST_CONE = 256;
  private static final int GROUP = 32;

  private ConicForms() {}

  /** Returns the form with the cost qᵀv. */
  static ConicForm linear(double[] q) {
    return ConicForm.of(q.length)
        .minimising(new QuadraticForm(Matrix.builder(q.length, q.length).build(), q, 0));
  }

  /**
   * Returns the same form, in which each long second-order cone bounds the norms of some groups of
   * its entries. A cone makes a dense block of its variables, whose factor takes their cube.
   */
  static ConicForm withShortCones(ConicForm form) {
    Predicate<ConicConstraint> isLong =
        cone ->
            cone.kind() == ConicConstraint.Kind.SECOND_ORDER && cone.offset().length > LONGEST_CONE;
    int columns =
        form.columns()
            + form.conicConstraints().stream().filter(isLong).mapToInt(ConicForms::groups).sum();
    if (columns == form.columns()) {
      return form;
    }
    ConicForm split = ConicForm.of(columns);
    if (form.cost().isPresent()) {
      QuadraticForm cost = form.cost().get();
      split =
          split.minimising(
              new QuadraticForm(
                  widened(cost.matrix(), columns, columns),
                  Arrays.copyOf(cost.linear(), columns),
                  cost.constant()));
    }
    for (ConicForm.Linear block : form.rows()) {
      split =
          split.subjectTo(
              widened(block.matrix(), block.lower().length, columns), block.lower(), block.upper());
    }
    List<ConicConstraint> cones = new ArrayList<>();
    int next = form.columns();
    for (ConicConstraint cone : form.conicConstraints()) {
      double[] d = cone.offset();
      if (!isLong.test(cone)) {
        cones.add(cone.with(widened(cone.matrix(), d.length, columns), d));
        continue;
      }
      Matrix.Builder top = Matrix.builder(1 + groups(cone), columns);
      copyRow(cone.matrix(), 0, top, 0);
      for (int g = 0; g < groups(cone); g++, next++) {
        int before = g * GROUP;
        double[] offset = Arrays.copyOfRange(d, before, Math.min(d.length, before + GROUP + 1));
        offset[0] = 0;
        Matrix.Builder group = Matrix.builder(offset.length, columns).add(0, next, 1);
        IntStream.range(1, offset.length)
            .forEach(r -> copyRow(cone.matrix(), before + r, group, r));
        cones.add(cone.with(group.build(), offset));
        top.add(1 + g, next, 1);
      }
      double[] offset = new double[1 + groups(cone)];
      offset[0] = d[0];
      cones.add(cone.with(top.build(), offset));
    }
    return withShortCones(split.subjectTo(cones.toArray(ConicConstraint[]::new)));
  }

  private static int groups(ConicConstraint cone) {
    return (cone.offset().length + GROUP - 2) / GROUP;
  }

  private static Matrix widened(Matrix a, int rows, int columns) {
    Matrix.Builder wide = Matrix.builder(rows, columns);
    IntStream.range(0, a.rows()).forEach(r -> copyRow(a, r, wide, r));
    return wide.build();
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
