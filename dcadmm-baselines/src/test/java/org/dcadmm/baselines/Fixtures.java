package org.dcadmm.baselines;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.MethodProvider;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.problems.Objectives;

/** Small problems whose answers have closed forms. */
final class Fixtures {
  static final int AGENTS = 6;
  static final int P = 3;
  static final Network UNDIRECTED =
      Network.of(AGENTS, both(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 0, 0, 2, 0, 3, 0, 4));
  static final Network DIRECTED = Network.random(AGENTS, 0.6, 3);

  private Fixtures() {}

  static Method method(String specification) {
    return Plugins.discover().create(MethodProvider.class, specification);
  }

  static double curvature(int agent) {
    return 0.5 + 0.2 * agent;
  }

  static double centre(int agent, int j) {
    return (j == 2 ? 0.02 : j + 1) + Math.sin(3.0 * agent + j);
  }

  /** Returns Σ curvature_i/2·‖x − centre_i‖², with something more at each agent. */
  static Problem bowls(BiFunction<Integer, Agent, Agent> more) {
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < AGENTS; i++) {
      Matrix.Builder diagonal = Matrix.builder(P, P);
      double[] linear = new double[P];
      for (int j = 0; j < P; j++) {
        diagonal.add(j, j, curvature(i));
        linear[j] = -curvature(i) * centre(i, j);
      }
      Objective bowl = Objectives.quadratic(diagonal.build(), linear, 0);
      agents.add(more.apply(i, Agent.named("a" + i).minimising(bowl)));
    }
    return Problem.of(P, agents);
  }

  static Problem bowls() {
    return bowls((i, agent) -> agent);
  }

  static double totalCurvature() {
    return IntStream.range(0, AGENTS).mapToDouble(Fixtures::curvature).sum();
  }

  /**
   * Returns the minimiser of the bowls. They sum to a round bowl, so a prox of it solves the rest.
   */
  static double[] bottom() {
    double[] x = new double[P];
    for (int i = 0; i < AGENTS; i++) {
      for (int j = 0; j < P; j++) {
        x[j] += curvature(i) * centre(i, j) / totalCurvature();
      }
    }
    return x;
  }

  /** Returns every agent's estimate after each iteration. */
  static List<double[][]> path(Problem problem, Network network, Method method, int rounds) {
    List<double[][]> path = new ArrayList<>();
    MethodRunner.on(problem, network)
        .withListener(
            now ->
                path.add(
                    IntStream.range(0, network.size())
                        .mapToObj(now::estimate)
                        .toArray(double[][]::new)))
        .run(method, rounds);
    return path;
  }

  private static int[][] both(int... ends) {
    return IntStream.range(0, ends.length)
        .mapToObj(k -> new int[] {ends[k], ends[k ^ 1]})
        .toArray(int[][]::new);
  }
}
