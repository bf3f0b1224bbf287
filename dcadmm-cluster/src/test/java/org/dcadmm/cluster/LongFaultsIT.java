package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import org.dcadmm.core.Result;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Tag("faults")
class LongFaultsIT {
  private static final int KILLS = 20;
  private static final int ITERATIONS = 5000;

  @TempDir Path folder;

  /**
   * Most kills fall at a random moment of the rounds, and every third while the last victim is
   * still starting or meeting the others. Each host holds short of the end until all are done.
   */
  @Test
  void twentyKillsAtRandomMomentsLoseNothing() throws Exception {
    SplittableRandom random = new SplittableRandom(20);
    try (Jvms jvms = new Jvms(folder)) {
      String common =
          "problems=QP iterations="
              + ITERATIONS
              + " hold="
              + (ITERATIONS - 1)
              + " ports="
              + Jvms.ports(3);
      Jvms.Jvm[] hosts = {jvms.host(0, common), jvms.host(1, common), jvms.host(2, common)};
      int victim = 0;
      for (int kill = 1; kill <= KILLS; kill++) {
        if (kill % 3 != 0) {
          hosts[victim].awaitOutput("\niteration ");
        }
        Thread.sleep(random.nextInt(kill % 3 != 0 ? 2000 : 4000));
        victim = random.nextInt(hosts.length);
        assertThat(hosts[victim].process().isAlive()).as("%s", hosts[victim].output()).isTrue();
        hosts[victim].kill();
        System.out.println(
            "Kill " + kill + ": host " + victim + ", " + lastIteration(hosts[victim]));
        hosts[victim] = jvms.host(victim, common);
      }
      Files.createFile(folder.resolve("go"));
      Result whole = SeededProblem.QP.inProcess(HostMain.settings(ITERATIONS));
      for (int h = 0; h < hosts.length; h++) {
        hosts[h].awaitExit(0);
        SeededProblem.assertSame(jvms.result(SeededProblem.QP, h), whole);
      }
    }
  }

  private static String lastIteration(Jvms.Jvm host) throws IOException {
    return host.output()
        .lines()
        .filter(line -> line.startsWith("iteration"))
        .reduce((a, b) -> b)
        .orElse("before its first iteration.");
  }
}
