package org.dcadmm.benchmarks;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;

/** A QP as plain data, with a check of an answer that relies on no solver. */
record Program(QuadraticForm cost, List<Rows> rows, Optional<ConstraintSet.Bounds> bounds) {
  private static final double ACCURACY = 1e-4;

  /** Takes a problem with one cost and at most one box, on all of x. */
  static Program of(Problem whole) {
    Agent first = whole.agents().get(0);
    return new Program(
        Stream.concat(whole.sharedObjectives().stream(), first.objectives().stream())
            .findFirst()
            .flatMap(Objective::quadratic)
            .orElseThrow(),
        whole.agents().stream().flatMap(agent -> agent.rows().stream()).toList(),
        Stream.concat(whole.sharedSets().stream(), first.sets().stream())
            .findFirst()
            .flatMap(ConstraintSet::bounds));
  }

  double lower(int variable) {
    return bounds.map(box -> box.lower(variable)).orElse(Double.NEGATIVE_INFINITY);
  }

  double upper(int variable) {
    return bounds.map(box -> box.upper(variable)).orElse(Double.POSITIVE_INFINITY);
  }

  /** Returns whether x is feasible and has the known optimal cost, both to a relative 1e-4. */
  boolean isSolvedBy(double[] x, double optimum) {
    double error = Math.abs(objective(x) - optimum) / Math.max(1, Math.abs(optimum));
    return error <= ACCURACY && violation(x) <= ACCURACY;
  }

  private double objective(double[] x) {
    double[] linear = cost.linear();
    double sum = cost.constant();
    for (int j = 0; j < x.length; j++) {
      sum += x[j] * (linear[j] + cost.matrix().rowTimes(j, x) / 2);
    }
    return sum;
  }

  private double violation(double[] x) {
    double worst = 0;
    for (int j = 0; j < x.length; j++) {
      worst = Math.max(worst, Math.max(lower(j) - x[j], x[j] - upper(j)) / (1 + Math.abs(x[j])));
    }
    for (Rows block : rows) {
      worst = Math.max(worst, violation(block, x));
    }
    return worst;
  }

  private static double violation(Rows rows, double[] x) {
    double worst = 0;
    Matrix a = rows.matrix();
    for (int r = 0; r < a.rows(); r++) {
      double value = 0;
      double size = 1;
      for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
        double term = a.values()[k] * x[a.column(r, k)];
        value += term;
        size += Math.abs(term);
      }
      worst = Math.max(worst, Math.max(rows.lower(r) - value, value - rows.upper(r)) / size);
    }
    return worst;
  }
}
