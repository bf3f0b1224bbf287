package org.dcadmm.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.junit.jupiter.api.Test;

class SparseLdlTest {
  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void solvesQuasiDefiniteSystemsAgainAndAgain() {
    for (int run = 0; run < 300; run++) {
      int n = random.nextInt(run % 20 == 0 ? 300 : 50);
      int positive = random.nextInt(n + 1);
      Matrix upper = quasiDefinite(n, positive, Math.pow(random.nextDouble(), 3));
      SparseLdl ldl = SparseLdl.analyse(upper, Long.MAX_VALUE).orElseThrow();
      assertSolves(ldl, upper);
      assertThat(ldl.positivePivots()).isEqualTo(positive);
      Arrays.setAll(upper.values(), k -> -3 * upper.values()[k]);
      assertSolves(ldl, upper);
      assertThat(ldl.positivePivots()).isEqualTo(n - positive);
    }
  }

  @Test
  void aTreeWithADenseRowHasNoFill() {
    int n = 100_000;
    Matrix.Builder builder = Matrix.builder(n, n).add(0, 0, -1);
    for (int i = 1; i < n; i++) {
      builder.add(i, i, 100).add(0, i, 0.01);
      if (i > 1) {
        builder.add(1 + random.nextInt(i - 1), i, 1);
      }
    }
    Matrix upper = builder.build();
    SparseLdl ldl = SparseLdl.analyse(upper, Long.MAX_VALUE).orElseThrow();
    assertThat(ldl.factorEntries()).isEqualTo(upper.values().length);
    assertSolves(ldl, upper);
  }

  @Test
  void aGridFillsFarLessThanItsBandAndTheLimitIsExact() {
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
    SparseLdl ldl = SparseLdl.analyse(upper, Long.MAX_VALUE).orElseThrow();
    assertThat(ldl.factorEntries()).isLessThan((long) n * side / 4);
    assertSolves(ldl, upper);
    assertThat(SparseLdl.analyse(upper, ldl.factorEntries())).isPresent();
    assertThat(SparseLdl.analyse(upper, ldl.factorEntries() - 1)).isEmpty();
  }

  @Test
  void aBadPivotIsReportedAndLeavesNoTrace() {
    Matrix upper = Matrix.builder(2, 2).add(0, 0, 2).add(0, 1, 1).add(1, 1, -1).build();
    SparseLdl ldl = SparseLdl.analyse(upper, 3).orElseThrow();
    assertThat(ldl.factorFlops()).isEqualTo(2 * 2 + 1);
    assertThat(ldl.factor(new double[] {1, 1, 1})).isFalse();
    assertThat(ldl.factor(new double[] {1, Double.NaN, 1})).isFalse();
    assertThat(ldl.factor(new double[] {1, 1e200, 1})).isFalse();
    assertSolves(ldl, upper);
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

  private void assertSolves(SparseLdl ldl, Matrix upper) {
    double[] x = random.doubles(upper.rows(), -1, 1).toArray();
    double[] b = new double[x.length];
    upper.times(x, b);
    upper.addTransposeTimes(x, b);
    Arrays.setAll(b, i -> b[i] - upper.get(i, i) * x[i]);
    assertThat(ldl.factor(upper.values())).isTrue();
    ldl.solve(b);
    assertThat(IntStream.range(0, x.length).filter(i -> !(Math.abs(b[i] - x[i]) < 1e-10)))
        .isEmpty();
  }
}
