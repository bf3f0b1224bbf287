package org.dcadmm.core.internal.kernel;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.dcadmm.api.Matrix;

/**
 * The loops on the Vector API. Loaded only when its module is present.
 *
 * <p>Lane-wise {@code EXP} and {@code reduceLanes(ADD)} give different bits before and after JIT
 * compilation, so the exponential is a polynomial and lanes are added in a fixed order. No vector
 * is passed to a method of ours: one that is not inlined would box it.
 *
 * <p>Masks are slow, so the last vector of a row runs on into the next row. Those entries are
 * finite, and either meet a zero of x or land in padding.
 */
final class VectorLoops implements Loops {
  private static final VectorSpecies<Double> SPECIES =
      DoubleVector.SPECIES_PREFERRED.length() > PADDING
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  private static final int LANES = SPECIES.length();

  /** Adding 1.5·2^52 rounds to an integer and leaves it in the low bits. */
  private static final double ROUNDER = 0x1.8p52;

  private static final double LOG2_E = 0x1.71547652b82fep0;
  private static final double LN2_HIGH = 0x1.62e42feep-1;
  private static final double LN2_LOW = 0x1.a39ef35793c76p-33;

  /** Below this, exp is subnormal and counts as zero. */
  private static final double LEAST_EXPONENT = -708;

  /** 1/k!; degree 13 leaves a relative error below 1e-17 for |r| ≤ ln(2)/2. */
  private static final double[] TAYLOR = inverseFactorials(13);

  private VectorLoops() {}

  /** Returns these loops, or the plain ones where a fused multiply-add may have to be emulated. */
  static Loops ifFast() {
    boolean fused = LANES >= 4 || (LANES == 2 && "aarch64".equals(System.getProperty("os.arch")));
    return fused ? new VectorLoops() : PlainLoops.INSTANCE;
  }

