package org.dcadmm.core;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;

/** A problem's rows and couplings, with a column for each entry of x. */
final class WholeRows {
  private WholeRows() {}

  static List<Rows> of(Problem problem) {
    List<Rows> all = new ArrayList<>();
    List<Agent> agents = problem.agents();
    for (int i = 0; i < agents.size(); i++) {
      int[] variables = problem.variablesOf(i);
      boolean whole = variables.length == problem.dimension() && agents.get(i).uses().isEmpty();
      for (Rows own : agents.get(i).rows()) {
        Matrix.Builder wide = Matrix.builder(own.size(), problem.dimension());
        all.add(
            whole ? own : rows(add(own.matrix(), variables, wide).build(), own::lower, own::upper));
      }
    }
    for (Coupling coupling : problem.couplings()) {
      Matrix.Builder sum = Matrix.builder(coupling.size(), problem.dimension());
      for (int i = 0; i < agents.size(); i++) {
        Matrix part = agents.get(i).contributions().get(coupling.name());
        if (part != null) {
          add(part, problem.variablesOf(i), sum);
        }
      }
      all.add(rows(sum.build(), coupling::lower, coupling::upper));
    }
    return all;
  }

  private static Matrix.Builder add(Matrix part, int[] variables, Matrix.Builder whole) {
    double[] values = part.values();
    for (int r = 0; r < part.rows(); r++) {
      for (int entry = part.rowStart(r); entry < part.rowStart(r + 1); entry++) {
        whole.add(r, variables[part.column(r, entry)], values[entry]);
      }
    }
    return whole;
  }

  private static Rows rows(Matrix matrix, IntToDoubleFunction lower, IntToDoubleFunction upper) {
    return Rows.between(
        matrix,
        IntStream.range(0, matrix.rows()).mapToDouble(lower).toArray(),
        IntStream.range(0, matrix.rows()).mapToDouble(upper).toArray());
  }
}
