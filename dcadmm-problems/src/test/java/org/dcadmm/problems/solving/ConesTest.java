package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Each cone against closed forms, with each method alone. */
class ConesTest {
  private static final Matrix FIRST_AND_LAST =
      Matrix.of(new double[] {1, 0}, new double[2], new double[] {0, 1});

  static Stream<Settings> methods() {
    return Stream.of(
        Cases.AUTO.withProfile(Profile.NEWTON),
        Cases.ADMM.withMetric(Metric.DIAGONAL),
        Cases.PAPER);
  }

  @ParameterizedTest
  @MethodSource("methods")
  void aGeometricMeanSharesABudgetByItsExponents(Settings settings) {
    for (double[] alpha : new double[][] {{0.2, 0.8}, {0.9, 0.1}, {0.5, 0.2, 0.3}}) {
      int k = alpha.length;
      double[] last = IntStream.rangeClosed(0, k).mapToDouble(j -> j < k ? 0 : -1).toArray();
      Problem problem =
          Problem.of(
              k + 1,
              Agent.named("a")
                  .minimising(Objectives.linear(last))
                  .within(Sets.powerCone(k + 1, alpha)),
              Agent.named("b")
                  .subjectTo(
                      Rows.atMost(Cases.row(Arrays.stream(last).map(v -> v + 1).toArray()), 1)));
      double mean = Math.exp(Arrays.stream(alpha).map(a -> a * Math.log(a)).sum());
      Cases.assertSolved(
          Cases.solve(settings, problem),
          1e-4,
          DoubleStream.concat(Arrays.stream(alpha), DoubleStream.of(mean)).toArray());
    }
  }

  @ParameterizedTest
  @MethodSource("methods")
  void theLeastExponentialLessALineIsAtTheLogarithmOfItsSlope(Settings settings) {
    Problem problem =
        Problem.of(
            2,
            Agent.named("a").minimising(Objectives.linear(new double[] {-3, 1})),
            exponential("b"));
    Cases.assertSolved(Cases.solve(settings, problem), 1e-4, Math.log(3), 3);
  }

  /** The second difference matrix of order n has the greatest eigenvalue 2 + 2·cos(π/(n + 1)). */
  @ParameterizedTest
  @MethodSource("methods")
  void theLeastShiftThatDominatesAMatrixIsItsGreatestEigenvalue(Settings settings) {
    Cases.assertSolved(Cases.solve(settings, dominating(5)), 1e-5, 2 + 2 * Math.cos(Math.PI / 6));
  }

  @Test
  void aBlockThatIsTooLargeIsRefusedByNewtonStepsBeforeAnyIsAllocated() {
    assertThatThrownBy(() -> Cases.solve(Cases.AUTO.withProfile(Profile.NEWTON), dominating(513)))
        .hasMessageContainingAll("order 512", "admm");
  }

  @Test
  void aLongSecondOrderConeTakesNewtonSteps() {
    double[] q = Draws.vector(new Random(1), 2000);
    Problem problem =
        Problem.of(
            0,
            Agent.named("a")
                .withPrivate(q.length)
                .minimising(Objectives.linear(q))
                .within(Sets.ball(new double[q.length], 2)));
    Cases.assertSolved(
        Cases.solve(Cases.AUTO.withProfile(Profile.NEWTON), problem),
        1e-5,
        Draws.times(-2 / Math.sqrt(Draws.dot(q, q)), q));
  }

  @ParameterizedTest
  @EnumSource(
      value = Profile.class,
      names = {"NEWTON", "ADMM"})
  void certificatesCoverEachCone(Profile profile) {
    Settings settings = Cases.AUTO.withProfile(profile);
    Agent root =
        Agent.named("cone")
            .within("limit", Sets.powerCone(3, 0.3, 0.7), FIRST_AND_LAST, new double[] {0, 1, 0});
    Agent product =
        Agent.named("cone")
            .within(
                "limit",
                Sets.psdCone(4),
                Matrix.of(new double[][] {{1, 0}, {0, 0}, {0, 0}, {0, 1}}),
                new double[] {0, 1, 1, 0});
    Map<Agent, Rows> conflicts =
        Map.of(
            exponential("cone"),
            Rows.atLeast(Cases.row(1, -1), -0.9),
            root,
            Rows.atLeast(Cases.row(-0.3, 1), 0.8),
            product,
            Rows.atMost(Cases.row(1, 1), 1.9));
    conflicts.forEach(
        (cone, row) -> {
          Result infeasible =
              Cases.solve(settings, Problem.of(2, cone, Agent.named("b").subjectTo(row)));
          assertThat(infeasible.status()).as("%s", infeasible).isEqualTo(Status.INFEASIBLE);
          assertThat(infeasible.message()).contains("limit");
          double[] slope = cone.equals(root) ? new double[] {-1, 1} : new double[] {0.5, -1};
          Result unbounded =
              Cases.solve(
                  settings,
                  Problem.of(2, cone, Agent.named("b").minimising(Objectives.linear(slope))));
          assertThat(unbounded.status()).as("%s", unbounded).isEqualTo(Status.UNBOUNDED);
        });
  }

  private static Agent exponential(String name) {
    return Agent.named(name)
        .within("limit", Sets.exponentialCone(), FIRST_AND_LAST, new double[] {0, 1, 0});
  }

  private static Problem dominating(int n) {
    Matrix.Builder identity = Matrix.builder(n * n, 1);
    IntStream.range(0, n).forEach(i -> identity.add(i * n + i, 0, 1));
    double[] negated =
        IntStream.range(0, n * n)
            .map(k -> Math.abs(k / n - k % n))
            .mapToDouble(apart -> apart == 0 ? -2 : apart == 1 ? 1 : 0)
            .toArray();
    return Problem.of(
        1,
        Agent.named("a").minimising(Objectives.linear(new double[] {1})),
        Agent.named("b").within(Sets.psdCone(n * n), identity.build(), negated));
  }
}
