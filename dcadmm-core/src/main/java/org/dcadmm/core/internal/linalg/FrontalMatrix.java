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

  /**
   * A pivot below this share of the terms that made it is rounding error, and becomes that share.
   */
  private static final double NOISE = 4e-16;

  private static final double REPLACEMENT = 1e-12;

  final double[][] columns;

  /** For every unknown, the size of the terms in its diagonal entry so far. */
  final double[] terms;

  /** How many pivots have had to be replaced. */
  int replaced;

  FrontalMatrix(int largest, int unknowns) {
    terms = new double[unknowns];
    columns = new double[largest][largest];
  }

  /** Clears so many columns of a front of some size. */
  void clear(int size, int count) {
    for (int j = 0; j < count; j++) {
      Arrays.fill(columns[j], j, size, 0);
    }
  }

  /**
   * Turns the first columns into those of L, and the rest up to {@code count} into the update
   * matrix.
   *
   * @param pivots on entry, the least size and the sign of each pivot
   */
  void eliminate(int[] rows, int width, int count, double[] pivots) {
    int size = rows.length;
    int first = rows[0];
    for (int from = 0; from < width; from += PANEL) {
      int to = Math.min(width, from + PANEL);
      for (int j = from; j < to; j++) {
        update(columns[j], columns, j, from, j, size, pivots, first);
        double[] column = columns[j];
        double least = pivots[first + j];
        double pivot = column[j];
        // In exact arithmetic a pivot is at least its regularisation, and has its sign.
        if (!(pivot / least >= 0.5 && Math.abs(pivot) > NOISE * terms[rows[j]])) {
          replaced++;
          pivot =
              Math.copySign(
                  Math.max(
                      Math.max(Math.abs(pivot), Math.abs(least)), REPLACEMENT * terms[rows[j]]),
                  least);
        }
        pivots[first + j] = pivot;
        double inverse = 1 / pivot;
        for (int i = j + 1; i < size; i++) {
          terms[rows[i]] += Math.abs(column[i] * column[i] * inverse);
          column[i] *= inverse;
        }
      }
      for (int j = to; j < count; j++) {
        update(columns[j], columns, j, from, to, size, pivots, first);
      }
    }
  }

  /** Makes this the update matrix of some columns of L, on all of their rows. */
  void setUpdate(double[][] factors, double[] pivots) {
    int size = factors[0].length;
    clear(size, size);
    for (int from = 0; from < factors.length; from += PANEL) {
      for (int j = 0; j < size; j++) {
        update(
            columns[j], factors, j, from, Math.min(factors.length, from + PANEL), size, pivots, 0);
      }
    }
  }

  private static void update(
      double[] target,
      double[][] columns,
      int j,
      int from,
      int to,
      int size,
      double[] pivots,
      int first) {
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

  static void subtract(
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
