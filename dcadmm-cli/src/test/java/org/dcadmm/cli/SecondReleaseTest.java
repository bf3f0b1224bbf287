package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** What release 0.2.0 stored opens, and leads to the answer that it found. */
@Timeout(600)
class SecondReleaseTest {
  private static final Path FILES = Path.of("src", "test", "resources", "release-0.2.0");
  private static final String SITES = "north.csv south.csv east.csv --label relapse --intercept";

  @TempDir Path folder;

  /** The runs of {@code make.sh}, each with the iteration of its checkpoint. */
  enum Sample {
    INTERIOR(4, "blend.yaml"),
    INTERIOR_COUPLED(3, "fleet.yaml"),
    INTERIOR_GRID(3, "valley.m --agents 3"),
    INTERIOR_MASKED(3, "rents.csv --loss huber --intercept --agents 3 --consensus masked"),
    PROXIMAL(2, SITES),
    PROXIMAL_MASKED(2, SITES + " --l1 2 --consensus masked"),
    QUASI(2, "wide.libsvm --l2 0.1 --agents 2"),
    FULL(12, "blend.yaml --profile admm --metric full"),
    DIAGONAL(12, "blend.yaml --profile admm --metric diagonal"),
    DIAGONAL_MASKED(12, SITES + " --profile admm --metric diagonal --consensus masked"),
    ADMM_COUPLED(12, "dispatch.yaml --profile admm"),
    ADMM_BOX(12, "blend.yaml --consensus box"),
    PAPER(100, "blend.yaml --profile paper");

    private final int iteration;
    private final String problem;

    Sample(int iteration, String problem) {
      this.iteration = iteration;
      this.problem = problem;
    }

    String file() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  @ParameterizedTest
  @EnumSource
  void aResultStartsARunThatFindsItsAnswer(Sample sample) throws IOException {
    assertAnswer(solve(sample.problem, "--warm-start", result(sample)), sample);
  }

  @ParameterizedTest
  @EnumSource
  void aCheckpointResumesAndReachesTheAnswer(Sample sample) throws IOException {
    Path saved = Files.createDirectory(folder.resolve("saved"));
    try (Stream<Path> files = Files.list(FILES.resolve("checkpoints/" + sample.file()))) {
      unpack(files.findAny().orElseThrow(), saved);
    }
    Path trace = folder.resolve("trace.csv");
    assertAnswer(solve(sample.problem, "--checkpoint", saved, "--trace", trace), sample);
    assertThat(Files.readAllLines(trace).get(1)).startsWith((sample.iteration + 1) + ",");
  }

  @ParameterizedTest
  @CsvSource({"max_iterations", "time_limit", "interrupted", "no_consensus", "numerical_error"})
  void anUnfinishedResultStartsARunThatFindsTheAnswer(String status) throws IOException {
    assertAnswer(solve("blend.yaml", "--warm-start", ended(status)), Sample.INTERIOR);
  }

  @ParameterizedTest
  @CsvSource({"infeasible, conflict.yaml", "unbounded, ray.yaml"})
  void aCertificateStartsARunThatEndsAlike(String status, String problem) throws IOException {
    assertThat(solve(problem, "--warm-start", ended(status)).exits(3).at("status"))
        .isEqualTo(status);
  }

  @Test
  void aStoredFitPredictsAsItDid() throws IOException {
    List<String> expected = Files.readAllLines(FILES.resolve("results/predictions.csv"));
    Run run = Run.of("predict", result(Sample.PROXIMAL), FILES.resolve("problems/new.csv"));
    List<String> lines = run.exits(0).out().lines().toList();
    assertThat(lines).hasSameSizeAs(expected).first().isEqualTo(expected.get(0));
    for (int row = 1; row < lines.size(); row++) {
      String[] cells = lines.get(row).split(",", -1);
      String[] stored = expected.get(row).split(",", -1);
      assertThat(Double.parseDouble(cells[1]))
          .isCloseTo(Double.parseDouble(stored[1]), within(1e-12));
      assertThat(cells[2]).isEqualTo(stored[2]);
    }
  }

