package org.dcadmm.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

/** Cox's loss against Efron's formula, and its derivatives against differences. */
class CoxTest {
  private static final int P = 3;

  @RepeatedTest(20)
  void itIsEfronsPartialLikelihood(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    int n = 2 * (run.getCurrentRepetition() - 1);
    Matrix a = Matrix.dense(n, P, random.doubles((long) n * P, -1, 1).toArray());
    double[] time = random.ints(n, 0, 5).asDoubleStream().toArray();
    double[] event = random.ints(n, 0, 2).asDoubleStream().toArray();
    double[] strata = random.ints(n, 0, 2).asDoubleStream().toArray();
    double[] w = random.ints(n, 0, 4).mapToDouble(k -> k / 2.0).toArray();
    double[] offset = random.doubles(n).toArray();
    double[] x = random.doubles(P, -2, 2).toArray();
    Objective f = Objectives.cox(a, time, event, strata, w, offset);

    double expected = 0;
    for (int i : IntStream.range(0, n).filter(r -> w[r] * event[r] > 0).toArray()) {
      int[] atRisk =
          IntStream.range(0, n).filter(r -> strata[r] == strata[i] && time[r] >= time[i]).toArray();
      int[] tied =
          Arrays.stream(atRisk).filter(r -> time[r] == time[i] && w[r] * event[r] > 0).toArray();
      double[] risks =
          IntStream.range(0, n)
              .mapToDouble(r -> w[r] * Math.exp(a.rowTimes(r, x) + offset[r]))
              .toArray();
      double gone = Arrays.binarySearch(tied, i) / (double) tied.length;
      expected +=
          sum(w, tied) / tied.length * Math.log(sum(risks, atRisk) - gone * sum(risks, tied))
              - w[i] * (a.rowTimes(i, x) + offset[i]);
    }
    assertThat(f.value(x)).isCloseTo(expected, within(1e-11));

    double[] gradient = new double[P];
    double[] hessian = new double[P * P];
    double[] diagonal = new double[P];
    f.gradient().orElseThrow().evaluate(x, gradient);
    f.hessian().orElseThrow().full(x, hessian);
    f.hessian().orElseThrow().diagonal(x, diagonal);
    for (int j = 0; j < P; j++) {
      double[] above = new double[P];
      double[] below = new double[P];
      double rise =
          f.gradient().orElseThrow().evaluate(moved(x, j, 1e-5), above)
              - f.gradient().orElseThrow().evaluate(moved(x, j, -1e-5), below);
      assertThat(gradient[j]).isCloseTo(rise / 2e-5, within(1e-7));
      assertThat(diagonal[j]).isCloseTo(hessian[j * P + j], within(1e-12));
      for (int k = 0; k < P; k++) {
        assertThat(hessian[j * P + k]).isCloseTo((above[k] - below[k]) / 2e-5, within(1e-7));
      }
    }
  }

  @Test
  void risksFarApartDoNotOverflow() {
    double[] ones = {1, 1, 1};
    Objective f =
        Objectives.cox(
            Matrix.dense(3, 1, new double[] {0, 1, 2}),
            new double[] {1, 2, 3},
            ones,
            ones,
            ones,
            ones);
    double[] slope = new double[1];
    assertThat(f.gradient().orElseThrow().evaluate(new double[] {1e4}, slope)).isEqualTo(3e4);
    assertThat(slope).containsExactly(3);
    assertThat(f.gradient().orElseThrow().evaluate(new double[] {-1e4}, slope)).isZero();
    assertThat(slope[0]).isZero();
  }

  private static double sum(double[] values, int[] rows) {
    return Arrays.stream(rows).mapToDouble(r -> values[r]).sum();
  }

  private static double[] moved(double[] x, int j, double step) {
    double[] point = x.clone();
    point[j] += step;
    return point;
  }
}
