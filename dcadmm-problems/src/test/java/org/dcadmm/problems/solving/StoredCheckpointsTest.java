package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Checkpoints that users have stored must open in every later release. If this test fails, the
 * layout has changed: raise the revision in {@code Plan} if only a method's own state did, or else
 * the format's version, with a migration. Keep these files.
 */
class StoredCheckpointsTest {
  @ParameterizedTest
  @CsvSource({
    "1, full, 12",
    "1, diagonal, 12",
    "1, paper, 12",
    "2, full, 12",
    "2, diagonal, 12",
    "2, paper, 12",
    "2, interior, 3"
  })
  void aSampleResumes(int version, String kind, int iteration, @TempDir Path folder)
      throws IOException {
    Cases.assertSolved(resume(version, kind, iteration, problem(), folder), 1e-4, 0.6, 0.8);
  }

  @Test
  void aSampleOfAFitResumes(@TempDir Path folder) throws IOException {
    Problem fit = Cases.logisticFit(1, 6);
    Cases.assertSolved(resume(2, "fit", 2, fit, folder), 1e-6, Cases.solve(Cases.AUTO, fit).x());
  }

  private Result resume(int version, String kind, int iteration, Problem problem, Path folder)
      throws IOException {
    try (InputStream stored =
        getClass().getResourceAsStream("checkpoint-version-" + version + "-" + kind + ".bin")) {
      Files.copy(
          stored, folder.resolve(String.format(Locale.ROOT, "checkpoint-%010d.bin", iteration)));
    }
    List<Integer> seen = new ArrayList<>();
    Result result =
        Solver.with(settings(kind))
            .withCheckpoints(folder)
            .withListener(progress -> seen.add(progress.iteration()))
            .solve(problem, Network.ring(problem.agents().size()));
    assertThat(seen.get(0)).as("the first iteration after the stored one").isEqualTo(iteration + 1);
    return result;
  }

  static Settings settings(String kind) {
    return switch (kind) {
      case "paper" -> Cases.PAPER;
      case "full" -> Cases.AUTO.withMetric(Metric.FULL);
      case "diagonal" -> Cases.AUTO.withMetric(Metric.DIAGONAL);
      default -> Cases.AUTO;
    };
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
