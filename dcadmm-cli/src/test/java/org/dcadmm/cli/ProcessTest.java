package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.cli.Run.SAMPLES;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What only a process of its own can show. */
@Timeout(120)
class ProcessTest {
  @TempDir Path folder;

  private Process start(Object... arguments) throws IOException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Stream<String> jvm =
        Stream.of(
            java,
            "-Xmx48m",
            "-XX:TieredStopAtLevel=1",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return new ProcessBuilder(
            Stream.concat(jvm, Arrays.stream(arguments).map(String::valueOf)).toList())
        .redirectOutput(folder.resolve("out").toFile())
        .start();
  }

  @Test
  @DisabledOnOs(value = OS.WINDOWS, disabledReason = "Java can only kill a process there")
  void aSignalWritesTheLastIterateAndExitsFour() throws Exception {
    Path saved = folder.resolve("result.json");
    Process process =
        start(
            "solve",
            SAMPLES.resolve("blend.yaml"),
            "--tol",
            0,
            "--max-iterations",
            Integer.MAX_VALUE,
            "--verbose",
            "--out",
            saved);
    try (BufferedReader log = process.errorReader(StandardCharsets.UTF_8)) {
      assertThat(log.lines().anyMatch(line -> line.matches(" +1 .*"))).isTrue();
      process.toHandle().destroy();
      Run run = new Run(process.waitFor(), Files.readString(saved), "").exits(4);
      assertThat(run.at("status")).isEqualTo("interrupted");
      assertThat(run.numbers("x")).hasSize(4);
      assertThat(folder.resolve("out")).content().contains("INTERRUPTED");
    } finally {
      process.destroyForcibly();
    }
  }

  @Test
  void runningOutOfMemorySaysHowToGetMore() throws Exception {
    Process process =
        start(
            "solve",
            Run.write(
                folder,
                "p.yaml",
                "variables: 10000000\nagents: [{objective: {type: linear, q: 1}}]"));
    String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).isEqualTo(1);
    assertThat(err).contains("ran out of memory", "-Xmx").doesNotContain("\tat ");
  }

  @ParameterizedTest
  @CsvSource({"day,day.,true", "day,ＤＡＹ,true", "day-case,day case,true", "A,A-,false"})
  void categoriesThatLookAlikeGetAWarning(String one, String other, boolean alike)
      throws Exception {
    String rows = "W,1\nW,2\nW,4\n";
    Path north = Run.write(folder, "north.csv", "ward,stay\n" + rows.replace("W", one));
    Path south = Run.write(folder, "south.csv", "ward,stay\n" + rows.replace("W", other));
    Path both = Run.write(folder, "both.csv", Files.readString(north) + rows.replace("W", other));
    for (Process process : List.of(start("solve", north, south), start("solve", both))) {
      String err = new String(process.getErrorStream().readAllBytes(), StandardCharsets.UTF_8);
      assertThat(process.waitFor()).as(err).isZero();
      assertThat(err.contains("spell them alike")).as(err).isEqualTo(alike);
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void aPipeStandsForAFile() throws Exception {
    Path sample = SAMPLES.resolve("faults.libsvm");
    Process process = start("solve", "/dev/stdin", "--l2", 1, "--json");
    try (OutputStream pipe = process.getOutputStream()) {
      Files.copy(sample, pipe);
    }
    Run piped = new Run(process.waitFor(), Files.readString(folder.resolve("out")), "").exits(0);
    assertThat(piped.at("settings", "file")).isEqualTo("/dev/stdin");
    assertThat(piped.numbers("x"))
        .isEqualTo(Run.of("solve", sample, "--l2", 1, "--json").numbers("x"));
  }
}
