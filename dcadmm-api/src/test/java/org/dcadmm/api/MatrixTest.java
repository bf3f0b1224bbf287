package org.dcadmm.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

class MatrixTest {
  @RepeatedTest(20)
  void sparseAndDenseAgreeWithThePlainSums(RepetitionInfo run) {
    SplittableRandom random = new SplittableRandom(run.getCurrentRepetition());
    double[][] entries = new double[5][4];
    Matrix.Builder builder = Matrix.builder(5, 4);
    for (int k = 0; k < 15; k++) {
      int row = random.nextInt(5);
      int column = random.nextInt(4);
      int value = random.nextInt(-3, 4);
      entries[row][column] += value;
      builder.add(row, column, value);
    }
    double[] x = {1, 10, 100, 1000};
    for (Matrix matrix : List.of(Matrix.of(entries), builder.build())) {
      Matrix part = matrix.slice(2, 4);
      double[] product = new double[2];
      part.times(x, product);
      double[] sum = new double[4];
      part.addTransposeTimes(new double[] {1, 2}, sum);
      for (int j = 0; j < 4; j++) {
        assertThat(part.get(1, j)).isEqualTo(entries[3][j]);
        assertThat(sum[j]).isEqualTo(entries[2][j] + 2 * entries[3][j]);
        product[0] -= entries[2][j] * x[j];
        product[1] -= entries[3][j] * x[j];
      }
      assertThat(product).containsOnly(0);
    }
  }

  @Test
  void badEntriesAndShapesAreRefused() {
    assertThatThrownBy(() -> Matrix.of(new double[] {1, Double.NaN}))
        .hasMessageContaining("row 1, column 2");
    assertThatThrownBy(() -> Matrix.of(new double[2], new double[3])).hasMessageContaining("Row 2");
    assertThatThrownBy(() -> Matrix.sparse(3, new int[] {0, 2}, new int[] {1, 1}, new double[2]))
        .isInstanceOf(InvalidInputException.class);
  }
}
