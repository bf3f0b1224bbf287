package org.dcadmm.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccuracyTest {
  private final Classification data = Classification.dense(2000, 0.5, 1);

  @ParameterizedTest
  @ValueSource(strings = {"dcadmm", "liblinear"})
  void aTightFitPassesAndANearMissDoesNot(String solver) {
    DualityGap gap = DualityGap.of(data);
    double[] x = LogisticComparison.fitter(solver, data).fit(1e-8);
    assertThat(gap.error(x)).isBetween(-1e-14, LogisticComparison.ACCURACY);
    assertThat(gap.error(Arrays.stream(x).map(v -> 1.001 * v).toArray()))
        .isGreaterThan(LogisticComparison.ACCURACY);
  }

  @Test
  void aPoorHintCannotFlatterAPoorFit() {
    double[] poor = Arrays.stream(data.solve(Settings.defaults()).x()).map(v -> 0.9 * v).toArray();
    assertThat(new DualityGap(data, poor).error(poor))
        .isGreaterThan(DualityGap.of(data).error(poor));
  }

  @Test
  void aProgramAcceptsOnlyAFeasiblePointOfOptimalCost() {
    // x² + xy + y² + 1 with x + y ≥ 2 and x ≤ 0.5 is least at (0.5, 1.5).
    Matrix p = Matrix.of(new double[] {2, 1}, new double[] {1, 2});
    Program program =
        new Program(
            Objectives.quadratic(p, new double[2], 1).quadratic().orElseThrow(),
            List.of(Rows.atLeast(Matrix.of(new double[] {1, 1}), 2)),
            Sets.box(new double[] {-9, -9}, new double[] {0.5, 9}).bounds());
    assertThat(program.isSolvedBy(new OjAlgo(program).solve().orElseThrow(), 4.25)).isTrue();
    assertThat(program.isSolvedBy(new double[] {0.5, 1.6}, 4.25)).isFalse();
    assertThat(program.isSolvedBy(new double[] {1.5, 0.5}, 4.25)).isFalse();
    assertThat(program.isSolvedBy(new double[] {-0.5, -1.5}, 4.25)).isFalse();
  }
}
