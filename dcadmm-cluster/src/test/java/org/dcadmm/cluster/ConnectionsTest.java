package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.cluster.ThreadHosts.parts;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.ThreadHosts.Part;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Solver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Connections that break, are missing or lead to the wrong process. */
class ConnectionsTest {
  private static final Problem QP = SeededProblem.QP.problem();
  private static final Network RING = Network.ring(12);
  private static final Settings SHORT = HostMain.settings(12);

  private final ThreadHosts threads = new ThreadHosts();

  @AfterEach
  void close() {
    threads.close();
  }

  @Test
  void cutAndDamagedConnectionsCostNoIteration() throws IOException {
    List<Part> parts = parts(QP, RING, 3, SHORT);
    List<Integer> iterations = new CopyOnWriteArrayList<>();
    parts.get(1).listener = iterations::add;
    try (LinkProxy link = new LinkProxy(port(parts, 1))) {
      link.bytesBetweenFaults = 9_000;
      parts.get(0).dial(1, link.port());
      assertInProcess(threads.run(parts));
      assertThat(link.connections).hasValueGreaterThan(2);
      assertThat(iterations).doesNotHaveDuplicates();
    }
  }

  @Test
  void hostsThatTryAllOthersNeedOnlyTheRingToBeOpen() {
    List<Part> parts = parts(QP, RING, 4, SHORT);
    for (int h = 0; h < 4; h++) {
      parts.get(h).outNeighbours = List.of("h0", "h1", "h2", "h3");
      parts.get(h).dial((h + 2) % 4, closedPort());
      parts.get(h).dial((h + 3) % 4, closedPort());
    }
    assertInProcess(threads.run(parts));
  }

  @Test
  void anAddressMayBeSpeltInTwoWays() {
    List<Part> parts = parts(QP, RING, 2, SHORT);
    parts.get(0).hosts =
        List.of(parts.get(0).hosts.get(0), new Host.Address("h1", "localhost", port(parts, 1)));
    assertInProcess(threads.run(parts));
  }

  @Test
  void aLinkThatIsClosedOneWayIsNamed() {
    List<Part> parts = parts(QP, RING, 2, SHORT);
    parts.get(0).dial(1, closedPort());
    parts.get(1).timeout = Duration.ofSeconds(4);
    assertThat(threads.failures(parts))
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(SolveException.class)
                    .hasMessageContaining("Nothing was heard from host 'h0'"));
  }

  @Test
  void anotherListOfHostsIsNamed() {
    List<Part> parts = parts(QP, RING, 2, SHORT);
    parts.get(1).hosts = List.of(parts.get(1).hosts.get(1), parts.get(1).hosts.get(0));
    assertThat(threads.failures(parts))
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll("the list of hosts is", "[h0, h1]", "[h1, h0]"));
  }

  @Test
  void anAddressThatLeadsToAnotherHostIsNamed() throws IOException {
    List<Part> parts = parts(QP, RING, 2, SHORT);
    try (LinkProxy loop = new LinkProxy(port(parts, 0))) {
      parts.get(0).dial(1, loop.port());
      assertThat(ThreadHosts.failure(threads.start(parts.get(0))))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("'h1' at 127.0.0.1:" + loop.port() + " answers as host 'h0'");
    }
  }

  /** The first is how release 0.1.0 opens a connection. */
  @ParameterizedTest
  @CsvSource({"414b4b41010000000000, 1 (dcadmm 0.1.0)", "44434144000300000000, 3"})
  void anotherWireVersionIsNamed(String opening, String version) throws IOException {
    List<Part> parts = parts(QP, RING, 2, SHORT);
    try (ServerSocket other =
        new ServerSocket(port(parts, 1), 1, InetAddress.getLoopbackAddress())) {
      CompletableFuture<Result> host = threads.start(parts.get(0));
      try (Socket socket = other.accept()) {
        assertThat(socket.getInputStream().readNBytes(6)).asHexString().isEqualTo("444341440002");
        socket.getOutputStream().write(HexFormat.of().parseHex(opening));
        assertThat(ThreadHosts.failure(host))
            .isInstanceOf(InvalidInputException.class)
            .hasMessageContainingAll("Host 'h1'", "version " + version + " there and version 2");
      }
    }
  }

  @Test
  void theLastMessageArrivesOverALinkThatTakesSeconds() throws IOException {
    List<Part> parts = parts(QP, RING, 2, SHORT);
    try (LinkProxy there = new LinkProxy(port(parts, 1));
        LinkProxy back = new LinkProxy(port(parts, 0))) {
      parts.get(0).dial(1, there.port());
      parts.get(1).dial(0, back.port());
      parts.get(0).listener =
          iteration -> {
            there.bytesPerSecond = 1_000_000;
            back.bytesPerSecond = 1_000_000;
            throw new IllegalStateException("x".repeat(4_000_000) + " in the end");
          };
      assertThat(threads.failures(parts).get(1).getMessage().endsWith("x in the end.")).isTrue();
    }
  }

  private static int port(List<Part> parts, int host) {
    return parts.get(host).hosts.get(host).port();
  }

  private static int closedPort() {
    return Integer.parseInt(Jvms.ports(1));
  }

  private static void assertInProcess(List<Result> results) {
    Result whole = Solver.with(SHORT).solve(QP, RING);
    results.forEach(result -> SeededProblem.assertSame(result, whole));
  }
}
