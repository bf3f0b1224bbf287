package org.dcadmm.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.problems.ObjectivesTest.sum;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

/** Losses with weights and offsets, and proxes that iterate, against their definitions. */
class LossesTest {
  private static final Matrix ONE = Matrix.identity(1);

  private interface Factory {
    Objective of(Matrix a, double[] targets, double[] weights, double[] offset);
  }

  /** The formula takes η and the target. */
  private record Loss(Factory factory, double least, DoubleBinaryOperator formula) {}

  private static final List<Loss> LOSSES =
      List.of(
          new Loss(Objectives::leastSquares, -2, (z, b) -> (z - b) * (z - b) / 2),
          new Loss(Objectives::logistic, -1, (z, y) -> Math.log(1 + Math.exp(-y * z))),
          new Loss(Objectives::binomial, 0.3, (z, p) -> Math.log(1 + Math.exp(z)) - p * z),
          new Loss(Objectives::hinge, -1, (z, y) -> Math.max(0, 1 - y * z)),
          new Loss(Objectives::poisson, 0, (z, y) -> Math.exp(z) - y * z),
          new Loss(Objectives::absolute, -2, (z, b) -> Math.abs(z - b)),
          new Loss(
              (a, b, w, o) -> Objectives.quantile(a, b, 0.9, w, o),
              -2,
              (z, b) -> b > z ? 0.9 * (b - z) : 0.1 * (z - b)),
          new Loss(
              (a, b, w, o) -> Objectives.huber(a, b, 1, w, o),
              -2,
              (z, b) -> Math.abs(z - b) < 1 ? (z - b) * (z - b) / 2 : Math.abs(z - b) - 0.5));

  @RepeatedTest(10)
  void aWeightMultipliesTheLossAndAnOffsetShiftsItsArgument(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    int m = 70;
    Matrix a = Matrix.dense(m, 3, random.doubles(3L * m, -1, 1).toArray());
    double[] x = random.doubles(3, -2, 2).toArray();
    int kinds = 1 + run.getCurrentRepetition() % 4;
    double[] w = random.ints(m, 0, kinds).mapToDouble(k -> (k + 1) % 4).toArray();
    double[] offset = random.doubles(m, -1, 1).toArray();
    for (Loss loss : LOSSES) {
      double[] b = random.doubles(m).map(u -> u < 0.5 ? loss.least() : 1).toArray();
      assertThat(loss.factory().of(a, b, w, offset).value(x))
          .isCloseTo(
              sum(m, r -> w[r] * loss.formula().applyAsDouble(a.rowTimes(r, x) + offset[r], b[r])),
              within(1e-10));
    }
  }

  @Test
  void aRowOfWeightZeroCannotOverflow() {
    Matrix a = Matrix.of(new double[] {1e300}, new double[] {0});
    for (Loss loss : LOSSES) {
      Objective f = loss.factory().of(a, new double[] {1, 1}, new double[] {0, 1}, new double[2]);
      for (double x : new double[] {1e300, -1e300}) {
        assertThat(f.value(new double[] {x}))
            .isCloseTo(loss.formula().applyAsDouble(0, 1), within(1e-15));
      }
    }
  }

  /** Checkpoints are fingerprinted by values, and a problem file always gives weights. */
  @Test
  void unitWeightsKeepTheBitsOfTheKernels() {
    var random = new SplittableRandom(1);
    Matrix a = Matrix.dense(200, 3, random.doubles(600, -1, 1).toArray());
    double[] y = random.doubles(200, -1, 1).map(Math::signum).toArray();
    double[] ones = Arrays.stream(y).map(Math::abs).toArray();
    double[] zeros = new double[200];
    for (int trial = 0; trial < 20; trial++) {
      double[] x = random.doubles(3, -2, 2).toArray();
      double[] z = new double[200];
      Kernels.times(a, x, z);
      double hinge = 0;
      for (int r = 0; r < z.length; r++) {
        hinge += Math.max(0, 1 - y[r] * z[r]);
      }
      assertThat(Objectives.hinge(a, y, ones, zeros).value(x)).isEqualTo(hinge);
      assertThat(Objectives.logistic(a, y, ones, zeros).value(x))
          .isEqualTo(Kernels.logistic(a, y, x, null));
      assertThat(Objectives.leastSquares(a, y, ones, zeros).value(x))
          .isEqualTo(Kernels.squares(a, y, x, null));
      assertThat(Objectives.huber(a, y, 1, ones, zeros).value(x))
          .isEqualTo(Kernels.huber(a, y, 1, x, null));
    }
  }

