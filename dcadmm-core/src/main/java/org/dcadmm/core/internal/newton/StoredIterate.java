package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.termination.Ending;

/**
 * The last interior iterate in a warm start. Unlike the answer, it has the auxiliary variables, so
 * a problem that has not changed is solved at once.
 */
final class StoredIterate {
  private static final String KEY = "interiorPoint";

  private static final double ROUNDING = 1e-12;

  private StoredIterate() {}

  static void keep(
      InteriorAgent agent, Magnitudes typical, double error, double tolerance, Start start) {
    KktVector best = agent.best;
    start.keep(KEY, Vectors.joined(best.x, best.y, best.prices, best.z, best.s));
    start.keepCommon(KEY, typical.primal, typical.dual, typical.extent, error, tolerance);
  }

  /**
   * Returns the end of the run, if all agents have a stored iterate that solves the problem as well
   * as it did.
   */
  static Optional<Ending> solution(
      Agents<InteriorAgent> agents, List<Start> starts, Magnitudes typical, double tolerance) {
    double[] sizes = new double[5];
    if (!starts.get(0).recallCommon(KEY, sizes) || sizes[4] > tolerance) {
      return Optional.empty();
    }
    Magnitudes stored = new Magnitudes();
    stored.primal = sizes[0];
    stored.dual = sizes[1];
    stored.extent = sizes[2];
    Agents<KktVector> points = agents.map(starts, StoredIterate::recall);
    // Warm starts of different runs may be mixed, and then the copies of the interface differ.
    int shared = agents.any().program.shared;
    double[] ends =
        points.maxima(
            point -> {
              double[] common = Vectors.joined(Arrays.copyOf(point.x, shared), point.prices);
              return Vectors.joined(
                  new double[] {point.tau}, common, Arrays.stream(common).map(v -> -v).toArray());
            });
    int half = ends.length / 2;
    if (ends[0] > 0 || IntStream.rangeClosed(1, half).anyMatch(j -> ends[j] != -ends[j + half])) {
      return Optional.empty();
    }
    Snapping.measured(agents, stored, points.list(), Status.SOLVED);

    if (!(agents.any().errors().infeasibility() <= 10 * sizes[3] + 1e-14)) {
      return Optional.empty();
    }
    agents.each(points.list(), (agent, point) -> agent.best = point);
    Optional<Ending> solved =
        Optional.of(Snapping.solved(agents, stored, tolerance)).filter(Ending::isVerdict);
    if (solved.isPresent()) {
      typical.primal = stored.primal;
      typical.dual = stored.dual;
      typical.extent = stored.extent;
    }
    return solved;
  }

  /**
   * Returns an agent's stored iterate, with τ set if it has none that is interior and of the right
   * size.
   */
  private static KktVector recall(InteriorAgent agent, Start start) {
    KktVector point = agent.point.zero();
    double[] all = Vectors.joined(point.x, point.y, point.prices, point.z, point.s);
    point.tau = start.recall(KEY, all) ? 0 : 1;
    int from = 0;
    for (double[] part : List.of(point.x, point.y, point.prices, point.z, point.s)) {
      System.arraycopy(all, from, part, 0, part.length);
      from += part.length;
    }
    boolean interior =
        IntStream.range(0, agent.constraints.sides.length)
                .allMatch(i -> point.s[i] > 0 && point.z[i] > 0)
            && agent.constraints.cones.stream()
                .allMatch(
                    cone ->
                        cone.depth(point.s) >= -ROUNDING * point.s[cone.from]
                            && cone.depth(point.z) >= -ROUNDING * point.z[cone.from]);
    point.tau = interior ? point.tau : 1;
    return point;
  }
}
