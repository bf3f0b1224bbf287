package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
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
      String common =
          "scenarios=LOGISTIC,QP,WIDE ports="
              + jvms.ports(3)
              + ";"
              + jvms.ports(3)
              + ";"
              + jvms.ports(3);
      List<Jvms.Jvm> hosts =
          List.of(jvms.host(2, common), jvms.host(1, common), jvms.host(0, common));
      for (Jvms.Jvm host : hosts) {
        host.awaitExit(0);
      }
      for (Scenario scenario : List.of(Scenario.LOGISTIC, Scenario.QP, Scenario.WIDE)) {
        Result whole = scenario.inProcess(Settings.defaults());
        assertThat(whole.status()).isEqualTo(Status.SOLVED);
        for (int h = 0; h < 3; h++) {
          Scenario.assertSame(jvms.result(scenario, h), whole);
        }
      }
      double[] x = jvms.result(Scenario.WIDE, 0).x();
      double[][] targets = {Scenario.target(0), Scenario.target(1), Scenario.target(2)};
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
      String common = "scenarios=DENSE ports=" + jvms.ports(2);
      Jvms.Jvm vectorised = jvms.host(0, common);
      jvms.withoutVectorApi();
      jvms.host(1, common).awaitExit(0);
      vectorised.awaitExit(0);
      Result result = jvms.result(Scenario.DENSE, 0);
      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(result.x())
          .isEqualTo(jvms.result(Scenario.DENSE, 1).x())
          .containsExactly(Scenario.DENSE.inProcess(Settings.defaults()).x(), within(1e-3));
    }
  }

  @Test
  @DisabledOnOs(OS.WINDOWS)
  void killsDamageNoiseAndAPauseLoseNothing() throws Exception {
    try (Jvms jvms = new Jvms(folder)) {
      String ports = jvms.ports(3);
      String common = "scenarios=QP iterations=40 ports=" + ports;
      Jvms.Jvm seed = jvms.host(0, common, "hold=6");
      Jvms.Jvm second = jvms.host(1, common);
      Jvms.Jvm third = jvms.host(2, common, "hold=19");

      seed.awaitOutput("iteration 6.");
      for (Jvms.Jvm host : List.of(second, third)) {
        host.awaitOutput("'h1' is a member");
        host.awaitOutput("'h2' is a member");
      }
      seed.kill();
      seed = jvms.host(0, common, "hold=30");
      seed.awaitOutput("Resuming from the checkpoint");

      third.awaitOutput("iteration 19.");
      seed.awaitOutput(
          "'h1' is a member"); // The seed has joined the old cluster, not made a new one.
      third.kill();
      damageNewestCheckpoint(folder.resolve("QP-2"));
      third = jvms.host(2, common);
      third.awaitOutput("which is damaged");
      third.awaitOutput("Resuming from the checkpoint");

      seed.awaitOutput("iteration 30.");
      sendNoise(Jvms.addresses(ports).get(0).port());
      second.signal("STOP");
      Files.createFile(folder.resolve("go"));
      Thread.sleep(10_000);
      second.signal("CONT");

      Result whole = Scenario.QP.inProcess(HostMain.settings(40));
      List<Jvms.Jvm> hosts = List.of(seed, second, third);
      for (int h = 0; h < 3; h++) {
        hosts.get(h).awaitExit(0);
        Scenario.assertSame(jvms.result(Scenario.QP, h), whole);
      }
      assertThat(seed.output() + third.output().substring(third.output().indexOf("Resuming")))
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

  /** Sends this test's own host random bytes, a frame of them, and a frame that claims 2 GB. */
  private static void sendNoise(int port) throws IOException {
    byte[] noise = new byte[1000];
    new Random(1).nextBytes(noise);
    for (int claimed : new int[] {0, noise.length, Integer.MAX_VALUE}) {
      try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
          OutputStream out = socket.getOutputStream()) {
        ByteBuffer bytes = ByteBuffer.allocate(2000).order(ByteOrder.LITTLE_ENDIAN);
        if (claimed > 0) {
          bytes.put("AKKA".getBytes(StandardCharsets.US_ASCII)).put((byte) 2).putInt(claimed);
        }
        bytes.put(noise);
        byte[] all = new byte[bytes.flip().remaining()];
        bytes.get(all);
        out.write(all);
      }
    }
  }
}
