package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.dcadmm.cluster.ThreadHosts.parts;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.dcadmm.cluster.ThreadHosts.Part;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Solver;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Callers that are no host of the run, at a host that is waiting for the other. */
@Timeout(value = 90, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class StrayCallersTest {
  private static final Problem QP = SeededProblem.QP.problem();
  private static final Network RING = Network.ring(12);
  private static final Settings SHORT = HostMain.settings(3);

  private final ThreadHosts threads = new ThreadHosts();
  private final List<Part> parts = parts(QP, RING, 2, SHORT);
  private final List<Socket> sockets = new ArrayList<>();

  @AfterEach
  void close() throws IOException {
    threads.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  @Test
  void noneEndsTheRunOrStays() throws Exception {
    CompletableFuture<Result> host = threads.start(parts.get(0));
    Socket silent = call();
    for (byte[] opening :
        List.of(
            hex("414b4b41010000000000"), // Release 0.1.0.
            hex("44434144000300000000"), // A later wire version.
            hex("160301020001000001fc0303"), // TLS.
            hex("474554202f20485454502f312e310d0a0d0a"), // HTTP.
            Frame.of(Frame.Type.HEARTBEAT).encode(),
            new Frame(Frame.Type.ABORT, 0, 1, 0, new byte[0]).encode(),
            new Frame(Frame.Type.RELAY, 0, 1, 0, new byte[0]).encode(),
            new Frame(Frame.Type.RELAY, 0, -1, 1L << 32, new byte[0]).encode(),
            new Frame(Frame.Type.HELLO, 0, 1, 7, new byte[3]).encode(),
            hello(0, "h0", "h1"),
            hello(0, "h1", "h0"),
            hello(2, "h0", "h1"),
            hello(1, "h0", "west"))) {
      Socket caller = call();
      caller.getOutputStream().write(opening);
      awaitEnd(caller);
    }

    OutputStream gibibyte = call().getOutputStream();
    gibibyte.write(hex("44434144000240000000"));
    assertThatThrownBy(
            () -> {
              for (int mebibytes = 0; mebibytes < 64; mebibytes++) {
                gibibyte.write(new byte[1 << 20]);
              }
            })
        .isInstanceOf(SocketException.class);

    // The host's timeout lets a connection idle for a minute, so this is the hello's deadline.
    silent.setSoTimeout(45_000);
    awaitEnd(silent);
    assertSolvesWith(host);
  }

  @Test
  void aCrowdThatSaysNothingIsCutDownAndKeepsNoHostOut() throws Exception {
    CompletableFuture<Result> host = threads.start(parts.get(0));
    for (int callers = 0; callers < 80; callers++) {
      Socket caller = call();
      assertThat(caller.getInputStream().read()).isEqualTo('D');
    }
    sockets.get(0).setSoTimeout(5_000); // Half the hello's deadline.
    awaitEnd(sockets.get(0));
    assertSolvesWith(host);
  }

  @Test
  void aRefusedCallerIsNamedIfAHostThenStaysAway() throws Exception {
    parts.get(0).timeout = Duration.ofSeconds(4);
    CompletableFuture<Result> host = threads.start(parts.get(0));
    call().getOutputStream().write(hello(0, "h1", "h0"));
    assertThat(ThreadHosts.failure(host))
        .isInstanceOf(SolveException.class)
        .hasMessageContainingAll("Nothing was heard", "the list of hosts is [h1, h0] there");
  }

  private void assertSolvesWith(CompletableFuture<Result> waiting) {
    assertThat(waiting).isNotDone();
    Result whole = Solver.with(SHORT).solve(QP, RING);
    SeededProblem.assertSame(threads.start(parts.get(1)).join(), whole);
    SeededProblem.assertSame(waiting.join(), whole);
  }

  private Socket call() throws IOException, InterruptedException {
    while (true) {
      try {
        Socket socket =
            new Socket(InetAddress.getLoopbackAddress(), parts.get(0).hosts.get(0).port());
        sockets.add(socket);
        return socket;
      } catch (ConnectException notYetListening) {
        Thread.sleep(20);
      }
    }
  }

  private static void awaitEnd(Socket socket) throws IOException {
    InputStream in = socket.getInputStream();
    try {
      assertThat(in.readAllBytes()).as("no more than a hello").hasSizeLessThan(50);
    } catch (SocketException reset) {
      // That is an end too.
    }
  }

  private static byte[] hello(int host, String... hosts) {
    byte[] names = new Encoder(64).list(List.of(hosts), Encoder::text).toBytes();
    return new Frame(Frame.Type.HELLO, 0, host, 7, names).encode();
  }

  private static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits);
  }
}
