package org.dcadmm.core.internal.ipm;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.conic.ProductCone;
import org.dcadmm.core.internal.conic.Scales;
import org.dcadmm.core.internal.conic.StandardForm;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.kkt.KktAgent;
import org.dcadmm.core.internal.kkt.KktSystem;
import org.dcadmm.core.internal.kkt.TypicalSizes;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PlugInCalls;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;

/**
 * Places the first iterate: near the point that best fits the constraints' ends, and well centred
 * there.
 */
final class StartingPoint {
  private static final double REGULARISATION = 1e-10;

  /** The inequalities outweigh the cost by this factor, and the equalities them. */
  private static final double OVER_COST = 1e6;

  private final KktAgent agent;
  private final ConicProgram program;
  private final StandardForm form;
  private final Point point;

  private StartingPoint(KktAgent agent) {
    this.agent = agent;
    program = agent.program;
    form = agent.form;
    point = agent.point;
  }

  /** Sets the agents' iterates and the magnitudes, and returns μ. */
  static double place(
      KktSystem kkt,
      Scales scales,
      List<Start> starts,
      boolean curved,
      TypicalSizes typical,
      Monitor monitor) {
    Agents<StartingPoint> agents = kkt.agents.map(StartingPoint::new);
    if (curved) {
      enterDomain(agents, starts);
    } else {
      double weight = Math.max(1, OVER_COST * scales.curvature());
      List<Point> fitted =
          kkt.solve(
              agents.map(agent -> agent.fitOfEnds(weight)).list(), true, REGULARISATION / weight);
      agents.each(fitted, (agent, fit) -> Vectors.copy(fit.x, agent.point.x));
    }
    // The fit's own error is no slack: the cost pulls it towards the origin, as does the
    // regularisation.
    double noise =
        curved
            ? 100 * Vectors.ROUNDOFF
            : 10 * (scales.curvature() > 0 ? 1 / OVER_COST : REGULARISATION);
    boolean hasAuxiliaries = measure(agents, scales, noise, typical);
    agents.each(agent -> agent.centre(typical, curved));
    boolean described = starts.get(0).hasDuals() && !hasAuxiliaries;
    OptionalDouble warm =
        described
            ? WarmPoint.place(kkt.agents, starts, typical, monitor.hasWarmStart() && !curved)
            : OptionalDouble.empty();
    if (warm.isEmpty() && !curved) {
      monitor.dropWarmStart(
          described
              ? WarmPoint.TOO_FAR
              : "an interior-point method needs the multipliers of all rows and cones too");
    }
    return warm.orElse(typical.product());
  }

  /** Poses the least ‖Gx − h‖² subject to the equalities. The cost has next to no say. */
  private KktSystem.Posed fitOfEnds(double weight) {
    Point even = form.newVector();
    Vectors.copy(form.cone.identity(), even.s);
    Vectors.addScaled(weight, even.s, even.z);
    Point regularisation = form.newVector();
    Arrays.fill(regularisation.x, REGULARISATION * weight);
    Arrays.fill(regularisation.y, 1 / OVER_COST / weight);
    Arrays.fill(regularisation.couplings, 1 / OVER_COST / weight);
    return new KktSystem.Posed(even, regularisation, form.ends());
  }

  /** Agrees on a point inside the domains that all agents' terms state. */
  private static void enterDomain(Agents<StartingPoint> agents, List<Start> starts) {
    int shared = agents.any().program.shared;
    double[] all =
        agents
            .map(
                starts,
                (agent, start) -> {
                  double[][] domain = agent.program.problem.domain();
                  double[] own = agent.program.problem.inside(start.x());
                  Arrays.setAll(domain[1], j -> -domain[1][j]);
                  double[] moved =
                      IntStream.range(0, shared)
                          .mapToDouble(
                              j -> own[j] == start.x()[j] ? Double.NEGATIVE_INFINITY : own[j])
                          .toArray();
                  return Vectors.joined(
                      Arrays.copyOf(domain[0], shared), Arrays.copyOf(domain[1], shared), moved);
                })
            .maxima(own -> own);
    agents.each(
        starts,
        (agent, start) -> {
          double[] x = agent.program.problem.inside(start.x()).clone();
          IntStream.range(0, shared)
              .forEach(
                  j ->
                      x[j] =
                          Subproblem.strictlyBetween(
                              Double.isFinite(all[2 * shared + j])
                                  ? all[2 * shared + j]
                                  : start.x()[j],
                              all[j],
                              -all[shared + j]));
          Vectors.copy(agent.program.fromUser(x), agent.point.x);
        });
  }

