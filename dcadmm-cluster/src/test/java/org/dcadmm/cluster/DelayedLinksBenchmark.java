package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.problems.io.PowerGrid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Times default solves with one JVM for each agent, and 20 ms of delay each way on every link. */
class DelayedLinksBenchmark {
  private static final String FIT = "fit";

  @TempDir Path folder;

  @Test
  void gridInFourAreas() throws Exception {
    time(Objects.requireNonNull(System.getProperty("grid"), "Give -Dgrid=CASE.m"), 4);
  }

  @Test
  void logisticFitOnThreeSites() throws Exception {
    time(FIT, 3);
  }

  /** Runs one host, given the problem, its place and the ports. */
  public static void main(String[] arguments) {
    List<Host.Address> hosts = Jvms.addresses(arguments[2]);
    Problem problem =
        arguments[0].equals(FIT)
            ? SeededProblem.logistic(hosts.size(), 10_000, 50)
            : PowerGrid.read(Path.of(arguments[0])).deal(hosts.size());
    Result result =
        Host.split(problem, Network.exponential(hosts.size()), hosts)
            .get(Integer.parseInt(arguments[1]))
            .run();
    System.out.printf(
        "%s by %s: %d iterations, %d rounds, %d numbers, %.1f s once the hosts had met",
        result.status(),
        result.method(),
        result.iterations(),
        result.rounds(),
        result.numbersSent(),
        result.seconds());
  }

  private void time(String problem, int count) throws Exception {
    List<Host.Address> real = Jvms.addresses(Jvms.ports(count));
    List<LinkProxy> links = new ArrayList<>();
    try (Jvms jvms = new Jvms(folder, List.of())) {
      for (Host.Address host : real) {
        links.add(new LinkProxy(host.port()));
      }
      links.forEach(link -> link.delay = Duration.ofMillis(20));
      long began = System.nanoTime();
      List<Jvms.Jvm> hosts = new ArrayList<>();
      for (int h = 0; h < count; h++) {
        StringJoiner ports = new StringJoiner(",");
        for (int other = 0; other < count; other++) {
          ports.add("" + (other == h ? real.get(h).port() : links.get(other).port()));
        }
        hosts.add(jvms.start(DelayedLinksBenchmark.class, problem, "" + h, ports.toString()));
      }
      for (Jvms.Jvm host : hosts) {
        host.awaitExit(0);
      }
      System.out.printf(
          "%s: %s; %.1f s in all%n",
          problem, hosts.get(0).output(), (System.nanoTime() - began) / 1e9);
      assertThat(hosts.get(0).output()).contains(Status.SOLVED + " by");
    } finally {
      for (LinkProxy link : links) {
        link.close();
      }
    }
  }
}
