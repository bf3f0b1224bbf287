package org.dcadmm.core.internal.conic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicForm;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.ImageSet;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Subgradient;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.model.Term;

/** Maps an iterate of a conic program back to the user's problem. */
final class UserSolution {
  private final StandardForm form;
  private final ConicProgram program;
  private final Subproblem problem;
  private final Point point;

  /** One multiplier for each variable's bounds and each row, in the program's units. */
  private final double[] multipliers;

  /** What each source's constraints add to the Lagrangian's gradient, in the program's units. */
  private final Map<Integer, double[]> normals = new TreeMap<>();

  UserSolution(StandardForm form, Point point) {
    this.form = form;
    this.point = point;
    program = form.program;
    problem = program.problem;
    multipliers = form.multipliers(point);
  }

  PrimalDual build() {
    PrimalDual solution = PrimalDual.at(problem, program.toUser(point.x));
    Arrays.setAll(solution.rows(), this::rowMultiplier);
    Arrays.setAll(solution.couplings(), r -> point.couplings[r] / program.couplingUnits[r]);
    IntStream.range(0, point.y.length).forEach(e -> addNormal(form.equalities[e], point.y[e]));
    IntStream.range(0, form.sides.length)
        .forEach(i -> addNormal(form.sides[i], form.signs[i] * point.z[i]));
    for (int k = 0; k < form.cones.size(); k++) {
      StandardForm.ConeRows one = form.cones.get(k);
      if (hasNormal(program.coneSources.get(k))) {
        one.addTranspose(1, one.slice().of(point.z), normal(program.coneSources.get(k)));
      }
    }
    int sets = problem.constraints().size();
    IntStream.range(0, sets)
        .forEach(
            c ->
                solution.sets()[c] =
                    problem.constraints().get(c).set() instanceof ImageSet image
                        ? imageNormal(image, c)
                        : userNormal(c));
    for (int t = 0; t < problem.terms().size(); t++) {
      Term term = problem.terms().get(t);
      Capabilities.Form taken = Capabilities.formOf(term.objective());
      if (taken == Capabilities.Form.CONIC) {
        solution.terms().put(t, new Subgradient(Subgradient.Form.CONIC, formSolution(sets + t)));
      } else if (taken == Capabilities.Form.SMOOTH && term.objective().domain().isPresent()) {
        solution
            .terms()
            .put(
                t,
                new Subgradient(
                    Subgradient.Form.DOMAIN, term.selection().gather(userNormal(sets + t))));
      }
    }
    return solution;
  }

  private double rowMultiplier(int row) {
    return multipliers[program.size + row] / program.rowUnits[row];
  }

  /** Takes the multiplier of one end of a variable or, counting on from those, of a row. */
  private void addNormal(int constraint, double multiplier) {
    int source = (multiplier > 0 ? program.upperSource : program.lowerSource)[constraint];
    if (hasNormal(source) && constraint < program.size) {
      normal(source)[constraint] += multiplier;
    } else if (hasNormal(source)) {
      program.rows.addRow(constraint - program.size, multiplier, normal(source));
    }
  }

  private boolean hasNormal(int source) {
    return source != ConicProgram.NO_SOURCE
        && !(source < problem.constraints().size() && problem.constraints().get(source).isImage());
  }

  /** Returns what the form's multipliers add to the Lagrangian's gradient in the image. */
  private double[] imageNormal(ImageSet image, int source) {
    double[] solution = formSolution(source);
    if (!program.forms.containsKey(source)) {
      return new double[image.set.dimension()];
    }
    ConicForm inImage = image.formInImage();
    double[] normal = new double[inImage.columns()];
    int next = normal.length - image.set.dimension();
    for (ConicForm.Linear block : inImage.rows()) {
      block
          .matrix()
          .addTransposeTimes(
              Arrays.copyOfRange(solution, next, next + block.matrix().rows()), normal);
      next += block.matrix().rows();
    }
    for (ConeConstraint cone : ConeConstraint.of(inImage)) {
      cone.matrix()
          .addTransposeTimes(
              Vectors.times(-1, Arrays.copyOfRange(solution, next, next + cone.offset().length)),
              normal);
      next += cone.offset().length;
    }
    return Arrays.copyOf(normal, image.set.dimension());
  }

  private double[] normal(int source) {
    return normals.computeIfAbsent(source, unused -> new double[program.size]);
  }

  private double[] userNormal(int source) {
    double[] normal = normal(source);
    return Vectors.of(problem.dimension(), j -> normal[j] / program.units[j]);
  }

  /** Returns the auxiliary variables and the multipliers of a form, if this agent holds it. */
  private double[] formSolution(int source) {
    ConicProgram.FormLayout layout = program.forms.get(source);
    if (layout == null) {
      return new double[0];
    }
    int first = layout.firstAuxiliary();
    int[] rows = layout.rows();
    List<double[]> parts = new ArrayList<>();
    parts.add(Vectors.of(layout.auxiliaries(), k -> point.x[first + k] * program.units[first + k]));
    parts.add(Vectors.of(rows.length, r -> rows[r] < 0 ? 0 : rowMultiplier(rows[r])));
    for (int k = layout.firstCone(); k < layout.endOfCones(); k++) {
      parts.add(Vectors.times(1 / program.coneUnits.get(k), form.cones.get(k).slice().of(point.z)));
    }
    return Vectors.joined(parts.toArray(double[][]::new));
  }
}
