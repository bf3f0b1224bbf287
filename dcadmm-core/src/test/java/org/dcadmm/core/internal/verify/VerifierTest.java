package org.dcadmm.core.internal.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.core.internal.Team.linear;
import static org.dcadmm.core.internal.Team.quadratic;
import static org.dcadmm.core.internal.Team.row;

import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.Team;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerifierTest {
  private static final Matrix IDENTITY = Matrix.of(new double[] {1, 0}, new double[] {0, 1});

  /**
   * The least ½‖x − (1, 0)‖² on x₁ + x₂ = 1, which a second agent states again as an inequality.
   */
  @ParameterizedTest
  @CsvSource({"1, 1, 0", "1e-8, 1, 0", "1e8, 1, 0", "1, 1e-6, 0", "1, 1e6, 0", "1, 1, 1e5"})
  void cancellingMultipliersExcuseNothingInAnyUnits(double cost, double length, double shift) {
    double curvature = cost / length / length;
    Matrix p = Matrix.of(new double[] {curvature, 0}, new double[] {0, curvature});
    Problem problem =
        Problem.of(
            2,
            Agent.named("a")
                .minimising(quadratic(p, -curvature * (length + shift), curvature * shift))
                .subjectTo(Rows.equal(row(1, 1), length)),
            Agent.named("b").subjectTo(Rows.atMost(row(1, 1), length)));
    double[] optimum = {length + shift, -shift};
    double[] wrong = {length / 2 + shift, length / 2 - shift};
    for (double size : new double[] {0, 1, 1e6, 1e12, 1e18}) {
      double y = size * cost / length;
      assertThat(passes(problem, wrong, new double[] {-y}, new double[] {y}))
          .as("%g", size)
          .isFalse();
    }
    assertThat(passes(problem, optimum, new double[1], new double[1])).isTrue();
    double beyondRounding = 1e18 * cost / length;
    assertThat(
            passes(problem, optimum, new double[] {-beyondRounding}, new double[] {beyondRounding}))
        .isFalse();
  }

  @Test
  void eachOfTheConditionsIsNeeded() {
    Problem problem =
        Problem.of(
            2,
            Agent.named("a")
                .minimising(quadratic(IDENTITY, -2, 0))
                .subjectTo(Rows.atMost(row(1, 0), 1)));
    assertThat(passes(problem, new double[] {1, 0}, new double[] {1})).isTrue();
    assertThat(passes(problem, new double[] {1, 1e-4}, new double[] {1}))
        .as("stationary")
        .isFalse();
    assertThat(passes(problem, new double[] {2, 0}, new double[] {0})).as("feasible").isFalse();
    assertThat(passes(problem, new double[] {0.5, 0}, new double[] {1.5}))
        .as("complementary")
        .isFalse();
    assertThat(passes(problem, new double[] {Double.NaN, 0}, new double[] {1})).isFalse();
  }

  @Test
  void aMultiplierOfTheWrongSignCountsForNothing() {
    Problem problem =
        Problem.of(
            2,
            Agent.named("a")
                .minimising(quadratic(IDENTITY, 0, 0))
                .subjectTo(Rows.atMost(row(1, 0), 1)));
    assertThat(passes(problem, new double[] {1, 0}, new double[] {-1})).isFalse();
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e6, 1e12})
  void noPointOfARayPassesHoweverFaintItsSlope(double far) {
    for (double slope : new double[] {1, 1e-4, 1e-9}) {
      Problem problem =
          Problem.of(
              2,
              Agent.named("a")
                  .minimising(linear(1, -1 - slope))
                  .subjectTo(Rows.atLeast(row(1, -1), 0)));
      assertThat(passes(problem, new double[] {far, far}, new double[] {-1 - slope / 2}))
          .as("%g", slope)
          .isFalse();
    }
  }

  private static boolean passes(Problem problem, double[] x, double[]... multipliers) {
    try (Team team = new Team(problem)) {
      return Verifier.of(team.problems, false, 1e-6)
          .check(team.candidate(x, multipliers))
          .verdict()
          .isPresent();
    }
  }
}
