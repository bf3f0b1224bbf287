package org.dcadmm.core.internal.ipm;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.conic.ConicProgram;
import org.dcadmm.core.internal.conic.Point;
import org.dcadmm.core.internal.kkt.KktAgent;
import org.dcadmm.core.internal.kkt.TypicalSizes;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.Verifier;

/**
 * Proposes the interior-point method's answer. Its iterates never reach a boundary, so variables
 * that are all but at a bound, or at a penalty's zero, are put there exactly, if the point passes.
 */
final class Polish {
  /** The distances that are tried, in typical slacks. */
  private static final double[] DISTANCES = {1e-7, 1e-11};

  private Polish() {}

  /** Returns the first of the polished points, and then of the point itself, that is solved. */
  static Optional<Ending> propose(
      Agents<KktAgent> agents, List<Point> best, TypicalSizes typical, Verifier verifier) {
    int shared = agents.any().program.shared;
    for (double distance : DISTANCES) {
      Agents<double[]> targets =
          agents.map(
              best,
              (agent, point) ->
                  targets(
                      agent.program,
                      point.x,
                      distance * typical.primal,
                      Vectors.ROUNDOFF * typical.shortest));
      if (shared > 0 || agents.collectives().isByKey()) {
        targets.allReduce((own, payload) -> payload.max(own, shared));
      }
      Optional<Ending> verdict =
          verifier.check(candidate(agents, targets.map(best, Polish::moved).list())).verdict();
      if (verdict.isPresent()) {
        return verdict;
      }
    }
    return verifier.check(candidate(agents, best)).verdict();
  }

  /** Returns some iterates in the user's terms. */
  static List<PrimalDual> candidate(Agents<KktAgent> agents, List<Point> points) {
    return agents.map(points, (agent, point) -> agent.form.toUser(point)).list();
  }

  /** Returns where each variable should go, or −∞ if it should stay. */
  private static double[] targets(
      ConicProgram program, double[] x, double distance, double rounding) {
    double[][] domain = program.problem.domain();
    return Vectors.of(
        x.length,
        j -> {
          double target =
              x[j] <= program.lower[j] + distance
                  ? program.lower[j]
                  : x[j] >= program.upper[j] - distance
                      ? program.upper[j]
                      : Math.abs(x[j]) <= (program.kinks.get(j) ? distance : rounding)
                          ? 0
                          : Double.NEGATIVE_INFINITY;
          boolean inDomain =
              j >= domain[0].length
                  || (target * program.units[j] > domain[0][j]
                      && target * program.units[j] < domain[1][j]);
          return inDomain ? target : Double.NEGATIVE_INFINITY;
        });
  }

  private static Point moved(double[] targets, Point best) {
    Point point = best.times(1);
    Arrays.setAll(point.x, j -> Double.isFinite(targets[j]) ? targets[j] : point.x[j]);
    return point;
  }
}
