package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PlugInCalls;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;

/**
 * Places the first iterate: near the point that best fits the constraints' ends, and well centred
 * there. A warm start takes its place only if it is nearly optimal, since an interior-point method
 * recovers slowly from a point on the wrong boundary.
 */
final class StartingPoint {
  private static final double REGULARISATION = 1e-10;

  /** The worst relative KKT error of a warm start that is worth having. */
  private static final double WARM_ENOUGH = 1e-3;

  private final InteriorAgent agent;
  private final ConicProgram program;
  private final Constraints constraints;
  private final KktVector point;

  private StartingPoint(InteriorAgent agent) {
    this.agent = agent;
    program = agent.program;
    constraints = agent.constraints;
    point = agent.point;
  }

  /** Sets the agents' iterates and the magnitudes, and returns μ. */
  static double place(
      Agents<InteriorAgent> owners,
      InterfaceKkt kkt,
      List<Start> starts,
      boolean curved,
      Magnitudes typical) {
    Agents<StartingPoint> agents = owners.map(StartingPoint::new);
    if (curved) {
      enterDomain(agents, starts);
    } else {
      fitEnds(agents, kkt);
    }
    boolean hasAuxiliaries = measure(agents, typical);
    agents.each(agent -> agent.centre(typical, curved));
    return starts.get(0).hasDuals() && !hasAuxiliaries
        ? warm(agents, starts, typical)
        : typical.work();
  }

  /** Minimises ‖Gx − h‖² subject to the equalities. The cost has next to no say. */
  private static void fitEnds(Agents<StartingPoint> agents, InterfaceKkt kkt) {
    double weight =
        Math.max(
            1,
            1e6
                * agents
                    .maxima(agent -> new double[] {Vectors.maxAbs(agent.program.hessian.values())})[
                    0]);
    Agents<StepEquations.Condensed[]> solves = agents.map(agent -> new StepEquations.Condensed[1]);
    agents
        .mapIndexed((agent, k) -> k)
        .allReduce(
            (k, payload) ->
                solves.list().get(k)[0] = agents.list().get(k).offerEnds(weight, payload));
    agents.any().agent.equations.factorInterface(kkt, REGULARISATION / weight);
    double[] solved = kkt.solve(solves.any()[0].onInterface);
    agents.each(
        solves.list(), (agent, solve) -> Vectors.copy(solve[0].expand(solved).x, agent.point.x));
  }