  @Test
  void theHostsOfASplitResumeFromTheirCheckpoints() throws IOException {
    List<Integer> ports = LocalHosts.freePorts(2);
    List<CompletableFuture<Run>> hosts = new ArrayList<>();
    for (String name : List.of("host-1", "host-2")) {
      Path host = host(name, ports, "checkpoints/" + name);
      hosts.add(
          CompletableFuture.supplyAsync(
              () -> Run.of("node", host, "--json", "--verbose", "--timeout", 300),
              task -> new Thread(task).start()));
    }
    for (CompletableFuture<Run> host : hosts) {
      Run run = host.join();
      assertPrices(run);
      assertThat(run.err()).contains("Iteration 4").doesNotContainPattern("Iteration 3\\b");
    }
  }

  @Test
  void aHostGivesTheResultThatItCouldNotWrite() throws IOException {
    Path host = host("host-1", LocalHosts.freePorts(2), "unwritten");
    assertPrices(Run.of("node", host, "--json", "--timeout", 1));
  }

  private void assertPrices(Run host) throws IOException {
    Run stored = read(result(Sample.INTERIOR_COUPLED));
    assertThat(host.exits(0).number("objective"))
        .isCloseTo(stored.number("objective"), withinPercentage(1e-3));
    assertThat(host.numbers("couplingMultipliers", "feeder"))
        .containsExactly(stored.numbers("couplingMultipliers", "feeder"), within(1e-3));
  }

  /** Copies a host's folder, with free ports and some checkpoints. */
  private Path host(String name, List<Integer> ports, String checkpoints) throws IOException {
    Path host = Release.copy(FILES.resolve("split/" + name), folder.resolve(name));
    Release.copy(FILES.resolve(checkpoints), host.resolve("checkpoints"));
    Path file = host.resolve("host.yaml");
    Files.writeString(
        file,
        Files.readString(file)
            .replace("25520", "PORT")
            .replace("25521", "" + ports.get(1))
            .replace("PORT", "" + ports.get(0)));
    return host;
  }

  private void assertAnswer(Run run, Sample sample) throws IOException {
    Run stored = read(result(sample));
    assertThat(run.exits(0).number("objective"))
        .isCloseTo(stored.number("objective"), withinPercentage(1e-3));
    // The fleet has many best plans.
    if (sample != Sample.INTERIOR_COUPLED) {
      assertThat(run.numbers("x")).containsExactly(stored.numbers("x"), within(1e-2));
    }
  }

  private Path result(Sample sample) throws IOException {
    Path plain = FILES.resolve("results/" + sample.file() + ".json");
    return Files.exists(plain)
        ? plain
        : unpack(Path.of(plain + ".gz"), Files.createTempDirectory(folder, "result"));
  }

  private static Path ended(String status) throws IOException {
    Path file = FILES.resolve("statuses/" + status + ".json");
    assertThat(read(file).at("status")).isEqualTo(status);
    return file;
  }

  private static Run read(Path result) throws IOException {
    return new Run(0, Files.readString(result), "");
  }

  private static Path unpack(Path file, Path into) throws IOException {
    String name = file.getFileName().toString();
    Path target = into.resolve(name.replace(".gz", ""));
    try (InputStream in = Files.newInputStream(file)) {
      Files.copy(name.endsWith(".gz") ? new GZIPInputStream(in) : in, target);
    }
    return target;
  }

  private static Run solve(String problem, Object... options) {
    List<Object> arguments = new ArrayList<>(List.of("solve", "--json"));
    for (String word : problem.split(" ", -1)) {
      Path file = FILES.resolve("problems").resolve(word);
      arguments.add(Files.exists(file) ? file : word);
    }
    arguments.addAll(List.of(options));
    return Run.of(arguments.toArray());
  }
}
