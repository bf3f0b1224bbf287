package org.dcadmm.problems.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KktTest {
  /** ½‖x − (4, 4, 0.5)‖² + ‖x‖₁ with x1 ≤ 1 by a row and x2 ≤ 2 by a box: x = (1, 2, 0), μ = 2. */
  private static Problem problem(double unit) {
    Matrix identity =
        Matrix.of(new double[] {1, 0, 0}, new double[] {0, 1, 0}, new double[] {0, 0, 1});
    Agent fit =
        Agent.named("fit")
            .minimising(
                Objectives.leastSquares(identity, new double[] {4 * unit, 4 * unit, 0.5 * unit}));
    Agent limits =
        Agent.named("limits")
            .subjectTo(Rows.atMost(identity.slice(0, 1), unit))
            .within(
                Sets.box(new double[] {-9, -9, -9}, new double[] {9 * unit, 2 * unit, 9 * unit}));
    return Problem.of(3, fit, limits).minimising(Objectives.l1(3, unit));
  }

  private static double residual(double unit, double multiplier, double... x) {
    return Kkt.residual(
        problem(unit),
        Arrays.stream(x).map(v -> v * unit).toArray(),
        new double[] {multiplier * unit});
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1, 1e6})
  void onlyTheTruePairPassesWhateverTheUnits(double unit) {
    assertThat(residual(unit, 2, 1, 2, 0)).isLessThan(1e-11);
    assertThat(residual(unit, 2.001, 1, 2, 0)).isGreaterThan(1e-5);
    assertThat(residual(unit, 2, 1, 2, 0.001)).isGreaterThan(1e-5);
    assertThat(residual(unit, 2, 1, 1.999, 0)).isGreaterThan(1e-5);
    assertThat(residual(unit, 0, 3, 2, 0)).as("stationary but infeasible").isGreaterThan(0.1);
    assertThat(residual(unit, 2.5, 0.5, 2, 0)).as("a slack row that pushes").isGreaterThan(0.1);
    assertThat(Optimum.of(problem(unit), () -> false).orElseThrow().x())
        .containsExactly(new double[] {unit, 2 * unit, 0}, within(1e-8 * unit));
  }

  /** ½(a − 4)² + ½b² with a + b = 2, where a and b are private: (3, −1), at the price 1. */
  @Test
  void aCouplingIsCheckedWithItsPrice() {
    Matrix one = Matrix.identity(1);
    List<Agent> agents =
        Stream.of(4, 0)
            .map(
                wish ->
                    Agent.named("a" + wish)
                        .withPrivate(1)
                        .minimising(Objectives.leastSquares(one, new double[] {wish}))
                        .contributing("sum", one))
            .toList();
    Problem problem = Problem.of(List.of(), List.of(Coupling.equal("sum", 2)), agents);
    assertThat(Kkt.residual(problem, new double[] {3, -1}, new double[] {1})).isLessThan(1e-12);
    assertThat(Kkt.residual(problem, new double[] {3, -1}, new double[] {1.01}))
        .isGreaterThan(1e-4);
    assertThat(Kkt.residual(problem, new double[] {4, 0}, new double[] {0})).isGreaterThan(0.1);
  }

  /** max(0, 1 − x) + max(0, 1 − 2x) + 1.5·x² has slopes 1.5 − 3 and 1.5 − 1 at its kink x = ½. */
  @Test
  void aHingeIsCheckedAtItsKink() {
    Objective hinge =
        Objectives.hinge(Matrix.of(new double[] {1}, new double[] {2}), new double[] {1, 1});
    Problem problem =
        Problem.of(1, Agent.named("a").minimising(hinge)).minimising(Objectives.l2Squared(1, 3));
    assertThat(Kkt.residual(problem, new double[] {0.5}, new double[0])).isLessThan(1e-10);
    assertThat(Kkt.residual(problem, new double[] {0.501}, new double[0])).isGreaterThan(1e-5);
  }

  @Test
  void anInfeasibleProblemHasNoOptimum() {
    Matrix one = Matrix.of(new double[] {1});
    Problem problem =
        Problem.of(
            1,
            Agent.named("a").subjectTo(Rows.equal(one, 0)),
            Agent.named("b").subjectTo(Rows.equal(one, 1)));
    assertThatThrownBy(() -> Optimum.of(problem, () -> false))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("infeasible");
  }
}
