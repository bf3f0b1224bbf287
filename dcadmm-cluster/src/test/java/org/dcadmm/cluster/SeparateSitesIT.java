package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.dcadmm.core.Network;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real JVMs as organisations would run them: with folders of their own, and poor or no links. */
class SeparateSitesIT {
  @TempDir Path folder;
  private Jvms jvms;
  private final List<LinkProxy> proxies = new ArrayList<>();

  @BeforeEach
  void open() {
    jvms = new Jvms(folder);
  }

  @AfterEach
  void close() throws IOException {
    jvms.close();
    for (LinkProxy proxy : proxies) {
      proxy.close();
    }
  }

  /** Off the ring, a host's list has a proxy that leads nowhere and counts who calls. */
  @Test
  void aRingOfFourNeedsOnlyItsOwnConnectionsEvenThroughARestart() throws Exception {
    List<Host.Address> real = Jvms.addresses(Jvms.ports(4));
    List<LinkProxy> closed = new ArrayList<>();
    List<String> views = new ArrayList<>();
    for (int h = 0; h < 4; h++) {
      StringJoiner ports = new StringJoiner(",");
      for (int other = 0; other < 4; other++) {
        if (other == h) {
          ports.add("" + real.get(h).port());
        } else if (other == (h + 1) % 4) {
          ports.add("" + proxy(real.get(other).port()).port());
        } else {
          closed.add(proxy(Integer.parseInt(Jvms.ports(1))));
          ports.add("" + closed.get(closed.size() - 1).port());
        }
      }
      views.add("problems=QP ring=yes iterations=20 ports=" + ports);
    }
    List<Jvms.Jvm> hosts = new ArrayList<>();
    for (int h = 0; h < 4; h++) {
      hosts.add(jvms.host(h, views.get(h), "hold=" + (h == 2 ? 10 : 0)));
    }
    hosts.get(2).awaitOutput("iteration 10.");
    hosts.get(2).kill();
    hosts.set(2, jvms.host(2, views.get(2)));
    Result whole =
        Solver.with(HostMain.settings(20)).solve(SeededProblem.QP.problem(), Network.ring(12));
    for (int h = 0; h < 4; h++) {
      hosts.get(h).awaitExit(0);
      assertThat(hosts.get(h).output()).contains("Resuming from the checkpoint");
      SeededProblem.assertSame(jvms.result(SeededProblem.QP, h), whole);
    }
    assertThat(closed).allSatisfy(link -> assertThat(link.connections).hasValue(0));
  }

  /** The bound is on the numbers themselves, which is less than a fast link carries. */
  @Test
  void aThrottledLinkCarriesNothingTwice() throws Exception {
    List<Host.Address> real = Jvms.addresses(Jvms.ports(3));
    List<Jvms.Jvm> hosts = new ArrayList<>();
    for (int h = 0; h < 3; h++) {
      StringJoiner ports = new StringJoiner(",");
      for (int other = 0; other < 3; other++) {
        int port = real.get(other).port();
        ports.add("" + (other == h ? port : proxy(port).port()));
      }
      proxies.forEach(link -> link.bytesPerSecond = 6_000_000);
      hosts.add(jvms.host(h, "problems=WIDE ring=yes iterations=1 ports=" + ports));
    }
    for (Jvms.Jvm host : hosts) {
      host.awaitExit(0);
    }
    long needed = Double.BYTES * jvms.result(SeededProblem.WIDE, 0).numbersSent();
    long carried = proxies.stream().mapToLong(link -> link.bytes.get()).sum();
    System.out.println("Needed " + needed + " bytes, and carried " + carried + ".");
    assertThat(needed).isGreaterThan(10_000_000);
    assertThat(carried).isBetween(needed, (long) (1.2 * needed));
  }

  @Test
  void aLostHostAndThenItsLostCheckpointsCostTheOthersNothing() throws Exception {
    String common = "problems=QP iterations=40 ports=" + Jvms.ports(3);
    Jvms.Jvm lost = jvms.host(1, common, "hold=20");
    // Only the last to start is impatient, so that none gives up on a JVM that starts slowly.
    Jvms.Jvm patient = jvms.host(0, common);
    patient.awaitOutput("Connected");
    List<Jvms.Jvm> staying = List.of(patient, jvms.host(2, common, "timeout=5"));
    lost.awaitOutput("iteration 20.");
    lost.kill();
    for (int h = 0; h < 2; h++) {
      staying.get(h).awaitExit(1);
      Result last = jvms.result(SeededProblem.QP, 2 * h);
      assertThat(last.status()).isEqualTo(Status.NO_CONSENSUS);
      assertThat(last.message()).contains("Nothing was heard from host 'h1'", "To resume");
      assertThat(last.iterations()).isBetween(19, 20);
      assertThat(last.x()).isNotEqualTo(new double[8]);
    }

    List<Path> kept = checkpoints();
    Files.move(folder.resolve("QP-1"), folder.resolve("elsewhere"));
    for (Jvms.Jvm host : startAll(common)) {
      host.awaitExit(1);
      assertThat(host.output()).contains("no checkpoint in common", "host 'h1' has none");
    }
    assertThat(checkpoints()).hasSize(8).isEqualTo(kept);

    Files.delete(folder.resolve("QP-1/result"));
    Files.delete(folder.resolve("QP-1"));
    Files.move(folder.resolve("elsewhere"), folder.resolve("QP-1"));
    List<Jvms.Jvm> again = startAll(common);
    Result whole = SeededProblem.QP.inProcess(HostMain.settings(40));
    for (int h = 0; h < 3; h++) {
      again.get(h).awaitExit(0);
      assertThat(again.get(h).output()).doesNotContain("iteration 15.");
      SeededProblem.assertSame(jvms.result(SeededProblem.QP, h), whole);
    }
  }

  private List<Jvms.Jvm> startAll(String common) throws IOException {
    return List.of(jvms.host(0, common), jvms.host(1, common), jvms.host(2, common));
  }

  private List<Path> checkpoints() throws IOException {
    try (Stream<Path> first = Files.list(folder.resolve("QP-0"));
        Stream<Path> last = Files.list(folder.resolve("QP-2"))) {
      return Stream.concat(first, last).filter(Files::isRegularFile).sorted().toList();
    }
  }

  private LinkProxy proxy(int port) throws IOException {
    proxies.add(new LinkProxy(port));
    return proxies.get(proxies.size() - 1);
  }
}