  private StepEquations.Condensed offerEnds(double weight, Payload payload) {
    KktVector even = constraints.newVector();
    constraints.addIdentity(1, even.s);
    constraints.addIdentity(weight, even.z);
    KktVector give = agent.equations.regularisation;
    Arrays.fill(give.x, REGULARISATION * weight);
    Arrays.fill(give.y, 1e-6 / weight);
    Arrays.fill(give.prices, 1e-6 / weight);
    agent.equations.factor(even, payload);
    StepEquations.Condensed solve = agent.equations.condense(constraints.ends());
    payload.sum(solve.onInterface);
    return solve;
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
  private static boolean measure(Agents<StartingPoint> agents, Magnitudes typical) {
    Agents<Sizes> sizes = agents.map(agent -> agent.new Sizes());
    sizes.allReduce(
        (own, payload) ->
            payload
                .sum(own.gradient, own.shared)
                .sum(
                    own.logSlacks,
                    own.slacks,
                    own.slope,
                    own.curvature,
                    own.variables,
                    own.violation)
                .max(own.extent, own.auxiliaries));
    Sizes all = sizes.any();
    double variables = all.variables.get() + all.shared;
    double slope =
        (all.slope.get() + Arrays.stream(all.gradient, 0, all.shared).map(Math::abs).sum())
            / variables;
    double curvature = all.curvature.get() / variables;
    double fallback =
        slope > 0 && curvature > 0
            ? slope / curvature
            : all.extent.get() > 0 ? all.extent.get() : 1;
    typical.extent = all.extent.get();
    typical.primal =
        all.slacks.get() > 0
            ? Math.max(
                StrictMath.exp(all.logSlacks.get() / all.slacks.get()),
                all.violation.get() / all.slacks.get())
            : fallback;

    typical.dual = slope + curvature > 0 ? slope + curvature * typical.primal : 1;

    typical.firstPrimal = typical.primal;
    typical.firstDual = typical.dual;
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

    Sizes() {
      if (!Double.isFinite(program.evaluate(point.x, gradient))) {
        throw PlugInCalls.notFinite(point.x);
      }
      KktVector room = room();
      extent.set(Vectors.maxAbs(point.x));

      for (double slack : room.z) {
        if (Math.abs(slack) > 1e-13 * extent.get()) {
          logSlacks.add(StrictMath.log(Math.abs(slack)));
          slacks.add(1);
          violation.add(Math.max(0, -slack));
        }
      }
      IntStream.range(shared, program.size).forEach(j -> slope.add(Math.abs(gradient[j])));
      IntStream.range(0, program.size)
          .forEach(j -> curvature.add(Math.abs(program.hessian.get(j, j))));
      variables.set(program.size - shared);
      auxiliaries.set(program.hasAuxiliaries() ? 1 : 0);
    }
  }

  /** A curved cost's domain is among the bounds, so a slack that is positive stays exact. */
  private void centre(Magnitudes typical, boolean curved) {
    double[] room = room().z;
    Vectors.copy(point.x, agent.origin);
    for (int i = 0; i < constraints.sides.length; i++) {
      point.s[i] = curved && room[i] > 0 ? room[i] : Math.abs(room[i]) + typical.primal;
      point.z[i] = typical.work() / point.s[i];
    }
    for (SecondOrderCone cone : constraints.cones) {
      cone.put(cone.part(room), point.s);
      point.s[cone.from] +=
          Math.max(0, -cone.depth(room)) + typical.primal + Vectors.norm(cone.part(room));
      point.z[cone.from] = typical.work() / point.s[cone.from];
    }
  }

  /** Tries the warm start, with its bounds' multipliers taken from stationarity, and returns μ. */
  private static double warm(Agents<StartingPoint> agents, List<Start> starts, Magnitudes typical) {
    Agents<Warm> warm =
        agents.map(
            starts,
            (agent, start) ->
                agent.new Warm(PrimalDual.from(agent.program.problem, start), typical));
    warm.allReduce(
        (own, payload) ->
            payload
                .sum(own.left.x, own.shared)
                .sum(own.left.prices)
                .sum(own.nearness[0], own.shared)
                .sum(own.nearness[1], own.shared));
    double error = warm.maxima(own -> new double[] {own.complete()})[0];
    if (!(error <= WARM_ENOUGH)) {
      return typical.work();
    }
    double share = Math.max(error, 1e-13);
    warm.each(own -> own.adopt(share));
    return share * typical.work();
  }

  /** A warm start as an iterate on the boundary. */
  private final class Warm {
    final int shared = program.shared;
    final KktVector given = constraints.newVector();
    final KktVector left = constraints.ends();

    /**
     * How near each variable is to lower and to upper bounds, by which their holders share a force.
     */
    final double[][] nearness = new double[2][program.size];

    final Magnitudes typical;
    boolean finite;

    Warm(PrimalDual start, Magnitudes typical) {
      this.typical = typical;
      Vectors.copy(program.fromUser(start.x()), given.x);
      IntToDoubleFunction multiplier =
          c -> c < program.size ? 0 : start.rows()[c - program.size] * program.unitOf(c);
      Arrays.setAll(given.y, e -> multiplier.applyAsDouble(constraints.equalities[e]));
      Arrays.setAll(
          given.z,
          i -> Math.max(0, constraints.signs[i] * multiplier.applyAsDouble(constraints.sides[i])));
      Arrays.setAll(given.prices, r -> start.couplings()[r] * program.couplingUnits[r]);
      constraints.subtractProduct(given, left);
      double[] gradient = new double[program.size];
      finite = Double.isFinite(program.evaluate(given.x, gradient));
      Vectors.addScaled(-1, gradient, left.x);
      forEachBound((side, j, near) -> nearness[side][j] += near);
    }

    /** Fills in the couplings' slacks and the bounds' multipliers, and returns the worst error. */
    double complete() {
      for (int r = 0; r < left.prices.length; r++) {
        int slack = program.couplingSlacks[r];
        if (slack >= 0) {
          given.x[slack] = left.prices[r] / program.couplings.get(r, slack);
          left.prices[r] = 0;
        }
      }
      KktVector room = constraints.ends();
      constraints.subtractProduct(given, room);
      Vectors.copy(room.z, given.s);
      double[] force = left.x.clone();
      for (int e = 0; e < given.y.length; e++) {
        int j = constraints.equalities[e];
        given.y[e] = j < program.size ? force[j] * share(0, j, 0) : given.y[e];
      }
      double error =
          Math.max(
                  Vectors.maxAbs(room.y),
                  program.problem.number() == 0 ? Vectors.maxAbs(left.prices) : 0)
              / typical.primal;
      for (int i = 0; i < given.z.length; i++) {
        int j = constraints.sides[i];
        if (j < program.size) {
          given.z[i] =
              Math.max(0, constraints.signs[i] * force[j])
                  * share(constraints.signs[i] > 0 ? 1 : 0, j, given.s[i]);
        }
        error =
            Math.max(
                error,
                Math.max(
                    -given.s[i] / typical.primal,
                    Math.min(given.s[i] / typical.primal, given.z[i] / typical.dual)));
      }
      for (int j = 0; j < force.length; j++) {
        error =
            Math.max(
                error,
                nearness[force[j] > 0 ? 1 : 0][j] > 0 ? 0 : Math.abs(force[j]) / typical.dual);
      }
      return finite ? error : Double.POSITIVE_INFINITY;
    }

    /** Moves each pair inside, to a product of this share of the typical one. */
    void adopt(double share) {
      double mu = share * typical.work();
      for (int i = 0; i < given.z.length; i++) {
        boolean idle = given.s[i] / typical.primal >= given.z[i] / typical.dual;
        given.s[i] =
            idle
                ? Math.max(given.s[i], Math.sqrt(share) * typical.primal)
                : mu / Math.max(given.z[i], Math.sqrt(share) * typical.dual);
        given.z[i] = mu / given.s[i];
      }
      point.add(-1, point.times(1)).add(1, given);
    }

    private double share(int side, int j, double slack) {
      return j >= shared ? 1 : near(slack) / nearness[side][j];
    }

    private double near(double slack) {
      double distance = Math.abs(slack) / typical.primal + 1e-9;
      return 1 / (distance * distance);
    }

    private void forEachBound(Matrices.EntryVisitor visitor) {
      for (int j : constraints.equalities) {
        IntStream.range(0, j < program.size ? 2 : 0)
            .forEach(side -> visitor.visit(side, j, near(0)));
      }
      IntStream.range(0, given.z.length)
          .filter(i -> constraints.sides[i] < program.size)
          .forEach(
              i ->
                  visitor.visit(
                      constraints.signs[i] > 0 ? 1 : 0, constraints.sides[i], near(left.z[i])));
    }
  }

  /** Returns how far x is inside each constraint. */
  private KktVector room() {
    KktVector room = constraints.ends();
    KktVector at = constraints.newVector();
    Vectors.copy(point.x, at.x);
    constraints.subtractProduct(at, room);
    return room;
  }
}
