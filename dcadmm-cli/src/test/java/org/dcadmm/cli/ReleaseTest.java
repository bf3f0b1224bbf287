package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What release 0.1.0 stored goes on opening, and its profile paper keeps its iterates. */
class ReleaseTest {
  @TempDir Path folder;

  enum Sample {
    BLEND("blend", "blend.yaml"),
    FIT("fit", "faults.libsvm --l1 0.5"),
    WORKSHOP("workshop", "workshop.mps --agents 3"),
    PORTFOLIO("portfolio", "portfolio.qps --agents 2"),
    VALLEY("valley", "valley.m --agents 3"),
    PAPER("paper", "blend.yaml --profile paper");

    private final String result;
    private final String checkpoints;
    private final String problem;

    Sample(String name, String problem) {
      result = "results/" + name + ".json";
      checkpoints = "checkpoints/" + name;
      this.problem = problem;
    }
  }

  @ParameterizedTest
  @EnumSource
  void aSolvedResultLeavesAWarmStartLittleToDo(Sample sample) throws IOException {
    Path stored = Release.FILES.resolve(sample.result);
    Run byDefault = solve(sample.problem, "--warm-start", stored).exits(0);
    assertThat(byDefault.number("iterations"))
        .isLessThanOrEqualTo(solve(sample.problem).number("iterations"));
    assertSameAnswer(byDefault, Release.result(sample.result));

    // What the release stored is the state of its own method, which is now called admm.
    Run warm =
        solve(
                sample.problem + (sample == Sample.PAPER ? "" : " --profile admm"),
                "--warm-start",
                stored)
            .exits(0);
    assertThat(warm.number("iterations")).isLessThanOrEqualTo(3);
    assertSameAnswer(warm, Release.result(sample.result));
  }

  @ParameterizedTest
  @EnumSource
  void aCheckpointResumesAtTheNextIteration(Sample sample) throws IOException {
    Run stored = Release.result(sample.checkpoints + ".json");
    Path saved = Release.copy(sample.checkpoints, folder.resolve("saved"));
    long next = (long) stored.number("iterations") + 1;
    Path trace = folder.resolve("trace.csv");
    Run resumed =
        solve(sample.problem, "--checkpoint", saved, "--max-iterations", next, "--trace", trace)
            .exits(4);
    Release.assertOneIterationOn(stored, resumed);
    assertThat(Files.readAllLines(trace)).hasSize(2).last().asString().startsWith(next + ",");
    assertThat(resumed.at("settings", "consensus")).isEqualTo(stored.at("settings", "consensus"));
  }

  @ParameterizedTest
  @EnumSource
  void aCheckpointEndsSoonerThanItsXAlone(Sample sample) throws IOException {
    Run stored = Release.result(sample.checkpoints + ".json");
    Path saved = Release.copy(sample.checkpoints, folder.resolve("saved"));
    Run resumed = solve(sample.problem, "--checkpoint", saved).exits(0);
    Run whole = Release.result(sample.result);
    assertSameAnswer(resumed, whole);
    if (sample == Sample.WORKSHOP) {
      // This LP is degenerate, and from the same duals the release took 100 iterations too.
      assertThat(resumed.number("iterations") - stored.number("iterations")).isBetween(1.0, 100.0);
      return;
    }
    // In the release, a start from the stored x alone took over 80% of a whole run's iterations.
    assertThat(resumed.number("iterations") - stored.number("iterations"))
        .isPositive()
        .isLessThan(0.7 * whole.number("iterations"));
  }

  @ParameterizedTest
  @CsvSource({"blend, blend.yaml", "beacon, beacon.json", "fit, faults.libsvm --l1 0.5"})
  void paperKeepsItsIteratesAndCounts(String name, String problem) throws IOException {
    for (int iterations : new int[] {1, 5, 40}) {
      Run recorded = Release.result("paper/" + name + "-" + iterations + ".json");
      Run run =
          solve(problem, "--profile", "paper", "--tol", 0, "--max-iterations", iterations).exits(4);
      // The last bits of a local solve depend on the processor.
      for (String key : List.of("x", "ergodicAverage")) {
        assertThat(run.numbers(key))
            .as("%s after %d", key, iterations)
            .containsExactly(recorded.numbers(key), within(1e-9));
      }
      for (String key : List.of("iterations", "rounds", "messages", "numbersSent")) {
        assertThat(run.at(key)).as("%s after %d", key, iterations).isEqualTo(recorded.at(key));
      }
    }
  }

  private static void assertSameAnswer(Run run, Run stored) {
    assertThat(run.number("objective"))
        .isCloseTo(stored.number("objective"), withinPercentage(1e-3));
    assertThat(run.numbers("x")).containsExactly(stored.numbers("x"), within(1e-3));
  }

  private static Run solve(String problem, Object... options) {
    List<Object> arguments = new ArrayList<>(List.of(problem.split(" ", -1)));
    arguments.set(0, Release.FILES.resolve("problems/" + arguments.get(0)));
    arguments.addAll(0, List.of("solve", "--json"));
    arguments.addAll(List.of(options));
    return Run.of(arguments.toArray());
  }
}
