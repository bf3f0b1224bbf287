package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CertificatesTest {
  @RepeatedTest(40)
  void aContradictionIsProvedByTheRowsNamed(RepetitionInfo run) {
    Random random = new Random(17L * run.getCurrentRepetition());
    PlantedProgram lp = new PlantedProgram(run.getCurrentRepetition(), false);
    int last = lp.rows.length - 1;
    lp.rows[last] = Draws.times(-1, Draws.plus(lp.rows[0], 2, lp.rows[1]));
    lp.lower[last] = Double.NEGATIVE_INFINITY;
    lp.upper[last] = -(lp.upper[0] + 2 * lp.upper[1]) - 0.01;
    lp.inOtherUnits(random, 3);

    Result result = Cases.solve(Cases.AUTO, lp.deal(3));

    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    double[] combination = new double[lp.p];
    double[] terms = new double[lp.p];
    double bound = 0;
    for (Certificate.Conflict conflict : result.certificate().orElseThrow().conflicts()) {
      int r = Integer.parseInt(conflict.constraint().substring(1));
      assertThat(conflict.agent()).isEqualTo("a" + r % 3);
      double[] part = Draws.times(conflict.multiplier(), lp.rows[r]);
      combination = Draws.plus(combination, 1, part);
      terms = Draws.plus(terms, 1, Arrays.stream(part).map(Math::abs).toArray());
      bound += conflict.multiplier() * (conflict.multiplier() > 0 ? lp.upper[r] : lp.lower[r]);
    }
    assertThat(bound).isNegative();
    for (int j = 0; j < lp.p; j++) {
      assertThat(Math.abs(combination[j])).isLessThanOrEqualTo(1e-8 * terms[j]);
    }
  }

  @RepeatedTest(30)
  void aRayIsUnblockedAndDownhill(RepetitionInfo run) {
    Random random = new Random(13L * run.getCurrentRepetition());
    int p = 5;
    double[] hidden = Draws.vector(random, p);
    double length = Draws.dot(hidden, hidden);
    double[][] rows = Draws.rows(random, 6, p);
    Arrays.setAll(
        rows, r -> Draws.plus(rows[r], -Math.max(0, Draws.dot(rows[r], hidden)) / length, hidden));
    double[] any = Draws.vector(random, p);
    double[] q = Draws.plus(any, -(Draws.dot(any, hidden) + 1) / length, hidden);
    Problem problem =
        Problem.of(
            p,
            Agent.named("a").minimising(Objectives.linear(q)),
            Agent.named("b").subjectTo(Rows.atMost(Matrix.of(rows[0], rows[1], rows[2]), 1, 2, 3)),
            Agent.named("c").subjectTo(Rows.atMost(Matrix.of(rows[3], rows[4], rows[5]), 1, 2, 3)));

    Result result = Cases.solve(Cases.AUTO, problem);

    assertThat(result.status()).isEqualTo(Status.UNBOUNDED);
    double[] ray = result.certificate().orElseThrow().direction().orElseThrow();
    assertThat(Draws.dot(q, ray)).isNegative();
    for (int r = 0; r < rows.length; r++) {
      assertThat(Draws.dot(rows[r], ray)).isLessThan(1e-8);
      assertThat(Draws.dot(rows[r], result.x())).isLessThan(r % 3 + 1.0001);
    }
  }

  @Test
  void setsThatDoNotMeetAreNamed() {
    Problem problem =
        Problem.of(
            2,
            Agent.named("north").within(Sets.ball(new double[] {0, 0}, 1)),
            Agent.named("idle").within(Sets.ball(new double[] {0, 0}, 100)),
            Agent.named("east").within(Sets.halfspace(new double[] {-1, -1}, -2)));
    Result result = Cases.solve(Cases.AUTO, problem);
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.certificate().orElseThrow().conflicts())
        .extracting(Certificate.Conflict::agent)
        .containsExactlyInAnyOrder("north", "east");
    assertThat(Cases.guarantee(result.guarantees(), "assumption-4").verdict())
        .isEqualTo(Guarantee.Verdict.VIOLATED);
  }

  @Test
  void aRowAgainstASharedBoundNamesBoth() {
    Problem problem =
        Problem.of(1, Agent.named("a").subjectTo(Rows.atLeast(Cases.row(1), 2)), Agent.named("b"))
            .within(Sets.box(new double[] {0}, new double[] {1}))
            .withNames(List.of("flow"));
    assertThat(Cases.solve(Cases.AUTO, problem).message())
        .contains("inequality 1 of agent 'a'", "bound on flow (shared)");
  }

  @Test
  void boundsThatPlayNoPartAreNotNamed() {
    Problem problem =
        Problem.of(
                2,
                Agent.named("plant")
                    .minimising(Cases.squaredDistance(3, 2))
                    .subjectTo(Rows.atLeast(Cases.row(1, 1), 5)),
                Agent.named("grid").subjectTo(Rows.atMost(Cases.row(1, 1), 4)),
                Agent.named("idle"))
            .within(Sets.box(new double[2], new double[] {10, 10}));
    assertThat(Cases.solve(Cases.AUTO, problem).certificate().orElseThrow().conflicts())
        .extracting(Certificate.Conflict::agent)
        .containsExactlyInAnyOrder("plant", "grid");
  }

  @Test
  void anUnboundedSetKnownOnlyByItsProjectionCanBeInConflict() {
    ConstraintSet diagonal = ConstraintSet.of(2, (v, z) -> Arrays.fill(z, (v[0] + v[1]) / 2));
    Problem problem =
        Problem.of(
            2,
            Agent.named("a").within(diagonal),
            Agent.named("b").subjectTo(Rows.atLeast(Cases.row(1, -1), 1)));
    assertThat(Cases.solve(Cases.AUTO, problem).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void anEmptyRowThatExcludesZeroIsInfeasible() {
    Problem problem =
        Problem.of(1, Agent.named("a").subjectTo(Rows.equal(Cases.row(0), 1)), Agent.named("b"));
    assertThat(Cases.solve(Cases.AUTO, problem).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void aRayDoesNotMakeAnInfeasibleProblemUnbounded() {
    Problem problem =
        Problem.of(
            2,
            Agent.named("a")
                .minimising(Objectives.linear(new double[] {-1, -1}))
                .subjectTo(Rows.atMost(Cases.row(1, -1), 0)),
            Agent.named("b").subjectTo(Rows.atLeast(Cases.row(1, -1), 1)));
    assertThat(Cases.solve(Cases.AUTO, problem).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void aConeCanHoldARay() {
    Problem problem =
        Problem.of(
            3,
            Agent.named("a")
                .minimising(Objectives.linear(new double[] {-2, -1, 1}))
                .minimising(Objectives.l1(3, 0.1)),
            Agent.named("b").within(Sets.secondOrderCone(3)));
    assertThat(Cases.solve(Cases.AUTO, problem).status()).isEqualTo(Status.UNBOUNDED);
  }

  @ParameterizedTest
  @ValueSource(ints = {7, 8, 9, 10, 11, 12, 15, 20})
  void aDistantAnswerIsFoundOrLeftOpenButNeverMisjudged(int p) {
    Agent[] agents = {
      Agent.named("a").subjectTo(Rows.atLeast(Matrix.builder(1, p).add(0, 0, 1).build(), 1)),
      Agent.named("b")
    };
    for (int j = 1; j < p; j++) {
      agents[j % 2] =
          agents[j % 2].subjectTo(
              Rows.atLeast(Matrix.builder(1, p).add(0, j, 1).add(0, j - 1, -10).build(), 0));
    }
    double[] q = new double[p];
    q[p - 1] = 1;
    Result result = Cases.solve(Cases.AUTO, Problem.of(p, agents).minimising(Objectives.linear(q)));
    if (p <= 9 || result.status() != Status.MAX_ITERATIONS) {
      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(result.objective() / Math.pow(10, p - 1)).isCloseTo(1, within(1e-4));
    }
  }

  @Test
  void aDistantMinimumIsNotCalledUnbounded() {
    Objective nearlyFlat =
        Objectives.leastSquares(
            Matrix.of(new double[] {1, 1}, new double[] {1, 1 + 1e-5}), new double[] {0, 1});
    Problem problem = Problem.of(2, Agent.named("a").minimising(nearlyFlat), Agent.named("b"));
    // Its Hessian's condition number is 1e11, so rounding leaves a gap of about 1e-5.
    Cases.assertSolved(Cases.solve(Cases.AUTO.withTolerance(1e-4), problem), 1e2, -1e5, 1e5);
  }
}
