package org.dcadmm.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.dcadmm.api.Matrix;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

class MultifrontalLdlTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @RepeatedTest(15)
  void solvesAQuasiDefiniteSystemAsPivotedLuDoes(RepetitionInfo run) {
    Random draws = new Random(run.getCurrentRepetition());
    int n = 10 * run.getCurrentRepetition();
    double[] signs = IntStream.range(0, n).mapToDouble(j -> j < 2 * n / 3 ? 1 : -1).toArray();
    double[][] dense = new double[n][n];
    Matrix.Builder upper = Matrix.builder(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        boolean linked = signs[i] != signs[j] && draws.nextInt(6) == 0;
        if (i == j || linked) {
          dense[i][j] = i == j ? signs[i] * (0.1 + draws.nextDouble()) : draws.nextGaussian();
          dense[j][i] = dense[i][j];
          upper.add(i, j, dense[i][j]);
        }
      }
    }
    double[] b = draws.doubles(n, -1, 1).toArray();
    Matrix pattern = upper.build();
    MultifrontalLdl ldl = MultifrontalLdl.analyse(pattern, n, Long.MAX_VALUE).orElseThrow();

    ldl.factor(
        pattern.values(),
        Arrays.stream(signs).map(sign -> 1e-9 * sign).toArray(),
        (column, rows, values, from, to) -> {});

    double[] expected =
        new LUDecomposition(MatrixUtils.createRealMatrix(dense))
            .getSolver()
            .solve(MatrixUtils.createRealVector(b))
            .toArray();
    assertThat(ldl.backward(ldl.forward(b))).containsExactly(expected, within(1e-9));
  }

  /** Dense rows have one pattern, so their updates are formed together. A few have another. */
  @Test
  void theSchurComplementOfManySamplesIsTheirGramMatrix() {
    int samples = 300;
    int kept = 20;
    Random draws = new Random(1);
    Matrix.Builder upper = Matrix.builder(samples + kept, samples + kept);
    double[] expected = new double[kept * kept];
    for (int r = 0; r < samples; r++) {
      double[] row = draws.doubles(kept, 0.1, 1).toArray();
      row[3] = r % 7 == 0 && r < 20 ? 0 : row[3];
      upper.add(r, r, -2);
      for (int i = 0; i < kept; i++) {
        upper.add(r, samples + i, row[i]);
        for (int j = i; j < kept; j++) {
          expected[i * kept + j] += row[i] * row[j] / 2;
        }
      }
    }
    Matrix pattern = upper.build();
    double[] found = new double[kept * kept];
    MultifrontalLdl.analyse(pattern, samples, Long.MAX_VALUE)
        .orElseThrow()
        .factor(
            pattern.values(),
            Vectors.filled(samples + kept, -1e-9),
            (rows, values, from, to, offset) ->
                IntStream.range(from, to)
                    .forEach(
                        i -> found[(rows[from] - offset) * kept + rows[i] - offset] += values[i]));
    assertThat(found).containsExactly(expected, within(1e-10));
  }

  @Test
  void solvesQuasiDefiniteSystemsAgainAndAgain() {
    for (int run = 0; run < 300; run++) {
      int n = random.nextInt(run % 20 == 0 ? 300 : 50);
      int positive = random.nextInt(n + 1);
      Matrix upper = quasiDefinite(n, positive, Math.pow(random.nextDouble(), 3));
      MultifrontalLdl ldl =
          MultifrontalLdl.analyse(upper, upper.rows(), Long.MAX_VALUE).orElseThrow();
      assertSolves(ldl, upper, positive);
      Arrays.setAll(upper.values(), k -> 3 * upper.values()[k]);
      assertThat(ldl.factor(upper.values(), n - positive)).isEqualTo(2 * positive == n);
      assertSolves(ldl, upper, positive);
    }
  }

  @Test
  void aTreeWithADenseRowHasNoFill() {
    int n = 100_000;
    Matrix.Builder builder = Matrix.builder(n, n).add(0, 0, 1);
    for (int i = 1; i < n; i++) {
      builder.add(i, i, 100).add(0, i, 0.01);
      if (i > 1) {
        builder.add(1 + random.nextInt(i - 1), i, 1);
      }
    }
    Matrix upper = builder.build();
    MultifrontalLdl ldl =
        MultifrontalLdl.analyse(upper, upper.rows(), Long.MAX_VALUE).orElseThrow();
    // Supernodes that are merged store a few zeros.
    assertThat(ldl.entries()).isBetween(2L * n - 3, 5L * n / 2);
    assertSolves(ldl, upper, n);
  }

  @Test
  void aGridFillsFarLessThanItsBandAndALimitIsKept() {
    int side = 100;
    int n = side * side;
    Matrix.Builder builder = Matrix.builder(n, n);
    for (int i = 0; i < n; i++) {
      builder.add(i, i, 4.1);
      if (i % side > 0) {
        builder.add(i - 1, i, -1);
      }
      if (i >= side) {
        builder.add(i - side, i, -1);
      }
    }
    Matrix upper = builder.build();
    MultifrontalLdl ldl =
        MultifrontalLdl.analyse(upper, upper.rows(), Long.MAX_VALUE).orElseThrow();
    assertThat(ldl.entries()).isLessThan((long) n * side / 4);
    assertSolves(ldl, upper, n);
    assertThat(MultifrontalLdl.analyse(upper, upper.rows(), ldl.entries() + n)).isPresent();
    assertThat(MultifrontalLdl.analyse(upper, upper.rows(), ldl.entries() / 2)).isEmpty();
  }

  @Test
  void aBadPivotIsReportedAndLeavesNoTrace() {
    Matrix upper = Matrix.builder(2, 2).add(0, 0, 2).add(0, 1, 1).add(1, 1, -1).build();
    MultifrontalLdl ldl = MultifrontalLdl.analyse(upper, upper.rows(), 3).orElseThrow();
    assertThat(ldl.factor(new double[] {1, 1, 1}, 1)).isFalse();
    assertThat(ldl.factor(new double[] {1, Double.NaN, 1}, 1)).isFalse();
    assertThat(ldl.factor(new double[] {1, 1e200, 1}, 1)).isFalse();
    assertSolves(ldl, upper, 1);
  }

  /** Each diagonal block is diagonally dominant; the block that couples them is arbitrary. */
  private Matrix quasiDefinite(int n, int positive, double density) {
    Matrix.Builder builder = Matrix.builder(n, n);
    for (int i = 0; i < n; i++) {
      double sign = i < positive ? 1 : -1;
      builder.add(i, i, sign);
      for (int j = i + 1; j < n; j++) {
        if (random.nextDouble() < density) {
          double value = random.nextGaussian();
          builder.add(i, j, value);
          if ((i < positive) == (j < positive)) {
            builder.add(i, i, sign * Math.abs(value)).add(j, j, sign * Math.abs(value));
          }
        }
      }
    }
    return builder.build();
  }

  private void assertSolves(MultifrontalLdl ldl, Matrix upper, int positive) {
    double[] x = random.doubles(upper.rows(), -1, 1).toArray();
    double[] b = new double[x.length];
    upper.times(x, b);
    upper.addTransposeTimes(x, b);
    Arrays.setAll(b, i -> b[i] - upper.get(i, i) * x[i]);
    assertThat(ldl.factor(upper.values(), positive)).isTrue();
    double[] found = ldl.backward(ldl.forward(b));
    assertThat(IntStream.range(0, x.length).filter(i -> !(Math.abs(found[i] - x[i]) < 1e-10)))
        .isEmpty();
  }
}
