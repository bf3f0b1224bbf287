package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.io.internal.input.HostProblem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be tested of {@code split} and {@code node} without opening a port. */
class SplitCommandTest {
  @TempDir Path folder;

  /** One host has the whole problem, so solving its file shows whether anything was lost. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "blend.yaml",
        "beacon.json",
        "workshop.mps",
        "portfolio.qps",
        "valley.m --agents 3",
        "faults.libsvm --l1 0.5 --l2 0.1 --intercept",
        "faults.libsvm --loss hinge --l2 1 --agents 11",
        "rents.csv --intercept",
        "rents.csv --loss huber"
      })
  void everyKindOfFileKeepsItsBits(String sample) {
    assertSameAfterSplit(("../samples/" + sample).split(" ", -1));
  }

  /** The first block alone would be read as dense and the last as sparse, whatever the whole is. */
  @ParameterizedTest
  @ValueSource(doubles = {0.02, 0.2})
  void storageSurvivesWhereABlockAloneWouldChooseAnother(double density) {
    Random random = new Random(1);
    StringBuilder rows = new StringBuilder();
    for (int r = 0; r < 200; r++) {
      rows.append(r % 2);
      for (int j = 1; j <= 60; j++) {
        rows.append(
            j == 60 || random.nextDouble() < (r < 50 ? 0.6 : density)
                ? " " + j + ":" + random.nextGaussian()
                : "");
      }
      rows.append('\n');
    }
    assertSameAfterSplit(
        Run.write(folder, "uneven.libsvm", rows.toString()).toString(), "--l2", "1");
    assertThat(folder.resolve("out/host-1/problem.yaml"))
        .content()
        .contains(density < 0.1 ? "storage: sparse" : "storage: dense");
  }

  @Test
  void oddNamesLongBoundsAndStoredZerosSurvive() {
    String names = IntStream.range(3, 50).mapToObj(j -> "v" + j).collect(Collectors.joining(", "));
    Run.write(
        folder,
        "a.mtx",
        "%%MatrixMarket matrix coordinate real general\n1 50 3\n1 1 1\n1 2 0.1\n1 2 -0.1\n");
    Path file =
        Run.write(
            folder,
            "odd.yaml",
            """
        variables: ['2', '1', 'a: "b" #\\ é😀', %s]
        shared: {sets: {type: box, lower: [-.inf%s]}}
        agents:
          - name: 'null'
            objective: [{type: group-l1, groups: [['1', v3]]}, {type: quadratic, q: 0.1}, {type: l2-squared}]
          - name: '[x, y]'
            ranges: {A: a.mtx, lower: 0.30000000000000004, upper: 2}
        """
                .formatted(names, ", -1e-320".repeat(49)));
    assertSameAfterSplit(file.toString());
    Problem again = HostProblem.read(folder.resolve("out/host-1/problem.yaml"), Plugins.discover());
    assertThat(again.agents().get(1).rows().get(0).matrix().values()).containsExactly(1, 0);
    assertThat(again.agents().get(1).rows().get(0).lower(0)).isEqualTo(0.1 + 0.2);
  }

  @Test
  void aFolderHoldsOnlyItsOwnAgentsDataAndLinks() throws IOException {
    Path data = Run.write(folder, "d.csv", "a,y\n1111,1\n2222,2\n3333,3\n4444,5\n");
    Run.of(
            "split",
            data,
            "--hosts",
            4,
            "--network",
            "ring",
            "--tol",
            "1e-4",
            "--out",
            folder.resolve("out"))
        .exits(0);
    assertThat(folder.resolve("out/host-2").toFile().list())
        .containsExactlyInAnyOrder("host.yaml", "problem.yaml");
    assertThat(Files.readString(folder.resolve("out/host-2/problem.yaml")))
        .contains("2222")
        .doesNotContain("1111", "3333", "4444");
    assertThat(Files.readString(folder.resolve("out/host-2/host.yaml")))
        .contains("[agent-1, agent-2]", "[agent-2, agent-3]", "tol: 1e-4")
        .doesNotContain("agent-4");
  }

  @Test
  void badSplitsAreRefusedAndLeaveNothing() {
    Path sample = Run.SAMPLES.resolve("rents.csv");
    Path out = folder.resolve("out");
    Run.of("split", sample, "--hosts", 5, "--out", out).isRefused("--hosts is 5", "1 to 4");
    Run.of("split", sample, "--hosts", 2, "--port", 65535, "--out", out).isRefused("--port");
    Run.of("split", sample, "--hosts", 2, "--faults", "loss=0.1", "--out", out)
        .isRefused("--faults");
    Run.of("solve", sample, "--processes", 0).isRefused("--processes is 0");
    Run.of("solve", sample, "--processes", 2, "--trace", folder.resolve("t.csv"))
        .isRefused("--trace");
    assertThat(folder).isEmptyDirectory();
    Run.write(folder, "precious", "");
    Run.of("split", sample, "--hosts", 2, "--out", folder).isRefused("not empty");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "version: 2 | version: 3 | newer dcadmm",
        "host: host-1 | host: host-9 | 'host-9'",
        "timeout: 60 | timeuot: 60 | timeout",
        "timeout: 60 | timeout: 0 | whole number",
        "port: 25521 | port: 25520 | Two hosts are at",
        "tol: 0.01 | tol: small | small",
        "tol: 0.01 | tol: 2 | tolerance",
        "tol: 0.01 | faults: loss=0.1 | one process",
        "[agent-1, agent-2] | [agent-8, agent-9] | Neither end",
        "timeout: 60 | tls: {keyStore: absent.p12, trustStore: absent.p12} | absent.p12"
      })
  void aFaultInTheHostFileIsNamed(String before, String after, String message) throws IOException {
    Run.of(
            "split",
            Run.SAMPLES.resolve("rents.csv"),
            "--hosts",
            2,
            "--tol",
            "0.01",
            "--out",
            folder)
        .exits(0);
    Path file = folder.resolve("host-1/host.yaml");
    Files.writeString(file, Files.readString(file).replace(before, after));
    Run.of("node", folder.resolve("host-1")).isRefused("host.yaml, line", message);
  }

  private void assertSameAfterSplit(String... input) {
    Path out = folder.resolve("out");
    run("split", input, "--hosts", "1", "--out", out.toString()).exits(0);
    String[] options = {"--json", "--network", "ring", "--max-iterations", "8"};
    Run whole = run("solve", input, options);
    Run part =
        run("solve", new String[] {out.resolve("host-1/problem.yaml").toString()}, options)
            .exits(whole.exit());
    for (String key :
        List.of("x", "names", "rounds", "primalResidual", "dualResidual", "warmStart")) {
      assertThat(part.at(key)).as(key).isEqualTo(whole.at(key));
    }
  }

  private static Run run(String command, String[] input, String... options) {
    return Run.of(
        Stream.of(Stream.of(command), Stream.of(input), Stream.of(options))
            .flatMap(words -> words)
            .toArray());
  }
}