  /**
   * Sets the magnitudes from the slacks and the gradient, and returns whether any agent has
   * auxiliaries.
   */
  private static boolean measure(
      Agents<StartingPoint> agents, Scales scales, double noise, TypicalSizes typical) {
    Agents<Sizes> sizes = agents.map(agent -> agent.new Sizes(noise));
    sizes.allReduce(
        (own, payload) ->
            payload
                .gather(own.gradient, own.shared)
                .sum(
                    own.logSlacks,
                    own.slacks,
                    own.slope,
                    own.curvature,
                    own.variables,
                    own.violation,
                    own.cones)
                .max(own.extent, own.auxiliaries)
                .then(
                    () -> {
                      own.slope.add(
                          Arrays.stream(own.gradient, 0, own.shared).map(Math::abs).sum());
                      own.variables.add(own.shared);
                    }));
    Sizes all = sizes.any();
    double variables = all.variables.get();
    double slope = all.slope.get() / variables;
    double curvature = all.curvature.get() / variables;
    double fallback =
        slope > 0 && curvature > 0
            ? slope / curvature
            : Math.max(all.extent.get(), scales.shortest());
    double primal =
        all.slacks.get() > 0
            ? Math.max(
                StrictMath.exp(all.logSlacks.get() / all.slacks.get()),
                all.violation.get() / all.slacks.get())
            : fallback;

    // A cone program's cost is mostly on a few epigraph variables, which a mean would dilute.
    slope *= all.cones.get() > 0 ? variables : 1;
    typical.begin(
        primal,
        slope + curvature > 0 ? slope + curvature * primal : 1,
        all.extent.get(),
        scales.shortest());
    return all.auxiliaries.get() > 0;
  }

  /** This agent's terms in the sizes of slacks, violations, slopes and curvatures. */
  private final class Sizes {
    final int shared = program.shared;
    final double[] gradient = new double[program.size];
    final Scalar logSlacks = new Scalar();
    final Scalar slacks = new Scalar();
    final Scalar violation = new Scalar();

    final Scalar slope = new Scalar();
    final Scalar curvature = new Scalar();
    final Scalar variables = new Scalar();
    final Scalar extent = new Scalar();
    final Scalar auxiliaries = new Scalar();
    final Scalar cones = new Scalar();

    Sizes(double noise) {
      if (!Double.isFinite(program.evaluate(point.x, gradient))) {
        throw PlugInCalls.notFinite(point.x);
      }
      Point slacksAtX = form.slacksAt(point.x);
      extent.set(Vectors.maxAbs(point.x));

      for (double slack : slacksAtX.z) {
        if (Math.abs(slack) > noise * extent.get()) {
          logSlacks.add(StrictMath.log(Math.abs(slack)));
          slacks.add(1);
          violation.add(Math.max(0, -slack));
        }
      }
      IntStream.range(shared, program.size).forEach(j -> slope.add(Math.abs(gradient[j])));
      IntStream.range(0, program.size)
          .forEach(j -> curvature.add(Math.abs(program.hessian.get(j, j))));
      variables.set(program.size - shared);
      cones.set(form.cones.size());
      auxiliaries.set(program.hasAuxiliaries() ? 1 : 0);
    }
  }

  /** A curved cost's domain is among the bounds, so a slack that is positive stays exact. */
  private void centre(TypicalSizes typical, boolean curved) {
    double[] slacksAtX = form.slacksAt(point.x).z;
    Vectors.copy(point.x, agent.origin);
    for (int i = 0; i < form.sides.length; i++) {
      point.s[i] =
          curved && slacksAtX[i] > 0 ? slacksAtX[i] : Math.abs(slacksAtX[i]) + typical.primal;
      point.z[i] = typical.product() / point.s[i];
    }
    for (StandardForm.ConeRows one : form.cones) {
      ProductCone.Slice slice = one.slice();
      double[] slack = slice.of(slacksAtX);
      double[] identity = slice.cone().identity();
      double shift =
          slice.cone().inverseMaxStep(identity, slack) + typical.primal + Vectors.norm(slack);
      Vectors.addScaled(shift, identity, slack);
      slice.put(slack, point.s);
      slice.put(
          Vectors.times(
              typical.product() * slice.cone().degree() / Vectors.dot(identity, slack), identity),
          point.z);
    }
  }
}
