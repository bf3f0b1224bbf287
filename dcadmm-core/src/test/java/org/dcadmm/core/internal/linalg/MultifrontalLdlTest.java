package org.dcadmm.core.internal.linalg;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.dcadmm.api.Matrix;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

class MultifrontalLdlTest {
  @RepeatedTest(15)
  void solvesAQuasiDefiniteSystemAsPivotedLuDoes(RepetitionInfo run) {
    Random random = new Random(run.getCurrentRepetition());
    int n = 10 * run.getCurrentRepetition();
    double[] signs = IntStream.range(0, n).mapToDouble(j -> j < 2 * n / 3 ? 1 : -1).toArray();
    double[][] dense = new double[n][n];
    Matrix.Builder upper = Matrix.builder(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = i; j < n; j++) {
        boolean linked = signs[i] != signs[j] && random.nextInt(6) == 0;
        if (i == j || linked) {
          dense[i][j] = i == j ? signs[i] * (0.1 + random.nextDouble()) : random.nextGaussian();
          dense[j][i] = dense[i][j];
          upper.add(i, j, dense[i][j]);
        }
      }
    }
    double[] b = random.doubles(n, -1, 1).toArray();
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
    Random random = new Random(1);
    Matrix.Builder upper = Matrix.builder(samples + kept, samples + kept);
    double[] expected = new double[kept * kept];
    for (int r = 0; r < samples; r++) {
      double[] row = random.doubles(kept, 0.1, 1).toArray();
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
}
