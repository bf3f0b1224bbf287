package org.dcadmm.consensus.internal;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Strongly connected networks as out-neighbour lists, and values to put on them. */
final class Graphs {
  private Graphs() {}

  static int[][] ring(int n) {
    return circulant(n, 1);
  }

  static int[][] undirectedRing(int n) {
    return circulant(n, 1, n - 1);
  }

  static int[][] circulant(int n, int... hops) {
    return build(n, i -> Arrays.stream(hops).map(hop -> (i + hop) % n));
  }

  /** A chain whose agents all also send to the first, so that the k-th has weight 2^-k. */
  static int[][] unbalanced(int n) {
    return build(n, i -> IntStream.of(0, (i + 1) % n));
  }

  /** A ring with random extra links. */
  static int[][] random(int n, double probability, SplittableRandom random) {
    return build(
        n,
        i ->
            IntStream.range(0, n)
                .filter(j -> j == (i + 1) % n || random.nextDouble() < probability));
  }

  static int[][] build(int n, IntFunction<IntStream> targets) {
    int[][] out = new int[n][];
    Arrays.setAll(out, i -> targets.apply(i).filter(j -> j != i).distinct().sorted().toArray());
    return out;
  }

  static int[][] reverse(int[][] out) {
    var in = Stream.generate(IntStream::builder).limit(out.length).toList();
    for (int from = 0; from < out.length; from++) {
      for (int to : out[from]) {
        in.get(to).add(from);
      }
    }
    return in.stream().map(senders -> senders.build().toArray()).toArray(int[][]::new);
  }

  static int diameter(int[][] out) {
    int diameter = 1;
    for (int source = 0; source < out.length; source++) {
      int[] depth = new int[out.length];
      var queue = new ArrayDeque<>(List.of(source));
      while (!queue.isEmpty()) {
        int from = queue.remove();
        for (int to : out[from]) {
          if (to != source && depth[to] == 0) {
            depth[to] = depth[from] + 1;
            diameter = Math.max(diameter, depth[to]);
            queue.add(to);
          }
        }
      }
    }
    return diameter;
  }

  static double[][] values(int n, int dimension, double scale, SplittableRandom random) {
    double[][] values = new double[n][dimension];
    shake(values, scale, random);
    return values;
  }

  static void shake(double[][] values, double scale, SplittableRandom random) {
    for (double[] value : values) {
      Arrays.setAll(value, j -> value[j] + scale * random.nextGaussian());
    }
  }
}