  @Test
  void poissonOverflowsToInfinity() {
    Objective f = Objectives.poisson(Matrix.of(new double[] {1e10}), new double[] {1e10});
    for (double x : new double[] {1e-7, 1e290, 1e300, -1e300}) {
      assertThat(f.value(new double[] {x})).isEqualTo(Double.POSITIVE_INFINITY);
    }
  }

  /** The answer is chosen first, and v follows from the condition for a minimum. */
  @Test
  void scalarProxesRecoverAPlantedAnswerAtAnySize() {
    for (double z : new double[] {1e-100, 1e-8, 0.3, 1, 40}) {
      for (double step : new double[] {1e-9, 1, 1e6}) {
        assertThat(prox(Objectives.negativeLog(1, 2), z - 2 * step / z, step))
            .isCloseTo(z, within(1e-11 * z));
        assertThat(prox(Objectives.entropy(1, 2), z + 2 * step * (1 + Math.log(z)), step))
            .isCloseTo(z, within(1e-11 * z));
        assertThat(
                prox(Objectives.poisson(ONE, new double[] {3}), z + step * (Math.exp(z) - 3), step))
            .isCloseTo(z, within(1e-12));
      }
    }
  }

  /** The running sums of v − z are the multipliers: within ±w, and at a limit wherever z jumps. */
  @RepeatedTest(10)
  void theTotalVariationProxMeetsItsOptimalityConditions(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    double[] w = random.doubles(299, -0.2, 3).map(u -> Math.max(0, u)).toArray();
    double[] v = random.doubles(300, -3, 3).toArray();
    double[] z = new double[300];
    Objectives.totalVariation(w).prox().orElseThrow().apply(v, 1, z);
    double multiplier = 0;
    for (int j = 0; j < w.length; j++) {
      multiplier += z[j] - v[j];
      assertThat(Math.abs(multiplier)).isLessThan(w[j] + 1e-10);
      if (z[j + 1] != z[j]) {
        assertThat(multiplier).isCloseTo(Math.copySign(w[j], z[j + 1] - z[j]), within(1e-10));
      }
    }
    assertThat(multiplier + z[299] - v[299]).isCloseTo(0, within(1e-10));
  }

  @Test
  void badArgumentsAreRefused() {
    double[] one = {1};
    assertThatThrownBy(() -> Objectives.absolute(ONE, one, new double[] {-1}, one))
        .hasMessageContainingAll("'weights'", "0 or more");
    assertThatThrownBy(() -> Objectives.logistic(ONE, one, one, new double[2]))
        .hasMessageContainingAll("'offset'", "each row");
    assertThatThrownBy(() -> Objectives.poisson(ONE, new double[] {-1}))
        .hasMessageContaining("negative");
    assertThatThrownBy(() -> Objectives.quantile(ONE, one, 90)).hasMessageContaining("'tau'");
    assertThatThrownBy(() -> Objectives.entropy(2, -1)).hasMessageContaining("'weight'");
    assertThatThrownBy(() -> Sets.psdCone(6)).hasMessageContaining("square");
  }

  private static double prox(Objective f, double v, double step) {
    return f.rowSum().orElseThrow().prox(0, v, step);
  }
}
