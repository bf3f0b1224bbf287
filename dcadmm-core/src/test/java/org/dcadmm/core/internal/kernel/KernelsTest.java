package org.dcadmm.core.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.api.Matrix;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

/** Holds the plain and the vector loops to each other and to naive formulas. */
class KernelsTest {
  private static final List<Loops> VERSIONS = List.of(PlainLoops.INSTANCE, VectorLoops.ifFast());

  @RepeatedTest(60)
  void passesMatchTheFormulas(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    int p = run.getCurrentRepetition();
    int m = random.nextInt(4) == 0 ? random.nextInt(4) : random.nextInt(130);
    Matrix a = matrix(random, m, p, p % 5 == 0);
    double[] x = random.doubles(p, -1, 1).toArray();
    double[] y = random.doubles(m).map(u -> u < 0.5 ? -1 : 1).toArray();
    double[] weights = random.doubles(m, -1, 2).map(w -> Math.max(w, 0)).toArray();
    double logistic = 0;
    double huber = 0;
    double[] logisticSlopes = new double[m];
    double[] huberSlopes = new double[m];
    double[] products = new double[m];
    double[] gram = new double[p * p];
    double[] hessian = new double[p * p];
    a.times(x, products);
    for (int r = 0; r < m; r++) {
      logistic += Math.log(1 + Math.exp(-y[r] * products[r]));
      logisticSlopes[r] = -y[r] / (1 + Math.exp(y[r] * products[r]));
      double e = products[r] - y[r];
      huber += Math.abs(e) <= 0.7 ? e * e / 2 : 0.7 * Math.abs(e) - 0.245;
      huberSlopes[r] = Math.max(-0.7, Math.min(0.7, e));
      for (int k = 0; k < p * p; k++) {
        gram[k] += weights[r] * a.get(r, k / p) * a.get(r, k % p);
        hessian[k] += a.get(r, k / p) * a.get(r, k % p) / (2 + 2 * Math.cosh(products[r]));
      }
    }
    for (Loops loops : VERSIONS) {
      double[] out = random.doubles(p).toArray();
      assertThat(new RowPass(loops, a).logistic(y, x, out)).isCloseTo(logistic, within(1e-11));
      assertThat(out).containsExactly(transposeTimes(a, logisticSlopes), within(1e-11));
      assertThat(new RowPass(loops, a).huber(y, 0.7, x, out)).isCloseTo(huber, within(1e-11));
      assertThat(out).containsExactly(transposeTimes(a, huberSlopes), within(1e-11));
      new RowPass(loops, a).transposeTimes(y, out);
      assertThat(out).containsExactly(transposeTimes(a, y), within(1e-11));
      double[] column = new double[m];
      new RowPass(loops, a).times(x, column);
      assertThat(column).containsExactly(products, within(1e-12));
      double[] square = random.doubles(gram.length).toArray();
      GramPass.run(loops, a, row -> weights[row], square);
      assertThat(square).containsExactly(gram, within(1e-11));
      GramPass.run(loops, a, new RowPass(loops, a).logisticCurvatures(x), square);
      assertThat(square).containsExactly(hessian, within(1e-11));
      GramPass.diagonal(loops, a, new RowPass(loops, a).logisticCurvatures(x), out);
      for (int j = 0; j < p; j++) {
        assertThat(out[j]).isCloseTo(hessian[j * p + j], within(1e-11));
      }
    }
  }

  @Test
  void dotAndAxpyKeepToTheirRanges() {
    var random = new SplittableRandom(1);
    double[] a = random.ints(200, -9, 9).asDoubleStream().toArray();
    double[] b = random.ints(200, -9, 9).asDoubleStream().toArray();
    for (int length = 0; length < 100; length++) {
      double dot = 0;
      double[] sum = b.clone();
      for (int j = 0; j < length; j++) {
        dot += a[3 + j] * b[7 + j];
        sum[7 + j] += 2 * a[3 + j];
      }
      for (Loops loops : VERSIONS) {
        double[] out = b.clone();
        loops.axpy(2, a, 3, out, 7, length);
        assertThat(out).containsExactly(sum, within(0.0));
        assertThat(loops.dot(a, 3, b, 7, length)).isCloseTo(dot, within(0.0));
      }
    }
  }

  @Test
  void thePolynomialIsTheExponential() {
    double[] z = new SplittableRandom(2).doubles(4096, -1, 1).map(u -> 708 * u * u * u).toArray();
    double[] decays = new double[z.length];
    VectorLoops.ifFast().decays(z, z.length, decays);
    for (int r = 0; r < z.length; r++) {
      double exact = StrictMath.exp(-Math.abs(z[r]));
      assertThat(decays[r]).isCloseTo(exact, within(2 * Math.ulp(exact)));
    }
  }

  @Test
  void hugeMarginsNeitherOverflowNorLoseTinyLosses() {
    Matrix a = Matrix.dense(3, 1, new double[] {1e300, -1e7, 100});
    for (Loops loops : VERSIONS) {
      double[] gradient = new double[1];
      double[] one = {1};
      assertThat(new RowPass(loops, a).logistic(new double[] {1, 1, 1}, one, gradient))
          .isEqualTo(1e7);
      assertThat(gradient).containsExactly(1e7);
      assertThat(new RowPass(loops, a).logistic(new double[] {1, -1, 1}, one, null))
          .isCloseTo(Math.exp(-100), within(1e-58));
    }
  }

  @Test
  void bitsDoNotChangeAsTheCodeIsCompiled() {
    var random = new SplittableRandom(3);
    Matrix a = matrix(random, 100, 25, false);
    double[] x = random.doubles(25, -1, 1).toArray();
    double[] y = random.doubles(100).map(u -> u < 0.5 ? -1 : 1).toArray();
    double[] first = new double[25];
    double[] later = new double[25];
    double value = Kernels.logistic(a, y, x, first);
    double dot = Kernels.dot(a.values(), 0, a.values(), 5, 200);
    int changes = 0;
    for (int k = 0; k < 20_000; k++) {
      boolean same =
          Kernels.logistic(a, y, x, later) == value
              && Arrays.equals(first, later)
              && Kernels.dot(a.values(), 0, a.values(), 5, 200) == dot;
      changes += same ? 0 : 1;
    }
    assertThat(changes).isZero();
  }

  private static Matrix matrix(SplittableRandom random, int m, int p, boolean sparse) {
    if (!sparse) {
      return Matrix.dense(m, p, random.doubles((long) m * p, -1, 1).toArray());
    }
    Matrix.Builder builder = Matrix.builder(m, p);
    for (int k = 0; k < 3 * m; k++) {
      builder.add(random.nextInt(m), random.nextInt(p), random.nextDouble(-1, 1));
    }
    return builder.build();
  }

  private static double[] transposeTimes(Matrix a, double[] y) {
    double[] sum = new double[a.columns()];
    a.addTransposeTimes(y, sum);
    return sum;
  }
}
