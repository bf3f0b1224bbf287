package org.dcadmm.benchmarks;

import java.util.Optional;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Rows;
import org.ojalgo.optimisation.Expression;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.ModelEntity;
import org.ojalgo.optimisation.Optimisation;

/** ojAlgo on a whole QP, at its defaults. */
final class OjAlgo {
  private final ExpressionsBasedModel model = new ExpressionsBasedModel();

  OjAlgo(Program program) {
    double[] linear = program.cost().linear();
    for (int j = 0; j < linear.length; j++) {
      limit(model.addVariable().weight(linear[j]), program.lower(j), program.upper(j));
    }
    Matrix p = program.cost().matrix();
    Expression curvature = model.addExpression().weight(0.5);
    for (int r = 0; r < p.rows(); r++) {
      for (int k = p.rowStart(r); k < p.rowStart(r + 1); k++) {
        curvature.set(r, p.column(r, k), p.values()[k]);
      }
    }
    program.rows().forEach(this::add);
  }

  private void add(Rows rows) {
    Matrix a = rows.matrix();
    for (int r = 0; r < a.rows(); r++) {
      Expression row = model.addExpression();
      for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
        row.set(a.column(r, k), a.values()[k]);
      }
      limit(row, rows.lower(r), rows.upper(r));
    }
  }

  private static void limit(ModelEntity<?> entity, double lower, double upper) {
    if (Double.isFinite(lower)) {
      entity.lower(lower);
    }
    if (Double.isFinite(upper)) {
      entity.upper(upper);
    }
  }

  /** Returns the point, if ojAlgo calls it optimal. */
  Optional<double[]> solve() {
    Optimisation.Result result = model.minimise();
    return result.getState().isOptimal() ? Optional.of(result.toRawCopy1D()) : Optional.empty();
  }
}
