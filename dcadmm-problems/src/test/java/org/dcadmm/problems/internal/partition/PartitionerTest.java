package org.dcadmm.problems.internal.partition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

class PartitionerTest {
  private static Hypergraph unweighted(int vertices, List<int[]> nets) {
    return Hypergraph.of(
        vertices, nets.toArray(int[][]::new), nets.stream().mapToInt(net -> 1).toArray());
  }

  private static List<Integer> shuffled(int n, Random random) {
    List<Integer> order = new ArrayList<>(IntStream.range(0, n).boxed().toList());
    Collections.shuffle(order, random);
    return order;
  }

  private static int[] improved(Hypergraph graph, int count) {
    return Partitioner.improve(graph, count, Dealing.parts(graph.size(), count));
  }

  private static long cut(List<int[]> nets, int[] parts) {
    return nets.stream()
        .filter(net -> Arrays.stream(net).map(v -> parts[v]).distinct().count() > 1)
        .count();
  }

  @RepeatedTest(20)
  void findsPlantedClustersAmongShuffledVertices(RepetitionInfo run) {
    Random random = new Random(run.getCurrentRepetition());
    int count = 2 + random.nextInt(5);
    int size = 20 + random.nextInt(100);
    List<Integer> order = shuffled(count * size, random);
    List<int[]> nets = new ArrayList<>();
    for (int k = 0; k < 6 * count * size; k++) {
      int first = k % count * size;
      nets.add(random.ints(3, first, first + size).map(order::get).toArray());
    }
    for (int c = 1; c < count; c++) {
      nets.add(new int[] {order.get(c * size - 1), order.get(c * size)});
    }
    assertThat(cut(nets, improved(unweighted(count * size, nets), count))).isEqualTo(count - 1);
  }

  @RepeatedTest(100)
  void partsAreEvenAndCutNoMoreThanDealing(RepetitionInfo run) {
    Random random = new Random(run.getCurrentRepetition());
    int n = 2 + random.nextInt(300);
    int count = 1 + random.nextInt(Math.min(n, 12));
    List<int[]> nets = new ArrayList<>();
    for (int e = random.nextInt(2 * n); e > 0; e--) {
      nets.add(random.ints(random.nextInt(e % 20 == 0 ? n : 5), 0, n).toArray());
    }
    int[] parts = improved(unweighted(n, nets), count);
    assertThat(cut(nets, parts)).isLessThanOrEqualTo(cut(nets, Dealing.parts(n, count)));
    for (int i = 0; i < count; i++) {
      int part = i;
      assertThat(Arrays.stream(parts).filter(p -> p == part).count())
          .isBetween(1L, (long) (1.2 * n / count) + 2);
    }
  }

  /** Checkpoints fit one partition only, so a change in these parts needs a migration. */
  @Test
  void aMeshIsCutAlmostStraightAndAlwaysAlike() {
    int side = 40;
    List<Integer> order = shuffled(side * side, new Random(1));
    List<int[]> nets = new ArrayList<>();
    for (int v = 0; v < side * side; v++) {
      nets.add(new int[] {order.get(v), order.get(v % side == 0 ? v : v - 1)});
      nets.add(new int[] {order.get(v), order.get(v < side ? v : v - side)});
    }
    int[] parts = improved(unweighted(side * side, nets), 4);
    assertThat(cut(nets, parts)).isLessThanOrEqualTo((long) (1.25 * 2 * side));
    assertThat(Arrays.hashCode(parts)).isEqualTo(-117564971);
  }
}
