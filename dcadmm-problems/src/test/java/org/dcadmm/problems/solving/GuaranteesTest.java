package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.dcadmm.core.Guarantee.Verdict.HOLDS;
import static org.dcadmm.core.Guarantee.Verdict.UNKNOWN;
import static org.dcadmm.core.Guarantee.Verdict.VIOLATED;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Schedules;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The theorems' rates where their conditions hold, and each condition failing. */
class GuaranteesTest {
  private static final ConstraintSet WIDE = Sets.ball(new double[2], 100);
  private static final Agent A = Agent.named("a").minimising(Cases.squaredDistance(3, 0));
  private static final Agent B = Agent.named("b").minimising(Cases.squaredDistance(0, 3));
  private static final Agent C = Agent.named("c").minimising(Cases.squaredDistance(0, 0));
  private static final Problem SMOOTH = Problem.of(2, A, B, C).within(WIDE);

  @Test
  void theErgodicAverageConvergesAsOneOverK() {
    Problem kinked =
        Problem.of(2, A.subjectTo(Rows.equal(Cases.row(1, 0), 2)), B, C)
            .within(WIDE)
            .minimising(Objectives.l1(2, 3));
    Settings settings = Cases.PAPER.withSchedule(Schedules.polynomial(2.5));
    assertThat(verdict(Cases.solve(settings, kinked), "theorem-4")).isEqualTo(HOLDS);
    double best = kinked.objective(new double[] {2, 0.5});
    List<double[]> scaledErrors = new ArrayList<>();
    for (int k : new int[] {100, 400, 1600}) {
      double[] mean =
          Cases.solve(settings.withTolerance(0).withMaxIterations(k), kinked)
              .ergodicAverage()
              .orElseThrow();
      scaledErrors.add(
          new double[] {k * Math.abs(kinked.objective(mean) - best), k * Math.abs(mean[0] - 2)});
    }
    for (double[] later : scaledErrors) {
      assertThat(later[0] / scaledErrors.get(0)[0]).isBetween(0.8, 1.2);
      assertThat(later[1] / scaledErrors.get(0)[1]).isBetween(0.8, 1.2);
    }
  }

  @Test
  void theErrorFallsGeometricallyWhereTheorem5Applies() {
    double rho = 0.8;
    List<Double> errors = new ArrayList<>();
    Result result =
        Solver.with(Cases.PAPER.withSchedule(Schedules.geometric(rho)).withTolerance(1e-10))
            .withListener(
                progress ->
                    errors.add(
                        IntStream.range(0, 3)
                            .mapToDouble(
                                i ->
                                    Cases.squaredDistance(0, 0)
                                        .value(
                                            Draws.plus(
                                                progress.localPoint(i), -1, new double[] {1, 1})))
                            .sum()))
            .solve(SMOOTH, Network.ring(3));
    for (String name : List.of("theorem-3", "theorem-5", "lemma-2", "lemma-3")) {
      assertThat(verdict(result, name)).as(name).isEqualTo(HOLDS);
    }
    assertThat(errors).hasSizeGreaterThan(80);
    for (int k = 0; k < errors.size(); k++) {
      assertThat(errors.get(k)).isLessThanOrEqualTo(errors.get(0) * Math.pow(rho, k));
    }
  }

  @Test
  void aNetworkThatIsNotStronglyConnectedIsRefused() {
    Network deadEnd = Network.of(3, new int[] {0, 1}, new int[] {1, 0}, new int[] {1, 2});
    assertThatThrownBy(() -> Solver.create().check(SMOOTH, deadEnd))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("'c' sends");
    assertThatThrownBy(() -> Cases.solve(Cases.AUTO.withDiameter(1), SMOOTH))
        .hasMessageContaining("diameter is 2");
    assertThatThrownBy(() -> Solver.create().solve(SMOOTH, Network.ring(4)))
        .hasMessageContaining("4 nodes");
  }

  @Test
  void unboundedSetsAreReportedAndRefusedWhenStrict() {
    Problem free = Problem.of(2, A, B, C);
    assertThat(check(Cases.PAPER, free, "assumption-2").verdict()).isEqualTo(VIOLATED);
    assertThat(check(Cases.PAPER, free, "theorem-3").detail()).contains("assumption-2 (violated)");
    assertThat(check(Cases.PAPER, SMOOTH, "assumption-2").detail()).contains("200");
    assertThatThrownBy(() -> Cases.solve(Cases.PAPER.withStrict(true), free))
        .hasMessageContaining("assumption-2");
    assertThatThrownBy(() -> Cases.solve(Cases.AUTO.withStrict(true), SMOOTH))
        .hasMessageContaining("paper profile");
    Cases.assertSolved(Cases.solve(Cases.PAPER.withStrict(true), SMOOTH), 1e-4, 1, 1);
  }

  @ParameterizedTest
  @CsvSource({"1, 0, -9", "1e9, 0, -1", "1, 2, 1", "0, 1, 1", "1e12, 2e6, 1"})
  void anIndefiniteQuadraticIsRefusedInAnyUnits(double a, double b, double c) {
    for (int p : new int[] {2, 400}) {
      Matrix matrix =
          Matrix.builder(p, p).add(0, 0, a).add(0, 1, b).add(1, 0, b).add(1, 1, c).build();
      Problem problem =
          Problem.of(
              p,
              Agent.named("a"),
              Agent.named("east").minimising(Objectives.quadratic(matrix, new double[p], 0)));
      assertThatThrownBy(() -> Cases.solve(Cases.AUTO, problem))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContainingAll("'east'", "not convex");
    }
  }

