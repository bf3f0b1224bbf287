package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
}
