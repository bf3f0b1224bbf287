package org.dcadmm.cluster.internal.pekko;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.pekko.actor.AbstractActor;
import org.apache.pekko.actor.ActorRef;
import org.apache.pekko.actor.ActorSystem;
import org.apache.pekko.actor.Props;
import org.apache.pekko.cluster.Cluster;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.Jvms;
import org.dcadmm.cluster.Scenario;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Rounds a second with 3 JVMs and 30 agents, beside a bare Pekko exchange of batches of like size.
 * The same JVMs run each twice in turn, and the first turn only warms them up.
 */
public final class RoundsBenchmark {
  private static final int HOSTS = 3;

  /** About as many rounds as the bare exchange has, so that both are equally well compiled. */
  private static final int ITERATIONS = 3000;

  private static final int BARE_ROUNDS = 15_000;
  private static final int BATCH_BYTES = 2048;

  @Test
  void roundsASecond(@TempDir Path folder) throws Exception {
    try (Jvms jvms = new Jvms(folder, List.of())) {
      String[] ports = {jvms.ports(HOSTS), jvms.ports(HOSTS), jvms.ports(HOSTS), jvms.ports(HOSTS)};
      List<Jvms.Jvm> hosts = new ArrayList<>();
      for (int h = 0; h < HOSTS; h++) {
        hosts.add(
            jvms.start(RoundsBenchmark.class, "" + h, ports[0], ports[1], ports[2], ports[3]));
      }
      for (Jvms.Jvm host : hosts) {
        host.awaitExit(0);
      }
      System.out.print(hosts.get(0).output());
      assertThat(hosts.get(0).output()).contains("ratio");
    }
  }

  /** Runs one host, given its place and four lists of ports. */
  public static void main(String[] arguments) throws InterruptedException {
    int self = Integer.parseInt(arguments[0]);
    for (int turn = 0; turn < 2; turn++) {
      double bare = bare(self, Jvms.addresses(arguments[1 + 2 * turn]));
      Result result = solve(self, Jvms.addresses(arguments[2 + 2 * turn]));
      double ours = result.rounds() / result.seconds();
      System.out.printf(
          Locale.ROOT,
          "%s: dcadmm %.0f rounds a second (%d rounds, %.0f numbers a message), bare Pekko %.0f, ratio %.2f%n",
          turn == 0 ? "cold" : "warm",
          ours,
          result.rounds(),
          (double) result.numbersSent() / result.messages(),
          bare,
          ours / bare);
    }
  }

  private static Result solve(int self, List<Host.Address> hosts) {
    Problem whole = Scenario.THIRTY.problem();
    return Host.split(whole, Scenario.network(whole), hosts)
        .get(self)
        .withSettings(Settings.defaults().withTolerance(0).withMaxIterations(ITERATIONS))
        .run();
  }

  private static double bare(int self, List<Host.Address> hosts) throws InterruptedException {
    ActorSystem system =
        PekkoTransport.start(new Site(hosts.get(self), hosts, hosts.get(self), null, false));
    List<ActorRef> others =
        IntStream.range(0, HOSTS)
            .filter(h -> h != self)
            .mapToObj(
                h -> PekkoTransport.actorAt(system, PekkoTransport.address(hosts.get(h)), "bare"))
            .toList();
    CountDownLatch done = new CountDownLatch(1);
    long[] nanos = {0};
    ActorRef own =
        system.actorOf(
            Props.create(Bare.class, () -> new Bare(others, nanos, done))
                .withDispatcher("dcadmm.wire"),
            "bare");
    Cluster cluster = Cluster.get(system);
    cluster.joinSeedNodes(hosts.stream().map(PekkoTransport::address).toList());
    while (cluster.state().members().size() < HOSTS) {
      Thread.sleep(50);
    }
    own.tell("start", ActorRef.noSender());
    assertThat(done.await(4, TimeUnit.MINUTES)).as("the bare exchange lost no message").isTrue();
    Thread.sleep(500);
    system.terminate();
    system.getWhenTerminated().toCompletableFuture().join();
    return (BARE_ROUNDS - 1) / (nanos[0] / 1e9);
  }

  /** Sends every other host a batch, waits for theirs, and does nothing else. */
  private static final class Bare extends AbstractActor {
    private final List<ActorRef> others;
    private final long[] nanos;
    private final CountDownLatch done;
    private final int[] arrivedByParity = new int[2];
    private int sent;
    private long began;

    Bare(List<ActorRef> others, long[] nanos, CountDownLatch done) {
      this.others = others;
      this.nanos = nanos;
      this.done = done;
    }

    @Override
    public Receive createReceive() {
      return receiveBuilder()
          .match(
              byte[].class,
              batch -> {
                arrivedByParity[batch[0]]++;
                advance();
              })
          .matchEquals(
              "start",
              start -> {
                send();
                advance();
              })
          .build();
    }

    private void advance() {
      while (sent > 0 && arrivedByParity[sent % 2] == others.size()) {
        arrivedByParity[sent % 2] = 0;
        began = sent == 1 ? System.nanoTime() : began;
        if (sent < BARE_ROUNDS) {
          send();
        } else {
          nanos[0] = System.nanoTime() - began;
          done.countDown();
        }
      }
    }

    private void send() {
      byte[] batch = new byte[BATCH_BYTES];
      batch[0] = (byte) (++sent % 2);
      others.forEach(other -> other.tell(batch, ActorRef.noSender()));
    }
  }
}
