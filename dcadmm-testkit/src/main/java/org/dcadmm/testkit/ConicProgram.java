package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicConstraint;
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
import org.dcadmm.problems.Sets;

/**
 * A conic form as a problem for the solver. Each cone is known to the solver by a projection alone.
 */
final class ConicProgram {
  private static final Settings SETTINGS =
      Settings.defaults().withTolerance(1e-8).withMaxIterations(20_000).withThreads(1);

  private final ConicForm form;
  private final int size;

  ConicProgram(ConicForm form) {
    this.form = form;
    size = form.columns();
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
        agent = agent.subjectTo(Rows.between(block.matrix(), block.lower(), block.upper()));
      }
    }
    for (ConicConstraint cone : form.conicConstraints()) {
      int m = cone.offset().length;
      int order = (int) Math.sqrt(2.0 * m);
      ConstraintSet set =
          switch (cone.kind()) {
            case SECOND_ORDER -> Sets.secondOrderCone(m);
            case EXPONENTIAL -> Sets.exponentialCone();
            case POWER -> Sets.powerCone(3, cone.alpha(), 1 - cone.alpha());
            case SEMIDEFINITE -> Sets.psdCone(order * order);
          };
      int[] rows =
          IntStream.range(0, set.dimension())
              .map(
                  k ->
                      switch (cone.kind()) {
                        case SECOND_ORDER -> (k + 1) % m;
                        case EXPONENTIAL, POWER -> k;
                        case SEMIDEFINITE ->
                            Math.max(k / order, k % order)
                                    * (Math.max(k / order, k % order) + 1)
                                    / 2
                                + Math.min(k / order, k % order);
                      })
              .toArray();
      Matrix.Builder image = Matrix.builder(rows.length, size);
      for (int r = 0; r < rows.length; r++) {
        for (int k = cone.matrix().rowStart(rows[r]);
            k < cone.matrix().rowStart(rows[r] + 1);
            k++) {
          image.add(r, cone.matrix().column(rows[r], k), cone.matrix().values()[k]);
        }
      }
      agent =
          agent.within(
              ConstraintSet.of(rows.length, set::project),
              image.build(),
              Arrays.stream(rows).mapToDouble(r -> cone.offset()[r]).toArray());
    }
    return agent;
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
