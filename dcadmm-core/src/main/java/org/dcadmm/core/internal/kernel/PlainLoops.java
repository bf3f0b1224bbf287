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
  public void scale(double factor, double[] source, double[] target, int from, int length) {
    for (int k = from; k < from + length; k++) {
      target[k] = factor * source[k];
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
      addFourRows(values, (first + r) * p, p, factors, r, 1, sum, 0, p);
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
  public void addUpperProduct(double[] left, double[] right, int rows, int width, double[] sum) {
    for (int i = 0; i < width; i++) {
      int r = 0;
      for (; r + 4 <= rows; r += 4) {
        int at = r * width + i;
        addFourRows(right, at, width, left, at, width, sum, i * width + i, width - i);
      }
      for (; r < rows; r++) {
        int at = r * width + i;
        axpy(left[at], right, at, sum, i * width + i, width - i);
      }
    }
  }

  private static void addFourRows(
      double[] rows,
      int at,
      int stride,
      double[] factors,
      int factorAt,
      int factorStride,
      double[] sum,
      int sumAt,
      int length) {
    double f0 = factors[factorAt];
    double f1 = factors[factorAt + factorStride];
    double f2 = factors[factorAt + 2 * factorStride];
    double f3 = factors[factorAt + 3 * factorStride];
    int at1 = at + stride;
    int at2 = at1 + stride;
    int at3 = at2 + stride;
    for (int j = 0; j < length; j++) {
      sum[sumAt + j] +=
          (f0 * rows[at + j] + f1 * rows[at1 + j]) + (f2 * rows[at2 + j] + f3 * rows[at3 + j]);
    }
  }
}
