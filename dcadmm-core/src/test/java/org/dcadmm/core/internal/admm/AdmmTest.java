package org.dcadmm.core.internal.admm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.dcadmm.core.Metric;
import org.dcadmm.core.internal.RandomProgram;
import org.dcadmm.core.internal.Team;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.linalg.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** ADMM's iterations alone, with no stopping test and no Newton step. */
class AdmmTest {
  @ParameterizedTest
  @EnumSource(
      value = Metric.class,
      names = {"FULL", "DIAGONAL"})
  void itReachesTheAnswerOfADenseSolveAndStaysThereThroughEveryReweighting(Metric metric) {
    for (int seed = 0; seed < 3; seed++) {
      RandomProgram program = new RandomProgram(seed, 3);
      try (Team team = new Team(program.problem)) {
        Admm admm =
            new Admm(team.problems, team.settings.withMetric(metric), team.monitor(0), null);
        Agents<AdmmAgent> agents = admm.beginAtZero();
        for (int k = 0; k < 1500; k++) {
          admm.iterate();
          for (int i = 0; k >= 1000 && i < 3; i++) {
            int[] at = team.problems.list().get(i).variables();
            double[] x = agents.list().get(i).iterate(0).estimate();
            assertThat(Vectors.of(at.length, j -> x[j] / program.answer[at[j]]))
                .as("seed %d, iteration %d", seed, k)
                .containsExactly(Vectors.filled(at.length, 1), within(1e-8));
          }
        }
      }
    }
  }
}
