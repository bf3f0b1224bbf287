package org.dcadmm.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dcadmm.api.Matrix;
import org.junit.jupiter.api.Test;

class DenseTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void choleskySolvesWhateverTheScaleOfTheVariables() {
    for (int n = 0; n < 30; n++) {
      double[] scale = random.doubles(n, -100, 100).map(e -> Math.pow(10, e)).toArray();
      double[] a = gram(n, n + 5, scale);
      double[] untouched = a.clone();
      double[] x = Arrays.stream(scale).map(s -> random.nextGaussian() / s).toArray();
      double[] b = new double[n];
      Matrix.dense(n, n, a).times(x, b);
      double energy = Matrix.dense(1, n, x).rowTimes(0, b);
      var cholesky = new DenseCholesky(n);
      assertThat(cholesky.factor(a)).isTrue();
      assertThat(a).isEqualTo(untouched);

      double[] halves = b.clone();
      cholesky.solveLower(halves);
      assertThat(Arrays.stream(halves).map(y -> y * y).sum())
          .isCloseTo(energy, within(1e-10 * energy));
      cholesky.solveUpper(halves);
      cholesky.solve(b);
      assertThat(halves).isEqualTo(b);
      for (int i = 0; i < n; i++) {
        assertThat(b[i]).isCloseTo(x[i], within(1e-9 / scale[i]));
      }
    }
  }

  @Test
  void choleskyRefusesWhatIsNotPositiveDefinite() {
    var cholesky = new DenseCholesky(2);
    assertThat(cholesky.factor(new double[] {1, 2, 2, 1})).isFalse();
    assertThat(cholesky.factor(new double[] {0.1, 0.3, 0.3, 0.9})).isFalse();
    assertThat(cholesky.factor(new double[] {1, 0, 0, 0})).isFalse();
    assertThat(cholesky.factor(new double[] {1, Double.NaN, Double.NaN, 1})).isFalse();
    assertThat(cholesky.factor(new double[] {Double.POSITIVE_INFINITY, 0, 0, 1})).isFalse();
    assertThat(cholesky.factor(new double[] {1e-300, 0, 0, 1e300})).isTrue();
  }

  @Test
  void theSpectrumOfASecondDifferenceIsItsClosedForm() {
    for (int n : new int[] {1, 2, 3, 40}) {
      for (double scale : new double[] {0, 1e-200, 1, 1e200}) {
        double[] a = new double[n * n];
        Arrays.setAll(
            a, k -> k / n == k % n ? 2 * scale : Math.abs(k / n - k % n) == 1 ? -scale : 0);
        double[] expected = new double[n];
        Arrays.setAll(expected, k -> scale * (2 - 2 * Math.cos(Math.PI * (k + 1) / (n + 1))));
        assertThat(Spectrum.eigenvalues(a, n)).containsExactly(expected, within(1e-13 * scale));
      }
    }
  }

  @Test
  void theSpectrumOfALowRankMatrixIsMostlyZero() {
    for (int n : new int[] {5, 30, 200}) {
      double[] a = new double[n * n];
      Arrays.fill(a, 1);
      double[] expected = new double[n];
      expected[n - 1] = n;
      assertThat(Spectrum.eigenvalues(a, n)).containsExactly(expected, within(1e-11));
    }
  }

  private double[] gram(int n, int samples, double[] scale) {
    double[] a = new double[n * n];
    for (int s = 0; s < samples; s++) {
      double[] row = Arrays.stream(scale).map(c -> c * random.nextGaussian()).toArray();
      Arrays.setAll(a, k -> a[k] + row[k / n] * row[k % n]);
    }
    return a;
  }
}
