package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The folders that release 0.1.0 split a grid into still run, in real JVMs on loopback. */
@Timeout(600)
class ReleaseIT {
  private static final List<String> HOSTS = List.of("host-1", "host-2");

  @TempDir Path folder;

  @BeforeEach
  void copyTheFoldersAndGiveThemFreePorts() throws IOException {
    List<Integer> ports = LocalHosts.freePorts(2);
    for (String host : HOSTS) {
      Path config = Release.copy("split/" + host, folder.resolve(host)).resolve("host.yaml");
      Files.writeString(
          config,
          Files.readString(config)
              .replace("25520", "PORT")
              .replace("25521", "" + ports.get(1))
              .replace("PORT", "" + ports.get(0)));
    }
  }

  @Test
  void theFoldersAreSolved() throws Exception {
    double[] x = Release.result("results/valley.json").numbers("x");
    for (Run run : runHosts()) {
      assertThat(run.exits(0).numbers("x")).containsExactly(x, within(1e-3));
    }
  }

  @Test
  void theHostsResumeFromTheirCheckpoints() throws Exception {
    for (String host : HOSTS) {
      Release.copy("checkpoints/" + host, folder.resolve(host).resolve("checkpoints"));
    }
    Run stored = Release.result("checkpoints/host-1.json");
    long next = (long) stored.number("iterations") + 1;
    for (Run run : runHosts("--max-iterations", next, "--verbose")) {
      Release.assertOneIterationOn(stored, run.exits(4));
      // A run from the start would also have got this far, so the log must say.
      assertThat(run.err()).containsPattern("Resuming .* " + (next - 1));
    }
  }

  private List<Run> runHosts(Object... options) throws IOException, InterruptedException {
    List<Launched> hosts = new ArrayList<>();
    try {
      for (String host : HOSTS) {
        List<Object> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java"));
        command.addAll(List.of("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Main.class.getName()));
        command.addAll(List.of("node", host, "--json", "--timeout", 300));
        command.addAll(List.of(options));
        hosts.add(Launched.in(folder, Map.of(), command.toArray()));
      }
      List<Run> runs = new ArrayList<>();
      for (Launched host : hosts) {
        runs.add(host.finished());
      }
      return runs;
    } finally {
      hosts.forEach(host -> host.process().destroyForcibly());
    }
  }
}
