package org.dcadmm.core.internal.conic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.model.CentredLoss;
import org.dcadmm.core.internal.model.Selection;
import org.dcadmm.core.internal.model.SmoothCost;
import org.dcadmm.core.internal.model.Term;

/** The Hessians of a conic program's terms that are not quadratic. */
public final class CurvedTerms {
  private final ConicProgram program;
  private final List<SmoothCost> costs = new ArrayList<>();

  public CurvedTerms(ConicProgram program) {
    this.program = program;
    for (Term term : program.curved) {
      SmoothCost cost = new SmoothCost(term.selection().size());
      cost.add(new Term(term.objective(), Selection.all(term.selection().size()), 1, 0, false));
      costs.add(cost);
    }
  }

  /**
   * Returns their diagonal at their centres, or else at a point inside their domain, in the user's
   * units.
   */
  double[] diagonal() {
    double[] sum = new double[program.size];
    double[] point = program.problem.inside(new double[program.problem.dimension()]);
    for (int t = 0; t < costs.size(); t++) {
      Selection own = program.curved.get(t).selection();
      Optional<CentredLoss> centred = CentredLoss.of(program.curved.get(t).objective());
      if (centred.isPresent() || Double.isFinite(program.curved.get(t).value(point))) {
        double[] diagonal =
            centred.isPresent()
                ? centred.get().diagonal()
                : costs.get(t).diagonal(own.gather(point));
        own.forEach((k, j) -> sum[j] += diagonal[k]);
      }
    }
    return sum;
  }

  /** Visits the places of their entries, both triangles, with a value that is not zero. */
  public void pattern(Matrices.EntryVisitor visitor) {
    for (Term term : program.curved) {
      if (!Capabilities.isSeparable(term.objective())) {
        term.selection()
            .forEach((k, i) -> term.selection().forEach((l, j) -> visitor.visit(i, j, 1)));
      }
    }
  }

  /** Returns their sum at x, in the program's units. */
  public Matrix hessian(double[] x) {
    Matrix.Builder sum = Matrix.builder(program.size, program.size);
    double[] point = program.toUser(x);
    double[] units = program.units;
    for (int t = 0; t < costs.size(); t++) {
      Selection own = program.curved.get(t).selection();
      if (Capabilities.isSeparable(program.curved.get(t).objective())) {
        double[] diagonal = costs.get(t).diagonal(own.gather(point));
        own.forEach((k, j) -> sum.add(j, j, diagonal[k] * units[j] * units[j]));
      } else {
        double[] dense = costs.get(t).hessian(own.gather(point));
        own.forEach(
            (k, i) ->
                own.forEach(
                    (l, j) -> sum.add(i, j, dense[k * own.size() + l] * units[i] * units[j])));
      }
    }
    return sum.build();
  }
}