  @Override
  public double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    DoubleVector even = DoubleVector.zero(SPECIES);
    DoubleVector odd = even;
    int j = 0;
    for (; j <= length - 2 * LANES; j += 2 * LANES) {
      even =
          DoubleVector.fromArray(SPECIES, a, aFrom + j)
              .fma(DoubleVector.fromArray(SPECIES, b, bFrom + j), even);
      odd =
          DoubleVector.fromArray(SPECIES, a, aFrom + j + LANES)
              .fma(DoubleVector.fromArray(SPECIES, b, bFrom + j + LANES), odd);
    }
    DoubleVector lanes = even.add(odd);
    double sum = lanes.lane(0) + lanes.lane(1);
    if (LANES >= 4) {
      sum += lanes.lane(2) + lanes.lane(3);
    }
    if (LANES == 8) {
      sum += (lanes.lane(4) + lanes.lane(5)) + (lanes.lane(6) + lanes.lane(7));
    }
    return sum + PlainLoops.INSTANCE.dot(a, aFrom + j, b, bFrom + j, length - j);
  }

  @Override
  public void axpy(double factor, double[] x, int xFrom, double[] y, int yFrom, int length) {
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      DoubleVector.fromArray(SPECIES, x, xFrom + j)
          .mul(factor)
          .add(DoubleVector.fromArray(SPECIES, y, yFrom + j))
          .intoArray(y, yFrom + j);
    }
    for (; j < length; j++) {
      y[yFrom + j] += factor * x[xFrom + j];
    }
  }

  @Override
  public void addSquares(double factor, double[] x, int from, double[] sum, int length) {
    int j = 0;
    for (; j <= length - LANES; j += LANES) {
      DoubleVector part = DoubleVector.fromArray(SPECIES, x, from + j);
      part.mul(factor).mul(part).add(DoubleVector.fromArray(SPECIES, sum, j)).intoArray(sum, j);
    }
    for (; j < length; j++) {
      sum[j] += factor * x[from + j] * x[from + j];
    }
  }

  @Override
  public void pack(
      Matrix a, int row, double weight, double[][] plain, double[][] weighted, int place) {
    double[] values = a.values();
    int from = row * a.columns();
    if (values.length - from < plain.length * PADDING) {
      PlainLoops.INSTANCE.pack(a, row, weight, plain, weighted, place);
      return;
    }
    for (int panel = 0; panel < plain.length; panel++) {
      for (int j = 0; j < PADDING; j += LANES) {
        DoubleVector part = DoubleVector.fromArray(SPECIES, values, from + panel * PADDING + j);
        part.intoArray(plain[panel], place * PADDING + j);
        part.mul(weight).intoArray(weighted[panel], place * PADDING + j);
      }
    }
  }

  @Override
  public void rowProducts(
      Matrix a, int first, int count, double[] x, double[] products, double[] scratch) {
    int p = a.columns();
    int r = 0;
    for (int safe = rowsThatMayOverrun(a, first, count); r + 4 <= safe; r += 4) {
      multiplyFourRows(a.values(), (first + r) * p, p, x, scratch);
      products[r] = sumOfLanes(scratch, 0);
      products[r + 1] = sumOfLanes(scratch, LANES);
      products[r + 2] = sumOfLanes(scratch, 2 * LANES);
      products[r + 3] = sumOfLanes(scratch, 3 * LANES);
    }
    for (; r < count; r++) {
      products[r] = dot(a.values(), (first + r) * p, x, 0, p);
    }
  }

  private static void multiplyFourRows(double[] values, int at, int p, double[] x, double[] lanes) {
    DoubleVector s0 = DoubleVector.zero(SPECIES);
    DoubleVector s1 = s0;
    DoubleVector s2 = s0;
    DoubleVector s3 = s0;
    for (int j = 0; j < p; j += LANES) {
      DoubleVector part = DoubleVector.fromArray(SPECIES, x, j);
      s0 = DoubleVector.fromArray(SPECIES, values, at + j).fma(part, s0);
      s1 = DoubleVector.fromArray(SPECIES, values, at + p + j).fma(part, s1);
      s2 = DoubleVector.fromArray(SPECIES, values, at + 2 * p + j).fma(part, s2);
      s3 = DoubleVector.fromArray(SPECIES, values, at + 3 * p + j).fma(part, s3);
    }
    s0.intoArray(lanes, 0);
    s1.intoArray(lanes, LANES);
    s2.intoArray(lanes, 2 * LANES);
    s3.intoArray(lanes, 3 * LANES);
  }

  private static double sumOfLanes(double[] lanes, int at) {
    double sum = lanes[at] + lanes[at + 1];
    if (LANES >= 4) {
      sum += lanes[at + 2] + lanes[at + 3];
    }
    if (LANES == 8) {
      sum += (lanes[at + 4] + lanes[at + 5]) + (lanes[at + 6] + lanes[at + 7]);
    }
    return sum;
  }

  @Override
  public void addRows(Matrix a, int first, int count, double[] factors, double[] sum) {
    int p = a.columns();
    int r = 0;
    for (int safe = rowsThatMayOverrun(a, first, count); r + 4 <= safe; r += 4) {
      addFourRows(a.values(), (first + r) * p, p, factors, r, sum);
    }
    for (; r < count; r++) {
      axpy(factors[r], a.values(), (first + r) * p, sum, 0, p);
    }
  }

  private static void addFourRows(
      double[] values, int at, int p, double[] factors, int r, double[] sum) {
    DoubleVector f0 = DoubleVector.broadcast(SPECIES, factors[r]);
    DoubleVector f1 = DoubleVector.broadcast(SPECIES, factors[r + 1]);
    DoubleVector f2 = DoubleVector.broadcast(SPECIES, factors[r + 2]);
    DoubleVector f3 = DoubleVector.broadcast(SPECIES, factors[r + 3]);
    for (int j = 0; j < p; j += LANES) {
      DoubleVector part = DoubleVector.fromArray(SPECIES, sum, j);
      part = DoubleVector.fromArray(SPECIES, values, at + j).fma(f0, part);
      part = DoubleVector.fromArray(SPECIES, values, at + p + j).fma(f1, part);
      part = DoubleVector.fromArray(SPECIES, values, at + 2 * p + j).fma(f2, part);
      part = DoubleVector.fromArray(SPECIES, values, at + 3 * p + j).fma(f3, part);
      part.intoArray(sum, j);
    }
  }

  /** Counts the block's rows whose last vector still ends inside the matrix. */
  private static int rowsThatMayOverrun(Matrix a, int first, int count) {
    int p = a.columns();
    int overrun = Loops.padded(p) - p;
    return Math.min(count, a.rows() - first - (overrun + p - 1) / p);
  }

  /** Uses exp(t) = 2^k·exp(r), with k the integer nearest to t/ln(2). */
  @Override
  public void decays(double[] z, int count, double[] decays) {
    for (int at = 0; at < count; at += LANES) {
      DoubleVector t = DoubleVector.fromArray(SPECIES, z, at).abs().neg();
      DoubleVector rounded = t.mul(LOG2_E).add(ROUNDER);
      DoubleVector k = rounded.sub(ROUNDER);
      DoubleVector r = t.sub(k.mul(LN2_HIGH)).sub(k.mul(LN2_LOW));
      DoubleVector series = DoubleVector.broadcast(SPECIES, TAYLOR[TAYLOR.length - 1]);
      for (int degree = TAYLOR.length - 2; degree >= 0; degree--) {
        series = series.fma(r, DoubleVector.broadcast(SPECIES, TAYLOR[degree]));
      }
      DoubleVector power =
          rounded
              .reinterpretAsLongs()
              .add(Double.MAX_EXPONENT)
              .lanewise(VectorOperators.LSHL, 52)
              .reinterpretAsDoubles();
      series.mul(power).blend(0.0, t.lt(LEAST_EXPONENT)).intoArray(decays, at);
    }
  }

  @Override
  public void addPanelProduct(
      double[] left, int columns, double[] right, int rows, double[] sum, int corner, int width) {
    if (LANES == PADDING) {
      addTallTile(left, right, rows * PADDING, sum, corner, width);
      return;
    }
    // With four lanes, tall tiles take over twice as long: they broadcast once for each product.
    for (int i = 0; i < columns; i += 4) {
      for (int j = 0; j < PADDING; j += 2 * LANES) {
        addWideTile(left, i, right, j, rows * PADDING, sum, corner + i * width + j, width);
      }
    }
  }

  /** Updates four rows of the sum, two vectors wide, in registers. */
  private static void addWideTile(
      double[] left, int i, double[] right, int j, int end, double[] sum, int corner, int width) {
    DoubleVector s0 = DoubleVector.fromArray(SPECIES, sum, corner);
    DoubleVector t0 = DoubleVector.fromArray(SPECIES, sum, corner + LANES);
    DoubleVector s1 = DoubleVector.fromArray(SPECIES, sum, corner + width);
    DoubleVector t1 = DoubleVector.fromArray(SPECIES, sum, corner + width + LANES);
    DoubleVector s2 = DoubleVector.fromArray(SPECIES, sum, corner + 2 * width);
    DoubleVector t2 = DoubleVector.fromArray(SPECIES, sum, corner + 2 * width + LANES);
    DoubleVector s3 = DoubleVector.fromArray(SPECIES, sum, corner + 3 * width);
    DoubleVector t3 = DoubleVector.fromArray(SPECIES, sum, corner + 3 * width + LANES);
    for (int at = 0; at < end; at += PADDING) {
      DoubleVector low = DoubleVector.fromArray(SPECIES, right, at + j);
      DoubleVector high = DoubleVector.fromArray(SPECIES, right, at + j + LANES);
      DoubleVector factor = DoubleVector.broadcast(SPECIES, left[at + i]);
      s0 = low.fma(factor, s0);
      t0 = high.fma(factor, t0);
      factor = DoubleVector.broadcast(SPECIES, left[at + i + 1]);
      s1 = low.fma(factor, s1);
      t1 = high.fma(factor, t1);
      factor = DoubleVector.broadcast(SPECIES, left[at + i + 2]);
      s2 = low.fma(factor, s2);
      t2 = high.fma(factor, t2);
      factor = DoubleVector.broadcast(SPECIES, left[at + i + 3]);
      s3 = low.fma(factor, s3);
      t3 = high.fma(factor, t3);
    }
    s0.intoArray(sum, corner);
    t0.intoArray(sum, corner + LANES);
    s1.intoArray(sum, corner + width);
    t1.intoArray(sum, corner + width + LANES);
    s2.intoArray(sum, corner + 2 * width);
    t2.intoArray(sum, corner + 2 * width + LANES);
    s3.intoArray(sum, corner + 3 * width);
    t3.intoArray(sum, corner + 3 * width + LANES);
  }

  /**
   * Updates eight rows of the sum, one vector wide, in registers. A constant stride spares the
   * bounds checks.
   */
  private static void addTallTile(
      double[] left, double[] right, int end, double[] sum, int corner, int width) {
    DoubleVector s0 = DoubleVector.fromArray(SPECIES, sum, corner);
    DoubleVector s1 = DoubleVector.fromArray(SPECIES, sum, corner + width);
    DoubleVector s2 = DoubleVector.fromArray(SPECIES, sum, corner + 2 * width);
    DoubleVector s3 = DoubleVector.fromArray(SPECIES, sum, corner + 3 * width);
    DoubleVector s4 = DoubleVector.fromArray(SPECIES, sum, corner + 4 * width);
    DoubleVector s5 = DoubleVector.fromArray(SPECIES, sum, corner + 5 * width);
    DoubleVector s6 = DoubleVector.fromArray(SPECIES, sum, corner + 6 * width);
    DoubleVector s7 = DoubleVector.fromArray(SPECIES, sum, corner + 7 * width);
    for (int at = 0; at < end; at += PADDING) {
      DoubleVector part = DoubleVector.fromArray(SPECIES, right, at);
      s0 = part.fma(DoubleVector.broadcast(SPECIES, left[at]), s0);
      s1 = part.fma(DoubleVector.broadcast(SPECIES, left[at + 1]), s1);
      s2 = part.fma(DoubleVector.broadcast(SPECIES, left[at + 2]), s2);
      s3 = part.fma(DoubleVector.broadcast(SPECIES, left[at + 3]), s3);
      s4 = part.fma(DoubleVector.broadcast(SPECIES, left[at + 4]), s4);
      s5 = part.fma(DoubleVector.broadcast(SPECIES, left[at + 5]), s5);
      s6 = part.fma(DoubleVector.broadcast(SPECIES, left[at + 6]), s6);
      s7 = part.fma(DoubleVector.broadcast(SPECIES, left[at + 7]), s7);
    }
    s0.intoArray(sum, corner);
    s1.intoArray(sum, corner + width);
    s2.intoArray(sum, corner + 2 * width);
    s3.intoArray(sum, corner + 3 * width);
    s4.intoArray(sum, corner + 4 * width);
    s5.intoArray(sum, corner + 5 * width);
    s6.intoArray(sum, corner + 6 * width);
    s7.intoArray(sum, corner + 7 * width);
  }

  private static double[] inverseFactorials(int degree) {
    double[] inverses = new double[degree + 1];
    double factorial = 1;
    for (int k = 0; k <= degree; k++) {
      inverses[k] = 1 / factorial;
      factorial *= k + 1;
    }
    return inverses;
  }
}
