package org.dcadmm.benchmarks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/** Seeded problems that grow in one direction. */
final class LargeProblems {
  private static final int VARIABLES = 25;
  private static final int ROWS_PER_AGENT = 30;
  private static final int BAND = 30;
  private static final int ENTRIES_PER_ROW = 4;
  private static final int OWNERS = 4;

  private LargeProblems() {}

  /** Least squares in 25 variables, with 30 rows at each agent. */
  static Problem manyAgents(int count) {
    SplittableRandom random = new SplittableRandom(1);
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Matrix a =
          Matrix.dense(ROWS_PER_AGENT, VARIABLES, normal(ROWS_PER_AGENT * VARIABLES, random));
      agents.add(
          Agent.named("agent " + i)
              .minimising(Objectives.leastSquares(a, normal(ROWS_PER_AGENT, random))));
    }
    return Problem.of(VARIABLES, agents);
  }

  /** A tridiagonal cost in the box [−1, 1], with p/2 banded inequalities dealt to four agents. */
  static Problem bandedProgram(int p) {
    SplittableRandom random = new SplittableRandom(1);
    int rows = p / 2 / OWNERS;
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < OWNERS; i++) {
      Matrix.Builder a = Matrix.builder(rows, p);
      for (int k = 0; k < rows * ENTRIES_PER_ROW; k++) {
        int r = k / ENTRIES_PER_ROW;
        a.add(r, (2 * (i * rows + r) + random.nextInt(BAND)) % p, random.nextGaussian());
      }
      double[] room = Arrays.stream(normal(rows, random)).map(z -> Math.abs(z) / 10).toArray();
      agents.add(Agent.named("agent " + i).subjectTo(Rows.atMost(a.build(), room)));
    }
    Matrix.Builder cost = Matrix.builder(p, p).add(0, 0, 2.1);
    for (int j = 1; j < p; j++) {
      cost.add(j, j, 2.1).add(j, j - 1, -1).add(j - 1, j, -1);
    }
    return Problem.of(p, agents)
        .minimising(Objectives.quadratic(cost.build(), normal(p, random), 0))
        .within(Sets.box(filled(p, -1), filled(p, 1)));
  }

  private static double[] normal(int length, SplittableRandom random) {
    return IntStream.range(0, length).mapToDouble(k -> random.nextGaussian()).toArray();
  }

  private static double[] filled(int length, double value) {
    return IntStream.range(0, length).mapToDouble(k -> value).toArray();
  }
}
