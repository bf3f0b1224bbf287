package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Costs with a domain, costs that overflow, careless sets and kinks, against closed forms. */
class AwkwardPartsTest {
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void logarithmsShareACapacityInProportionToTheirWeights(Profile profile) {
    Agent users = Agent.named("users").minimising(Objectives.negativeLog(new double[] {1, 2, 5}));
    Agent link = Agent.named("link").subjectTo(Rows.atMost(Cases.row(1, 1, 1), 16));

    Cases.assertSolved(solve(profile, Problem.of(3, users, link)), 1e-5, 2, 4, 10);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void entropyGivesTheGibbsDistribution(Profile profile) {
    double[] energy = {0, 1, 12};
    Agent one = Agent.named("a").minimising(Objectives.entropy(3, 1));
    Agent other =
        Agent.named("b")
            .minimising(Objectives.linear(energy))
            .subjectTo(Rows.equal(Cases.row(1, 1, 1), 1));
    double total = Arrays.stream(energy).map(e -> Math.exp(-e)).sum();

    Cases.assertSolved(
        solve(profile, Problem.of(3, one, other)),
        1e-6,
        Arrays.stream(energy).map(e -> Math.exp(-e) / total).toArray());
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void aTrialStepThatOverflowsIsShortened(Profile profile) {
    Objective counts =
        Objective.smooth(
            1,
            (x, gradient) -> {
              gradient[0] = Math.exp(x[0]) - 1e6;
              return Math.exp(x[0]) - 1e6 * x[0];
            });

    Cases.assertSolved(
        solve(profile, Problem.of(1, Agent.named("a").minimising(counts), Agent.named("b"))),
        1e-5,
        Math.log(1e6));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM", "PAPER"})
  void aProjectionThatReturnsEarlyForAMemberIsHarmless(Profile profile) {
    ConstraintSet disc =
        ConstraintSet.of(
            2,
            (v, z) -> {
              double length = Math.hypot(v[0], v[1]);
              if (length > 1) {
                Arrays.setAll(z, j -> v[j] / length);
              }
            });
    Problem problem =
        Problem.of(
            2,
            Agent.named("a").minimising(Cases.squaredDistance(0.3, 0.4)),
            Agent.named("b").within(disc));

    Cases.assertSolved(solve(profile, problem), 1e-4, 0.3, 0.4);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM", "PAPER"})
  void aProjectionThatWritesOnlySomeEntriesIsNamed(Profile profile) {
    ConstraintSet careless = ConstraintSet.of(2, (v, z) -> z[0] = Math.max(0, v[0]));
    Result result =
        solve(
            profile,
            Problem.of(
                2,
                Agent.named("a").minimising(Cases.squaredDistance(1, 2)),
                Agent.named("b").within(careless)));

    assertThat(result.status()).isEqualTo(Status.NUMERICAL_ERROR);
    assertThat(result.message()).contains("'b'", "unwritten");
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void aGroupPenaltyGivesExactZeros(Profile profile) {
    Problem problem =
        Problem.of(
                4,
                Agent.named("a").minimising(Cases.squaredDistance(3, 4, 0.3, -0.4)),
                Agent.named("b"))
            .minimising(Objectives.groupL1(4, 2, new int[][] {{0, 1}, {2, 3}}));
    Result result = solve(profile, problem);

    Cases.assertSolved(result, 1e-5, 2.4, 3.2, 0, 0);
    assertThat(Math.abs(result.x()[2]) + Math.abs(result.x()[3])).isZero();
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void theMultipliersOfBoundsCancelTheGradient(Profile profile) {
    Problem problem =
        Problem.of(
            3,
            Agent.named("a").minimising(Cases.squaredDistance(3, 0.5, -2)),
            Agent.named("b").within(Sets.box(3, 0, 1)));

    assertThat(solve(profile, problem).setMultipliers().get("b").get(0))
        .containsExactly(new double[] {4, 0, -4}, within(1e-3));
  }

  private static Result solve(Profile profile, Problem problem) {
    return Cases.solve(Cases.AUTO.withProfile(profile), problem);
  }
}
