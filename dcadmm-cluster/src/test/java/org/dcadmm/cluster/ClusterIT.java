package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Three real JVMs on loopback. */
class ClusterIT {
  @TempDir Path folder;

  @Test
  void hostsGiveTheBitsAndCountsOfOneProcess() throws Exception {
    try (Jvms jvms = new Jvms(folder)) {
      String common = "problems=LOGISTIC,WIDE ports=" + Jvms.ports(3) + ";" + Jvms.ports(3);
      List<Jvms.Jvm> hosts =
          List.of(jvms.host(2, common), jvms.host(1, common), jvms.host(0, common));
      for (Jvms.Jvm host : hosts) {
        host.awaitExit(0);
      }
      for (SeededProblem problem : List.of(SeededProblem.LOGISTIC, SeededProblem.WIDE)) {
        Result whole = problem.inProcess(Settings.defaults());
        assertThat(whole.status()).isEqualTo(Status.SOLVED);
        for (int h = 0; h < 3; h++) {
          SeededProblem.assertSame(jvms.result(problem, h), whole);
        }
      }
      double[] x = jvms.result(SeededProblem.WIDE, 0).x();
      double[][] targets = {
        SeededProblem.target(0), SeededProblem.target(1), SeededProblem.target(2)
      };
      assertThat(
              IntStream.range(0, 100_000)
                  .mapToDouble(
                      j -> Math.abs(x[j] - (targets[0][j] + targets[1][j] + targets[2][j]) / 3))
                  .max()
                  .orElseThrow())
          .isLessThan(1e-4);
    }
  }

  @Test
  void hostsThatRoundDifferentlyStillAgreeOnOneAnswer() throws Exception {
    try (Jvms jvms = new Jvms(folder)) {
      String common = "problems=DENSE ports=" + Jvms.ports(2);
      Jvms.Jvm vectorised = jvms.host(0, common);
      jvms.withoutVectorApi();
      jvms.host(1, common).awaitExit(0);
      vectorised.awaitExit(0);
      Result result = jvms.result(SeededProblem.DENSE, 0);
      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(result.x())
          .isEqualTo(jvms.result(SeededProblem.DENSE, 1).x())
          .containsExactly(SeededProblem.DENSE.inProcess(Settings.defaults()).x(), within(1e-3));
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void killsDamageNoiseAndAPauseLoseNothing() throws Exception {
    try (Jvms jvms = new Jvms(folder)) {
      String ports = Jvms.ports(3);
      String common = "problems=QP iterations=40 ports=" + ports;
      Jvms.Jvm first = jvms.host(0, common, "hold=6");
      Jvms.Jvm second = jvms.host(1, common);
      Jvms.Jvm third = jvms.host(2, common, "hold=19");

      first.awaitOutput("iteration 6.");
      first.kill();
      first = jvms.host(0, common, "hold=30");
      first.awaitOutput("Resuming from the checkpoint");

      third.awaitOutput("iteration 19.");
      third.kill();
      damageNewestCheckpoint(folder.resolve("QP-2"));
      third = jvms.host(2, common);
      third.awaitOutput("which is damaged");
      third.awaitOutput("Resuming from the checkpoint");

      first.awaitOutput("iteration 30.");
      sendNoise(Jvms.addresses(ports).get(0).port());
      second.signal("STOP");
      Files.createFile(folder.resolve("go"));
      Thread.sleep(2_000);
      second.signal("CONT");

      Result whole = SeededProblem.QP.inProcess(HostMain.settings(40));
      List<Jvms.Jvm> hosts = List.of(first, second, third);
      for (int h = 0; h < 3; h++) {
        hosts.get(h).awaitExit(0);
        SeededProblem.assertSame(jvms.result(SeededProblem.QP, h), whole);
      }
      assertThat(first.output() + third.output().substring(third.output().indexOf("Resuming")))
          .doesNotContain("iteration 1.");
    }
  }

  private static void damageNewestCheckpoint(Path checkpoints) throws IOException {
    try (Stream<Path> files = Files.list(checkpoints)) {
      Path newest =
          files
              .filter(file -> file.toString().endsWith(".bin"))
              .max(Comparator.naturalOrder())
              .orElseThrow();
      byte[] bytes = Files.readAllBytes(newest);
      bytes[bytes.length / 2] ^= 1;
      Files.write(newest, bytes);
    }
  }

  /** Sends this test's own host random bytes, the start of version 1, and a claim of 2 GB. */
  private static void sendNoise(int port) throws IOException {
    for (String start : List.of("", "414b4b4102", "4443414400027fffffff")) {
      byte[] noise = new byte[1000];
      new Random(1).nextBytes(noise);
      ByteBuffer.wrap(noise).put(HexFormat.of().parseHex(start));
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
        socket.getOutputStream().write(noise);
      }
    }
  }
}
