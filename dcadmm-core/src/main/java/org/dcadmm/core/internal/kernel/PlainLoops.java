package org.dcadmm.core.internal.kernel;

import org.dcadmm.api.Matrix;

/** The loops in plain Java, unrolled so that the processor can overlap independent sums. */
final class PlainLoops implements Loops {
  static final PlainLoops INSTANCE = new PlainLoops();

  private PlainLoops() {}

  @Override
  public double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int j = 0;
    for (; j + 4 <= length; j += 4) {
      s0 += a[aFrom + j] * b[bFrom + j];
      s1 += a[aFrom + j + 1] * b[bFrom + j + 1];
      s2 += a[aFrom + j + 2] * b[bFrom + j + 2];
      s3 += a[aFrom + j + 3] * b[bFrom + j + 3];
    }
    for (; j < length; j++) {
      s0 += a[aFrom + j] * b[bFrom + j];
    }
    return (s0 + s1) + (s2 + s3);
  }

  @Override
  public void axpy(double factor, double[] x, int xFrom, double[] y, int yFrom, int length) {
    for (int j = 0; j < length; j++) {
      y[yFrom + j] += factor * x[xFrom + j];
    }
  }

  @Override
  public void addSquares(double factor, double[] x, int from, double[] sum, int length) {
    for (int j = 0; j < length; j++) {
      sum[j] += factor * x[from + j] * x[from + j];
    }
  }

  @Override
  public void pack(
      Matrix a, int row, double weight, double[][] plain, double[][] weighted, int place) {
    for (int j = 0; j < a.columns(); j++) {
      double value = a.values()[row * a.columns() + j];
      plain[j / PADDING][place * PADDING + j % PADDING] = value;
      weighted[j / PADDING][place * PADDING + j % PADDING] = weight * value;
    }
  }

  @Override
  public void rowProducts(
      Matrix a, int first, int count, double[] x, double[] products, double[] scratch) {
    int p = a.columns();
    for (int r = 0; r < count; r++) {
      products[r] = dot(a.values(), (first + r) * p, x, 0, p);
    }
  }

  @Override
  public void addRows(Matrix a, int first, int count, double[] factors, double[] sum) {
    int p = a.columns();
    double[] values = a.values();
    int r = 0;
    for (; r + 4 <= count; r += 4) {
      addFourRows(values, (first + r) * p, p, factors, r, sum);
    }
    for (; r < count; r++) {
      axpy(factors[r], values, (first + r) * p, sum, 0, p);
    }
  }

  @Override
  public void decays(double[] z, int count, double[] decays) {
    for (int r = 0; r < count; r++) {
      decays[r] = Math.exp(-Math.abs(z[r]));
    }
  }

  @Override
  public void addPanelProduct(
      double[] left, int columns, double[] right, int rows, double[] sum, int corner, int width) {
    for (int i = 0; i < columns; i += 2) {
      for (int j = 0; j < PADDING; j += 4) {
        addTile(left, i, right, j, rows * PADDING, sum, corner + i * width + j, width);
      }
    }
  }

  /** Updates two rows of the sum, four entries wide, in registers. */
  private static void addTile(
      double[] left, int i, double[] right, int j, int end, double[] sum, int corner, int width) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    double t0 = 0;
    double t1 = 0;
    double t2 = 0;
    double t3 = 0;
    for (int at = 0; at < end; at += PADDING) {
      s0 += left[at + i] * right[at + j];
      s1 += left[at + i] * right[at + j + 1];
      s2 += left[at + i] * right[at + j + 2];
      s3 += left[at + i] * right[at + j + 3];
      t0 += left[at + i + 1] * right[at + j];
      t1 += left[at + i + 1] * right[at + j + 1];
      t2 += left[at + i + 1] * right[at + j + 2];
      t3 += left[at + i + 1] * right[at + j + 3];
    }
    sum[corner] += s0;
    sum[corner + 1] += s1;
    sum[corner + 2] += s2;
    sum[corner + 3] += s3;
    sum[corner + width] += t0;
    sum[corner + width + 1] += t1;
    sum[corner + width + 2] += t2;
    sum[corner + width + 3] += t3;
  }

  private static void addFourRows(
      double[] rows, int at, int p, double[] factors, int r, double[] sum) {
    double f0 = factors[r];
    double f1 = factors[r + 1];
    double f2 = factors[r + 2];
    double f3 = factors[r + 3];
    int at1 = at + p;
    int at2 = at1 + p;
    int at3 = at2 + p;
    for (int j = 0; j < p; j++) {
      sum[j] +=
          (f0 * rows[at + j] + f1 * rows[at1 + j]) + (f2 * rows[at2 + j] + f3 * rows[at3 + j]);
    }
  }
}
