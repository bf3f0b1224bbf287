package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Each place where Algorithm 2 cannot be followed to the letter, with what the letter would give.
 */
class PaperCorrectionsTest {
  private static final Agent PULLED = Agent.named("north").minimising(Cases.squaredDistance(3, 0));

  @Test
  void constraintsAreStackedAndNotAdded() {
    Agent north =
        PULLED.subjectTo(Rows.equal(Cases.row(1, 0), 1)).subjectTo(Rows.atMost(Cases.row(0, 1), 1));
    // Their sum, x1 + x2 <= 2, would give (2.5, -0.5).
    Cases.assertSolved(
        Cases.solve(Cases.PAPER, Problem.of(2, north, Agent.named("east"))), 1e-4, 1, 0);
  }

  @Test
  void slackIsPrivate() {
    // One common slack would force x2 = x1 + 4, and give (-0.5, 3.5).
    Cases.assertSolved(Cases.solve(Cases.PAPER, twoInequalities()), 1e-4, 1, 0);
  }

  @Test
  void aScheduleBelowRoundingErrorIsFlooredAndReported() {
    Result result =
        Cases.solve(Cases.PAPER.withTolerance(0).withMaxIterations(400), twoInequalities());
    assertThat(result.status()).isEqualTo(Status.MAX_ITERATIONS);
    assertThat(result.x()).containsExactly(new double[] {1, 0}, within(1e-10));
    assertThat(Cases.guarantee(result.guarantees(), "accurate-averages").detail())
        .contains("floor");
  }

  @Test
  void aRatioOfThreeQuartersIsNotEnoughForTheGeometricRate() {
    // L = sigma = 2 and gamma = 10 give Delta = 40/144, so rho must be at least 144/184 = 0.7826.
    Problem problem =
        Problem.of(2, PULLED, Agent.named("east").minimising(Cases.squaredDistance(0, 1)));
    Guarantee ratio =
        Cases.guarantee(
            Solver.with(Cases.PAPER).check(problem, Network.ring(2)), "geometric-tolerances");
    assertThat(ratio.verdict()).isEqualTo(Guarantee.Verdict.VIOLATED);
    assertThat(ratio.detail()).contains("0.783");
  }

  @Test
  void aFixedFistaToleranceCapsTheAccuracyOfEachStep() {
    Objective narrow =
        Objectives.quadratic(
            Matrix.of(new double[] {1e6, 0}, new double[] {0, 1}), new double[] {-1e6, -1}, 0);
    Agent north = Agent.named("north").minimising(narrow).within(Sets.ball(new double[2], 10));
    Problem problem = Problem.of(2, north, Agent.named("east"));
    Settings settings = Cases.PAPER.withMaxIterations(600);
    Cases.assertSolved(Cases.solve(settings, problem), 1e-3, 1, 1);
    assertThat(Cases.solve(settings.withLocalTolerance(1e-4), problem).x()[1]).isLessThan(0.5);
  }

  @Test
  void theProxOfASumIsNotTheCompositionOfProxes() {
    Agent north =
        Agent.named("north")
            .minimising(Cases.squaredDistance(3, 3))
            .within(Sets.box(new double[] {-5, -5}, new double[] {1, 5}))
            .within(Sets.ball(new double[2], 2));
    Problem problem = Problem.of(2, north, Agent.named("east")).minimising(Objectives.l1(2, 1));
    // Clipping and then scaling would leave x1 below its bound.
    Cases.assertSolved(Cases.solve(Cases.PAPER, problem), 1e-4, 1, Math.sqrt(3));
  }

  @Test
  void agreementAloneIsNotOptimality() {
    Objective same = Cases.squaredDistance(5);
    Problem problem =
        Problem.of(1, Agent.named("a").minimising(same), Agent.named("b").minimising(same));
    Result result = Cases.solve(Cases.PAPER.withGamma(1e9).withMaxIterations(60), problem);
    assertThat(result.disagreement()).isLessThan(1e-12);
    assertThat(result.status()).isEqualTo(Status.MAX_ITERATIONS);
    assertThat(result.dualResidual()).isCloseTo(1, within(0.02));
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void aSharedTermCountsOnce(Profile profile) {
    Objective same = Cases.squaredDistance(5);
    Problem problem =
        Problem.of(1, Agent.named("a").minimising(same), Agent.named("b").minimising(same))
            .minimising(Objectives.l1(1, 4));
    // Counted at each agent, it would give 3.
    Cases.assertSolved(Cases.solve(Cases.AUTO.withProfile(profile), problem), 1e-4, 4);
  }

  @Test
  void theIteratesAreThoseOfAlgorithm2() {
    // One agent, f = (x - 3)^2, x <= 1, gamma = 10, from x = y = 0 and the slack 1. Step 1 solves
    // 22x + 10s = 16 and 10x + 20s = 20, so x = 6/17 and s = 14/17; then mu = 10(x + s - 1) =
    // 30/17.
    // Step 2 solves 22x + 10s = 16 + 60/17 - 30/17 and 10x + 20s = 10 + 140/17 - 30/17.
    Agent only =
        Agent.named("a")
            .minimising(Cases.squaredDistance(3))
            .subjectTo(Rows.atMost(Cases.row(1), 1));
    List<Double> iterates = new ArrayList<>();
    Solver.with(Cases.PAPER.withMaxIterations(2).withLocalTolerance(1e-13))
        .withListener(progress -> iterates.add(progress.localPoint(0)[0]))
        .solve(Problem.of(1, only), Network.ring(1));
    assertThat(iterates.get(0)).isCloseTo(6.0 / 17, within(1e-10));
    assertThat(iterates.get(1)).isCloseTo(324.0 / 578, within(1e-10));
  }

  private static Problem twoInequalities() {
    return Problem.of(
        2,
        PULLED.subjectTo(Rows.atMost(Cases.row(1, 0), 1)),
        Agent.named("east").subjectTo(Rows.atMost(Cases.row(0, 1), 5)));
  }
}
