package org.dcadmm.core.internal.agent;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.stop.Scales;

/**
 * Problems that always have an answer, and whose answers are candidate certificates for the user's.
 * Each agent poses its own part from its own data.
 */
final class Reformulations {
  /** Seen from this far away, a set looks like its cone of rays, and a term like its slopes. */
  private static final double FAR = 1e15;

  private Reformulations() {}

  /**
   * Returns the constraints alone. With a spring in place of each, either every spring ends up
   * slack, or their forces prove the constraints contradictory.
   */
  static Problem constraintsOf(Problem problem) {
    return rebuilt(problem, rows -> rows, set -> set, List.of(), List.of());
  }

  /**
   * Returns: minimise the cost's slope at infinity along d, plus ½‖d‖² in the natural metric, over
   * the directions d that no constraint blocks. The answer is a ray of descent, or else zero.
   */
  static Problem raysOf(Problem problem, Scales scales) {
    int p = problem.dimension();
    List<Objective> slopes = new ArrayList<>();
    List<Objective> sharedSlopes = new ArrayList<>();
    List<Rows> flat = new ArrayList<>();
    problem.agents().get(0).objectives().forEach(term -> addSlope(term, slopes, flat));
    problem.sharedObjectives().forEach(term -> addSlope(term, sharedSlopes, flat));
    Matrix.Builder metric = Matrix.builder(p, p);
    for (int j = 0; j < p; j++) {
      metric.add(j, j, scales.stiffness() / (scales.units[j] * scales.units[j]));
    }
    sharedSlopes.add(new Form(new QuadraticForm(metric.build(), new double[p], 0)));
    Problem rays = rebuilt(problem, Reformulations::cone, Cone::new, slopes, flat);
    for (Objective term : sharedSlopes) {
      rays = rays.minimising(term);
    }
    return rays;
  }

  private static Problem rebuilt(
      Problem problem,
      UnaryOperator<Rows> rowsAs,
      UnaryOperator<ConstraintSet> setAs,
      List<Objective> terms,
      List<Rows> moreRows) {
    Agent own = problem.agents().get(0);
    Agent agent = Agent.named(own.name());
    for (Objective term : terms) {
      agent = agent.minimising(term);
    }
    for (Rows rows : Stream.concat(own.rows().stream().map(rowsAs), moreRows.stream()).toList()) {
      agent = agent.subjectTo(rows);
    }
    for (ConstraintSet set : own.sets()) {
      agent = agent.within(setAs.apply(set));
    }
    Problem result = Problem.of(problem.dimension(), agent).withNames(problem.names());
    for (ConstraintSet set : problem.sharedSets()) {
      result = result.within(setAs.apply(set));
    }
    return result;
  }

  /** A term with no prox is left out. That can spoil a candidate, but candidates are verified. */
  private static void addSlope(Objective term, List<Objective> slopes, List<Rows> flat) {
    int p = term.dimension();
    Optional<QuadraticForm> form = term.quadratic();
    if (form.isPresent()) {
      slopes.add(new Form(new QuadraticForm(Matrix.builder(p, p).build(), form.get().linear(), 0)));
      if (Vectors.maxAbs(form.get().matrix().values()) > 0) {
        flat.add(Rows.equal(form.get().matrix(), new double[p]));
      }
    } else if (term.l1Weights().isPresent()) {
      slopes.add(term);
    } else if (term.prox().isPresent()) {
      Objective.Prox prox = term.prox().get();
      slopes.add(
          Objective.proximal(
              p,
              d -> 0,
              (v, step, z) -> {
                prox.apply(fromAfar(v), FAR * step, z);
                Vectors.scale(1 / FAR, z);
              }));
    }
  }

  private static Rows cone(Rows rows) {
    double[] lower =
        IntStream.range(0, rows.size()).mapToDouble(r -> atInfinity(rows.lower(r))).toArray();
    double[] upper =
        IntStream.range(0, rows.size()).mapToDouble(r -> atInfinity(rows.upper(r))).toArray();
    return Rows.between(rows.matrix(), lower, upper);
  }

  private static double atInfinity(double end) {
    return Double.isFinite(end) ? 0 : end;
  }

  private static double[] fromAfar(double[] v) {
    return Arrays.stream(v).map(entry -> FAR * entry).toArray();
  }

  /** The rays of a set. */
  private record Cone(ConstraintSet set) implements ConstraintSet {
    @Override
    public int dimension() {
      return set.dimension();
    }

    @Override
    public void project(double[] v, double[] result) {
      set.project(fromAfar(v), result);
      Vectors.scale(1 / FAR, result);
    }

    @Override
    public Optional<Bounds> bounds() {
      return set.bounds().map(ConeBounds::new);
    }
  }

  private record ConeBounds(ConstraintSet.Bounds box) implements ConstraintSet.Bounds {
    @Override
    public double lower(int variable) {
      return atInfinity(box.lower(variable));
    }

    @Override
    public double upper(int variable) {
      return atInfinity(box.upper(variable));
    }
  }

  /** A quadratic form as an objective. */
  private record Form(QuadraticForm form) implements Objective {
    @Override
    public int dimension() {
      return form.matrix().rows();
    }

    @Override
    public double value(double[] x) {
      double[] product = new double[x.length];
      form.matrix().times(x, product);
      return Vectors.dot(product, x) / 2 + Vectors.dot(form.linear(), x);
    }

    @Override
    public Optional<QuadraticForm> quadratic() {
      return Optional.of(form);
    }
  }
}
