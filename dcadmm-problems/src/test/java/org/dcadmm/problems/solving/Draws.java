package org.dcadmm.problems.solving;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dcadmm.core.Network;

/** Seeded vectors, matrices and networks, and the little arithmetic that the tests need. */
final class Draws {
  private Draws() {}

  static double[] vector(Random random, int length) {
    return IntStream.range(0, length).mapToDouble(j -> random.nextGaussian()).toArray();
  }

  static double[][] rows(Random random, int rows, int columns) {
    return IntStream.range(0, rows).mapToObj(r -> vector(random, columns)).toArray(double[][]::new);
  }

  static double[][] positiveDefinite(Random random, int p) {
    double[][] root = rows(random, p, p);
    double[][] matrix = new double[p][p];
    for (int j = 0; j < p; j++) {
      for (int k = 0; k < p; k++) {
        matrix[j][k] = dot(root[j], root[k]) + (j == k ? 0.5 : 0);
      }
    }
    return matrix;
  }

  /** Returns a ring with random extra links, which is seldom balanced. */
  static Network network(Random random, int n) {
    List<int[]> links = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      links.add(new int[] {i, (i + 1) % n});
      if (random.nextBoolean()) {
        links.add(new int[] {i, random.nextInt(n)});
      }
    }
    return Network.of(n, links.toArray(int[][]::new));
  }

  static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(j -> a[j] * b[j]).sum();
  }

  static double[] times(double factor, double[] a) {
    return Arrays.stream(a).map(value -> factor * value).toArray();
  }

  static double[] plus(double[] a, double factor, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(j -> a[j] + factor * b[j]).toArray();
  }
}