  @Test
  void roundingInAPublishedMatrixIsForgiven() {
    Matrix rounded = Matrix.of(new double[] {1, 1.000001}, new double[] {1.000001, 1});
    Problem problem =
        SMOOTH.replacing(C.minimising(Objectives.quadratic(rounded, new double[2], 0)));
    assertThat(check(Cases.AUTO, problem, "assumption-3").verdict()).isEqualTo(HOLDS);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, -1})
  void aPlugInIsOnlySampled(int sign) {
    Objective lambda =
        Objective.smooth(
            2,
            (x, gradient) -> {
              Arrays.setAll(gradient, j -> 2 * sign * x[j]);
              return sign * Draws.dot(x, x);
            });
    Problem problem = SMOOTH.replacing(C.minimising(lambda));
    if (sign > 0) {
      assertThat(check(Cases.PAPER, problem, "assumption-3").verdict()).isEqualTo(UNKNOWN);
    } else {
      assertThatThrownBy(() -> Cases.solve(Cases.AUTO, problem))
          .hasMessageContainingAll("'c'", "not convex");
    }
  }

  @Test
  void aMetricThatHasJustChangedIsNotCalledSettled() {
    Problem problem = new PlantedProgram(4, false).deal(3);
    List<Result> runs =
        IntStream.rangeClosed(5, 30)
            .mapToObj(limit -> Cases.solve(Cases.ADMM.withMaxIterations(limit), problem))
            .toList();

    assertThat(runs).extracting(run -> verdict(run, "metric-settles")).contains(HOLDS, UNKNOWN);
    assertThat(runs).extracting(run -> verdict(run, "summable-errors")).containsOnly(UNKNOWN);
  }

  @Test
  void schedulesThatFallTooSlowlyOrRiseLoseTheTheorems() {
    ToleranceSchedule rising = k -> k == 5 ? 1 : 1e-3;
    for (ToleranceSchedule schedule :
        List.of(Schedules.constant(0.01), Schedules.polynomial(2), rising)) {
      assertThat(check(Cases.PAPER.withSchedule(schedule), SMOOTH, "theorem-3").detail())
          .contains("summable-tolerances (violated)");
    }
    assertThat(
            check(Cases.PAPER.withSchedule(k -> Math.pow(k, -3)), SMOOTH, "summable-tolerances")
                .verdict())
        .isEqualTo(UNKNOWN);
    assertThat(
            check(Cases.PAPER.withSchedule(Schedules.polynomial(3.5)), SMOOTH, "theorem-4")
                .verdict())
        .isEqualTo(VIOLATED);
    assertThatThrownBy(() -> Cases.solve(Cases.PAPER.withSchedule(k -> 0), SMOOTH))
        .hasMessageContaining("T1");
  }

  @Test
  void kinksDependentRowsAndBoundariesLoseTheGeometricRate() {
    assertThat(check(Cases.PAPER, SMOOTH.minimising(Objectives.l1(2, 1)), "assumption-5").verdict())
        .isEqualTo(VIOLATED);
    Rows twice = Rows.equal(Matrix.of(new double[] {1, 1}, new double[] {2, 2}), 1, 2);
    assertThat(
            check(Cases.PAPER, SMOOTH.replacing(C.subjectTo(twice)), "geometric-tolerances")
                .detail())
        .contains("dependent");
    Result onBoundary =
        Cases.solve(Cases.PAPER, SMOOTH.replacing(C.within(Sets.ball(new double[2], 0.5))));
    assertThat(verdict(onBoundary, "interior-iterates")).isEqualTo(VIOLATED);
  }

  @Test
  void dualsThatOutgrowKViolateLemma2() {
    // On a ring of 20, five rounds of weight balancing an iteration are unstable.
    Random random = new Random(1);
    List<Agent> agents =
        IntStream.range(0, 20)
            .mapToObj(
                i -> Agent.named("a" + i).minimising(Cases.squaredDistance(random.nextGaussian())))
            .toList();
    Result result =
        Cases.solve(
            Cases.PAPER
                .withConsensus(Strategies.weightBalancing(5))
                .withTolerance(0)
                .withMaxIterations(400),
            Problem.of(1, agents));
    assertThat(verdict(result, "lemma-2")).isEqualTo(VIOLATED);
    assertThat(verdict(result, "accurate-averages")).isEqualTo(VIOLATED);
    assertThat(verdict(result, "theorem-3")).isEqualTo(VIOLATED);
  }

  @Test
  void aStrategyThatDawdlesViolatesLemma3() {
    Settings slow = Cases.PAPER.withConsensus(Strategies.weightBalancing(500)).withMaxIterations(3);
    assertThat(verdict(Cases.solve(slow, SMOOTH), "lemma-3")).isEqualTo(VIOLATED);
  }

  @Test
  void autoClaimsNoneOfThePapersTheorems() {
    Result early = Cases.solve(Cases.AUTO.withMaxIterations(1), SMOOTH);
    assertThat(early.guarantees())
        .extracting(Guarantee::name)
        .noneMatch(name -> name.startsWith("theorem"));
    assertThat(verdict(early, "optimality")).isEqualTo(VIOLATED);
    assertThat(verdict(Cases.solve(Cases.AUTO, SMOOTH), "optimality")).isEqualTo(HOLDS);
  }

  private static Guarantee check(Settings settings, Problem problem, String name) {
    return Cases.guarantee(Solver.with(settings).check(problem, Network.ring(3)), name);
  }

  private static Guarantee.Verdict verdict(Result result, String name) {
    return Cases.guarantee(result.guarantees(), name).verdict();
  }
}
