package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A run may give up, but never claim falsely. {@code -Dstatus.problems=10000} tries more. */
class StatusTest {
  private static final int PROBLEMS = Integer.getInteger("status.problems", 150);

  /**
   * The least share that must be decided keeps a solver from passing by always giving up. The
   * paper's local solves are slow on such data, so it gets a sample.
   */
  @ParameterizedTest
  @CsvSource({
    "AUTO, AUTO, 1, 0.97",
    "NEWTON, AUTO, 1, 0.97",
    "ADMM, AUTO, 1, 0.6",
    "ADMM, DIAGONAL, 1, 0.5",
    "PAPER, AUTO, 50, 0"
  })
  void noStatusIsFalseOnShiftedScaledOrIllConditionedData(
      Profile profile, Metric metric, int stride, double leastDecided) {
    Settings settings =
        Cases.AUTO
            .withProfile(profile)
            .withMetric(metric)
            .withMaxIterations(profile == Profile.PAPER ? 100 : 1000);
    List<String> falsehoods = new ArrayList<>();
    int decided = 0;
    for (int seed = 0; seed < PROBLEMS; seed += stride) {
      DisguisedProgram program = new DisguisedProgram(seed);
      Result result = Cases.solve(settings, program.pose());
      String falsehood = program.falsehood(result);
      if (!falsehood.isEmpty()) {
        falsehoods.add("seed " + seed + " (" + program + "): " + falsehood);
      }
      decided += result.status() == program.verdict ? 1 : 0;
    }

    assertThat(falsehoods).isEmpty();
    assertThat(decided).isGreaterThanOrEqualTo((int) (leastDecided * PROBLEMS));
  }

  /** Far from the origin, an early point can look accurate. */
  @ParameterizedTest
  @ValueSource(ints = {3666, 5923, 12953, 28379})
  void aLargeShiftDoesNotExcuseAnInaccuratePoint(int seed) {
    DisguisedProgram program = new DisguisedProgram(seed);
    assertThat(program.falsehood(Cases.solve(Cases.AUTO.withMaxIterations(1000), program.pose())))
        .isEmpty();
  }

  /**
   * Each method is alone: {@code newton} has no fallback, and the diagonal metric no Newton step.
   */
  @ParameterizedTest
  @CsvSource({"NEWTON, AUTO, 1, 0.95", "ADMM, DIAGONAL, 5, 0.5"})
  void noStatusIsFalseOnMixturesWithNoStrictInterior(
      Profile profile, Metric metric, int stride, double leastDecided) {
    Settings settings = Cases.AUTO.withProfile(profile).withMetric(metric).withMaxIterations(3000);
    List<Integer> falsehoods = new ArrayList<>();
    List<Integer> open = new ArrayList<>();
    for (int seed = 0; seed < PROBLEMS; seed += stride) {
      PlantedVerdict planted = new PlantedVerdict(seed);
      Result result = Cases.solve(settings, planted.problem);
      if (planted.isFalse(result)) {
        falsehoods.add(seed);
      } else if (result.status() != planted.verdict) {
        open.add(seed);
      }
    }
    assertThat(falsehoods).isEmpty();
    assertThat(open).hasSizeLessThanOrEqualTo((int) ((1 - leastDecided) * PROBLEMS / stride));
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void aLimitThatTwoOwnersStateIsMetAtTheOptimum(Profile profile) {
    Problem twice =
        Problem.of(
            2,
            Agent.named("a")
                .minimising(Cases.squaredDistance(1, 0))
                .subjectTo(Rows.equal(Cases.row(1, 1), 1)),
            Agent.named("b").subjectTo(Rows.atMost(Cases.row(1, 1), 1)));
    Cases.assertSolved(Cases.solve(Cases.AUTO.withProfile(profile), twice), 1e-5, 1, 0);
  }

  /**
   * The slope of √(1 + d²) is all but constant on the way, so a secant says nothing of the
   * distance.
   */
  @ParameterizedTest
  @EnumSource(
      value = Profile.class,
      names = {"AUTO", "ADMM"})
  void aLoneGradientLeadsToAMinimumThatIsFarAway(Profile profile) {
    for (double far : new double[] {1e3, 1e6, -1e6}) {
      List<Agent> agents =
          IntStream.range(0, 3)
              .mapToObj(
                  i ->
                      Agent.named("a" + i)
                          .minimising(
                              Objective.smooth(
                                  2,
                                  (x, gradient) -> {
                                    double value =
                                        Math.hypot(1, Math.hypot(x[0] - far - i + 1, x[1] - 2));
                                    gradient[0] = (x[0] - far - i + 1) / value;
                                    gradient[1] = (x[1] - 2) / value;
                                    return value;
                                  })))
              .toList();
      Cases.assertSolved(
          Cases.solve(Cases.AUTO.withProfile(profile), Problem.of(2, agents)), 1e-3, far, 2);
    }
  }
}
