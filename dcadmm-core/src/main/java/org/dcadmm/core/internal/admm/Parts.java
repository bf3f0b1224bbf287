package org.dcadmm.core.internal.admm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.linalg.Vectors;

/** Vectors that come in parts: one for consensus, and one for each block. */
final class Parts {
  private Parts() {}

  /** Returns zeros of the same shape. */
  static double[][] like(double[][] parts) {
    return Arrays.stream(parts).map(part -> new double[part.length]).toArray(double[][]::new);
  }

  static void copy(double[][] from, double[][] to) {
    for (int b = 0; b < from.length; b++) {
      Vectors.copy(from[b], to[b]);
    }
  }

  static double[][] difference(double[][] a, double[][] b) {
    return IntStream.range(0, a.length)
        .mapToObj(k -> Vectors.difference(a[k], b[k]))
        .toArray(double[][]::new);
  }
}
