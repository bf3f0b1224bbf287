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
}
