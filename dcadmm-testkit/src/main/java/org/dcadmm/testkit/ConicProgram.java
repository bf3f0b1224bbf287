package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.Optional;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;

/**
 * A conic form as a problem for the solver. The entries of each cone become variables that follow
 * the form's own, tied to them by equalities and known to the solver by a projection alone.
 */
final class ConicProgram {
  private static final Settings SETTINGS =
      Settings.defaults().withTolerance(1e-8).withMaxIterations(20_000).withThreads(1);

  private final ConicForm form;
  private final int size;

  ConicProgram(ConicForm form) {
    this.form = form;
    size = form.columns() + form.cones().stream().mapToInt(cone -> cone.offset().length).sum();
  }

  /** Minimises the form's cost over its auxiliary variables, with the others held at x. */
  Result leastCostAt(double[] x) {
    Agent agent = constraints().subjectTo(Rows.equal(widened(Matrix.identity(x.length)), x));
    return solve(form.cost().map(cost -> agent.minimising(padded(cost))).orElse(agent));
  }

  /** Finds the member nearest to v. It is the first entries of the answer. */
  Result nearestTo(double[] v) {
    var distance =
        new QuadraticForm(Matrix.identity(v.length), Vectors.times(-1, v), Vectors.dot(v, v) / 2);
    return solve(constraints().minimising(padded(distance)));
  }

  private Result solve(Agent agent) {
    return Solver.with(SETTINGS).solve(Problem.of(size, agent), Network.ring(1));
  }

  private Agent constraints() {
    Agent agent = Agent.named("form");
    for (ConicForm.Linear block : form.rows()) {
      if (block.matrix().rows() > 0) {
        agent =
            agent.subjectTo(Rows.between(widened(block.matrix()), block.lower(), block.upper()));
      }
    }
    int first = form.columns();
    for (ConicForm.Cone cone : form.cones()) {
      Matrix.Builder ties = copied(cone.matrix(), cone.offset().length);
      for (int r = 0; r < cone.offset().length; r++) {
        ties.add(r, first++, -1);
      }
      agent = agent.subjectTo(Rows.equal(ties.build(), Vectors.times(-1, cone.offset())));
    }
    return form.cones().isEmpty() ? agent : agent.within(ConstraintSet.of(size, this::project));
  }

  private void project(double[] v, double[] result) {
    System.arraycopy(v, 0, result, 0, size);
    int first = form.columns();
    for (ConicForm.Cone cone : form.cones()) {
      int end = first + cone.offset().length;
      double norm = Vectors.norm(Arrays.copyOfRange(v, first + 1, end));
      if (norm > v[first]) {
        result[first] = Math.max(0, (norm + v[first]) / 2);
        for (int j = first + 1; j < end; j++) {
          result[j] = result[first] == 0 ? 0 : result[first] * v[j] / norm;
        }
      }
      first = end;
    }
  }

  private Objective padded(QuadraticForm cost) {
    return new Cost(
        new QuadraticForm(
            copied(cost.matrix(), size).build(),
            Arrays.copyOf(cost.linear(), size),
            cost.constant()));
  }

  private Matrix widened(Matrix a) {
    return copied(a, a.rows()).build();
  }

  private Matrix.Builder copied(Matrix a, int rows) {
    Matrix.Builder copy = Matrix.builder(rows, size);
    for (int r = 0; r < a.rows(); r++) {
      for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
        copy.add(r, a.column(r, k), a.values()[k]);
      }
    }
    return copy;
  }

  private record Cost(QuadraticForm form) implements Objective {
    @Override
    public int dimension() {
      return form.matrix().rows();
    }

    @Override
    public double value(double[] x) {
      double[] product = new double[x.length];
      form.matrix().times(x, product);
      return Vectors.dot(x, Vectors.along(form.linear(), 0.5, product)) + form.constant();
    }

    @Override
    public Optional<QuadraticForm> quadratic() {
      return Optional.of(form);
    }
  }
}
