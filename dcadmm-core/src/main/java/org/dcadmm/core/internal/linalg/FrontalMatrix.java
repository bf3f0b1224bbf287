package org.dcadmm.core.internal.linalg;

import java.util.Arrays;

/**
 * The dense work of a multifrontal factorisation. Column j is {@code columns[j]}, from row j down.
 *
 * <p>Every inner loop adds multiples of columns at one shared index. The compiler vectorises that,
 * and it sums nothing across lanes, so the bits are the same on every processor.
 */
final class FrontalMatrix {
  /** So many pivot columns stay in the cache while all later ones are updated. */
  private static final int PANEL = 32;

  final double[][] columns;

  FrontalMatrix(int largest) {
    columns = new double[largest][largest];
  }

  void clear(int size) {
    for (int j = 0; j < size; j++) {
      Arrays.fill(columns[j], j, size, 0);
    }
  }

  /**
   * Turns the first columns into those of L, and the rest into the update matrix.
   *
   * @param pivots on entry, the least size and the sign of each pivot, from {@code first} on
   * @return how many pivots had to be replaced
   */
  int eliminate(int size, int width, double[] pivots, int first) {
    int replaced = 0;
    for (int from = 0; from < width; from += PANEL) {
      int to = Math.min(width, from + PANEL);
      for (int j = from; j < to; j++) {
        update(j, from, j, size, pivots, first);
        double[] column = columns[j];
        double least = pivots[first + j];
        double pivot = column[j];
        if (!(pivot / least >= 0.5)) {
          // In exact arithmetic it would be at least the regularisation, so it is rounding error.
          pivot = Math.copySign(100 * Math.max(Math.abs(pivot), Math.abs(least)), least);
          replaced++;
        }
        pivots[first + j] = pivot;
        double inverse = 1 / pivot;
        for (int i = j + 1; i < size; i++) {
          column[i] *= inverse;
        }
      }
      for (int j = to; j < size; j++) {
        update(j, from, to, size, pivots, first);
      }
    }
    return replaced;
  }

  private void update(int j, int from, int to, int size, double[] pivots, int first) {
    double[] target = columns[j];
    int k = from;
    for (; k + 4 <= to; k += 4) {
      double[] a = columns[k];
      double[] b = columns[k + 1];
      double[] c = columns[k + 2];
      double[] d = columns[k + 3];
      int p = first + k;
      subtract(
          target,
          a[j] * pivots[p],
          a,
          b[j] * pivots[p + 1],
          b,
          c[j] * pivots[p + 2],
          c,
          d[j] * pivots[p + 3],
          d,
          j,
          size);
    }
    for (; k < to; k++) {
      subtract(target, columns[k][j] * pivots[first + k], columns[k], j, size);
    }
  }

  private static void subtract(double[] x, double s, double[] a, int from, int to) {
    for (int i = from; i < to; i++) {
      x[i] -= s * a[i];
    }
  }

  private static void subtract(
      double[] x,
      double s,
      double[] a,
      double t,
      double[] b,
      double u,
      double[] c,
      double v,
      double[] d,
      int from,
      int to) {
    for (int i = from; i < to; i++) {
      x[i] -= (s * a[i] + t * b[i]) + (u * c[i] + v * d[i]);
    }
  }
}
