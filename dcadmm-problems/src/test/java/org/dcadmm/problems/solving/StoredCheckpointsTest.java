package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checkpoints that users have stored must open in every later release. If this test fails, the
 * layout has changed: raise the format's version and add a migration, and keep these files.
 */
class StoredCheckpointsTest {
  static final String FILE = "checkpoint-0000000012.bin";

  @ParameterizedTest
  @ValueSource(strings = {"full", "diagonal", "paper"})
  void version1Resumes(String kind, @TempDir Path folder) throws IOException {
    try (InputStream stored =
        getClass().getResourceAsStream("checkpoint-version-1-" + kind + ".bin")) {
      Files.copy(stored, folder.resolve(FILE));
    }
    List<Integer> seen = new ArrayList<>();

    Result result =
        Solver.with(settings(kind))
            .withCheckpoints(folder)
            .withListener(progress -> seen.add(progress.iteration()))
            .solve(problem(), Network.ring(3));

    assertThat(seen.get(0)).as("the first iteration after the stored one").isEqualTo(13);
    Cases.assertSolved(result, 1e-4, 0.6, 0.8);
  }

  static Settings settings(String kind) {
    return kind.equals("paper")
        ? Cases.PAPER
        : Cases.AUTO.withMetric(kind.equals("full") ? Metric.FULL : Metric.DIAGONAL);
  }

  /** The row and the ball meet at (0.6, 0.8), and the costs pull into that corner. */
  static Problem problem() {
    return Problem.of(
            2,
            Agent.named("a")
                .minimising(Cases.squaredDistance(9, 3))
                .subjectTo(Rows.atMost(Cases.row(1, 0), 0.6)),
            Agent.named("b").minimising(Objectives.logistic(Cases.row(1, 2), new double[] {1})),
            Agent.named("c").within(Sets.ball(new double[2], 1)))
        .minimising(Objectives.l1(2, 0.1));
  }
}
