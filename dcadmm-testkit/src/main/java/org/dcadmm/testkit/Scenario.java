package org.dcadmm.testkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;

/**
 * A network that is hard to average on, with its links' faults.
 *
 * @param diameter the bound that agents are given, which need not be tight
 */
record Scenario(
    String name, Network network, int diameter, int dimension, Faults faults, long seed) {
  private static final List<String> LATE =
      List.of("delay=1", "delay=5", "reorder=0.3", "delay=2,reorder=0.2");
  private static final List<String> LOSSY =
      List.of(
          "loss=0.3",
          "loss=0.3,burst=5",
          "duplicate=0.4",
          "churn=2",
          "loss=0.3,delay=3",
          "loss=0.2,burst=3,delay=2,reorder=0.2,duplicate=0.2,churn=1");

  /** Returns every network with perfect links, then each promised fault on a third of them. */
  static List<Scenario> survivedBy(Set<Promise> promises) {
    List<Scenario> perfect = perfect();
    List<String> faults = new ArrayList<>();
    if (promises.contains(Promise.SURVIVES_DELAY) || promises.contains(Promise.SURVIVES_LOSS)) {
      faults.addAll(LATE);
    }
    if (promises.contains(Promise.SURVIVES_LOSS)) {
      faults.addAll(LOSSY);
    }
    List<Scenario> all = new ArrayList<>(perfect);
    for (int f = 0; f < faults.size(); f++) {
      for (int k = f % 3; k < perfect.size(); k += 3) {
        all.add(perfect.get(k).with(Faults.parse(faults.get(f)), all.size()));
      }
    }
    // With two agents, a total shows each the other's term.
    all.removeIf(scenario -> promises.contains(Promise.MASKED) && scenario.network.size() < 3);
    return all;
  }

  Scenario withPerfectLinks() {
    return with(Faults.none(), 1);
  }

  private static List<Scenario> perfect() {
    return List.of(
        of("a lone agent", Network.complete(1), 0, 2),
        of("a pair", Network.ring(2), 0, 1),
        of("a complete network", Network.complete(4), 0, 3),
        of("a one-way ring", Network.ring(8), 0, 2),
        of("a star", Network.star(6), 0, 5),
        of("a one-way ring with a loose bound", Network.ring(3), 5, 3),
        of("two cliques joined by one link each way", bottleneck(4), 0, 1),
        of("a chain in which all send to the first", funnel(10), 0, 2),
        of("a sparse random network", Network.random(12, 0.2, 1), 0, 3));
  }

  private static Scenario of(String name, Network network, int slack, int dimension) {
    int diameter = Math.max(1, network.diameter().orElseThrow()) + slack;
    return new Scenario(name, network, diameter, dimension, Faults.none(), 1);
  }

  private Scenario with(Faults others, long otherSeed) {
    return new Scenario(name, network, diameter, dimension, others, otherSeed);
  }

  private static Network bottleneck(int half) {
    List<int[]> links = new ArrayList<>(List.of(new int[] {0, half}, new int[] {half + 1, 1}));
    for (int from = 0; from < 2 * half; from++) {
      for (int to = 0; to < 2 * half; to++) {
        if (from != to && (from < half) == (to < half)) {
          links.add(new int[] {from, to});
        }
      }
    }
    return Network.of(2 * half, links.toArray(int[][]::new));
  }

  /** Each agent passes on half of what it sends, so the last hears little. */
  private static Network funnel(int agents) {
    List<int[]> links = new ArrayList<>();
    for (int i = 1; i < agents; i++) {
      links.add(new int[] {i - 1, i});
      links.add(new int[] {i, 0});
    }
    return Network.of(agents, links.toArray(int[][]::new));
  }

  @Override
  public String toString() {
    Object[] targets =
        IntStream.range(0, network.size()).mapToObj(network::outNeighbours).toArray();
    return name
        + " (agents from 0 send to "
        + Arrays.deepToString(targets)
        + "; D = "
        + diameter
        + "; faults "
        + faults
        + "; seed "
        + seed
        + ")";
  }
}
