package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.termination.Ending;

/**
 * Ends the interior-point method. Its iterates never reach a boundary, so the variables that are
 * all but at a bound, or at a penalty's zero, are put there exactly, if the point still passes.
 */
final class Snapping {
  /** The distances that are tried, in typical slacks. */
  private static final double[] DISTANCES = {1e-7, 1e-11};

  private Snapping() {}

  static Ending solved(Agents<InteriorAgent> agents, Magnitudes typical, double tolerance) {
    int shared = agents.any().program.shared;
    for (double distance : DISTANCES) {
      Agents<double[]> targets = agents.map(agent -> targets(agent, distance * typical.primal));
      if (shared > 0) {
        targets.allReduce((own, payload) -> payload.max(own, shared));
      }
      Ending snapped =
          measured(
              agents, typical, agents.map(targets.list(), Snapping::moved).list(), Status.SOLVED);
      if (snapped.residuals().meet(tolerance)) {
        return snapped;
      }
    }
    Ending best = measured(agents, typical, agents.map(agent -> agent.best).list(), Status.SOLVED);
    return best.residuals().meet(tolerance)
        ? best
        : best.with(Status.NUMERICAL_ERROR, "The tolerance is likely below rounding error.");
  }

  /** Returns the end of a run at some points, with their residuals. */
  static Ending measured(
      Agents<InteriorAgent> agents, Magnitudes typical, List<KktVector> points, Status status) {
    agents
        .mapIndexed((agent, k) -> k)
        .allReduce(
            (k, payload) -> agents.list().get(k).offerErrors(points.get(k), typical, 0, payload));
    agents.each(agent -> agent.errors().accept());
    return Ending.of(
        status,
        agents.any().errors().residuals(),
        agents.map(points, (agent, point) -> agent.constraints.toUser(point)).list());
  }

  /** Returns where each variable should go, or −∞ if it should stay. */
  private static double[] targets(InteriorAgent agent, double distance) {
    ConicProgram program = agent.program;
    double[] x = agent.best.x;
    return IntStream.range(0, x.length)
        .mapToDouble(
            j ->
                x[j] <= program.lower[j] + distance
                    ? program.lower[j]
                    : x[j] >= program.upper[j] - distance
                        ? program.upper[j]
                        : program.kinks.get(j) && Math.abs(x[j]) <= distance
                            ? 0
                            : Double.NEGATIVE_INFINITY)
        .toArray();
  }

  private static KktVector moved(InteriorAgent agent, double[] targets) {
    KktVector point = agent.best.times(1);
    Arrays.setAll(point.x, j -> Double.isFinite(targets[j]) ? targets[j] : point.x[j]);
    return point;
  }
}
