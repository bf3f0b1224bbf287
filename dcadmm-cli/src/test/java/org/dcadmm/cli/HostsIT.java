package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The cluster's commands, in real JVMs on loopback. */
@Timeout(600)
class HostsIT {
  @TempDir Path folder;

  @Test
  void processesGiveTheResultOfOneProcessWhichNeverLoadsPekko() throws Exception {
    Path grid = Run.SAMPLES.resolve("valley.m").toAbsolutePath();
    Path start = folder.resolve("start.json");
    Run.of("solve", grid, "--agents", 3, "--max-iterations", 3, "--out", start).exits(4);
    Path classes = folder.resolve("classes.log");
    Run whole =
        dcadmm(
                "-Xlog:class+load:file=classes.log",
                "solve",
                grid,
                "--agents",
                3,
                "--json",
                "--warm-start",
                start)
            .finished()
            .exits(0);
    Run parts =
        dcadmm(
                "-Xss2m",
                "solve",
                grid,
                "--agents",
                3,
                "--json",
                "--processes",
                2,
                "--checkpoint",
                "saved",
                "--warm-start",
                start)
            .finished()
            .exits(0);
    for (String key :
        List.of(
            "status",
            "objective",
            "x",
            "iterations",
            "rounds",
            "messages",
            "numbersSent",
            "multipliers",
            "grid",
            "settings",
            "warmStart")) {
      assertThat(parts.at(key)).as(key).isEqualTo(whole.at(key));
    }
    assertThat(folder.resolve("saved/host-2")).isDirectoryContaining("glob:**.bin");
    assertThat(parts.err().lines().filter(line -> !line.contains("does not answer"))).isEmpty();
    assertThat(Files.readString(classes))
        .contains("org.dcadmm.core.Solver")
        .doesNotContain("org.apache.pekko", "scala.");
  }

  @Test
  void theManualsFoldersAreSolved() throws Exception {
    List<String> blocks =
        Pattern.compile("(?s)```yaml\n(.*?)```")
            .matcher(Files.readString(Path.of("../docs/cluster.md")))
            .results()
            .map(block -> block.group(1))
            .toList();
    List<Integer> ports = LocalHosts.freePorts(2);
    String config =
        blocks
            .get(1)
            .replace("25520", "PORT")
            .replace("25521", "" + ports.get(1))
            .replace("PORT", "" + ports.get(0));
    List<Launched> hosts = new ArrayList<>();
    try {
      for (String name : List.of("south", "north")) {
        Path own = Files.createDirectory(folder.resolve(name));
        Run.write(own, "problem.yaml", blocks.get(name.equals("north") ? 0 : 2));
        Run.write(own, "host.yaml", config.replace("host: north", "host: " + name));
        hosts.add(dcadmm("-Xss2m", "node", own, "--json", "--timeout", 300));
      }
      for (Launched host : hosts) {
        Run run = host.finished().exits(0);
        assertThat(run.numbers("x")).containsExactly(new double[] {2.5, 1.5}, within(1e-5));
        assertThat(run.number("objective")).isCloseTo(0.25, within(1e-5));
        assertThat(run.number("settings", "tolerance")).isEqualTo(1e-7);
        assertThat((Map<?, ?>) run.at("multipliers")).hasSize(1);
      }
    } finally {
      hosts.forEach(host -> host.process().destroyForcibly());
    }
  }

  private Launched dcadmm(String option, Object... arguments) throws IOException {
    Stream<Object> java =
        Stream.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            option,
            "-XX:TieredStopAtLevel=1",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName());
    return Launched.in(folder, Map.of(), Stream.concat(java, Stream.of(arguments)).toArray());
  }
}
