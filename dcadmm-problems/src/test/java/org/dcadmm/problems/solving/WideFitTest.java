package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.Stream;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.solving.WideFit.Loss;
import org.dcadmm.problems.solving.WideFit.Penalty;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Fits that take quasi-Newton steps. */
class WideFitTest {
  static Stream<Arguments> kinds() {
    return Arrays.stream(Loss.values())
        .flatMap(
            loss -> Arrays.stream(Penalty.values()).map(penalty -> Arguments.of(loss, penalty)));
  }

  @ParameterizedTest
  @MethodSource("kinds")
  void findsThePlantedOptimumWithoutSendingAHessian(Loss loss, Penalty penalty) {
    WideFit fit = new WideFit(1, loss, penalty, 1);
    Result result = Cases.solve(Cases.AUTO, fit.problem);
    assertOptimal(result, fit);
    assertThat(result.method()).isEqualTo(Profile.NEWTON);
    assertThat(result.numbersSent() / result.rounds()).isLessThan(3 * 2 * WideFit.VARIABLES);
    double[] x = result.x();
    for (int j = 0; j < x.length && penalty != Penalty.RIDGE; j++) {
      assertThat(x[j] == 0).as("whether x[%d] is zero", j).isEqualTo(fit.optimum[j] == 0);
    }
  }

  /** The gradient is small long before the two columns have their shares. */
  @ParameterizedTest
  @ValueSource(doubles = {1e-2, 1e-4})
  void nearlyEqualColumnsAreToldApart(double separation) {
    WideFit fit = new WideFit(2, Loss.SQUARES, Penalty.L1, separation);
    assertOptimal(Cases.solve(Cases.AUTO, fit.problem), fit);
  }

  @Test
  void aFitThatFallsForEverIsNotSolved() {
    WideFit fit = new WideFit(3, Loss.LOGISTIC, Penalty.L1, 1);
    double[] pull = new double[WideFit.VARIABLES];
    pull[0] = -1000;
    Result result =
        Cases.solve(
            Cases.AUTO.withMaxIterations(8).withProfile(Profile.NEWTON),
            fit.problem.minimising(Objectives.linear(pull)));
    assertThat(result.status()).isNotEqualTo(Status.SOLVED);
  }

  private static void assertOptimal(Result result, WideFit fit) {
    assertThat(result.status()).as(result.toString()).isEqualTo(Status.SOLVED);
    double[] x = result.x();
    Arrays.setAll(x, j -> (x[j] - fit.optimum[j]) * fit.units[j]);
    assertThat(x).containsExactly(new double[x.length], within(1e-5));
  }
}
