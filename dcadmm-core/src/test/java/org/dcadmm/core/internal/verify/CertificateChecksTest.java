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
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.model.LocalModel;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CertificateChecksTest {
  private static final double[] UNITS = {1, 1};

  /** One agent has x₁ + x₂ ≤ 1, and the other x₁ + (1 + tilt)·x₂ ≥ end. */
  @ParameterizedTest
  @CsvSource({
    "0, 2, -1, true",
    "0, 1.000001, -1, true",
    "0, 1, -1, false",
    "1e-10, 2, -1, false",
    "0, 2, -0.999, false",
    "0, 2, 1, false"
  })
  void onlyWeightsThatCancelAndContradictAreAProof(
      double tilt, double end, double weight, boolean proof) {
    Problem problem =
        Problem.of(
            2,
            Agent.named("a").subjectTo(Rows.atMost(row(1, 1), 1)),
            Agent.named("b").subjectTo(Rows.atLeast(row(1, 1 + tilt), end)));
    try (Team team = new Team(problem)) {
      Agents<FarkasCheck> check =
          team.problems.map(
              team.candidate(new double[2], new double[] {1}, new double[] {weight}),
              (own, weights) -> {
                LocalModel model = new LocalModel(own, true);
                return new FarkasCheck(model, UNITS, weights.x(), 1, model.weights(weights));
              });
      assertThat(FarkasCheck.run(check, 0) == FarkasCheck.Outcome.PROOF).isEqualTo(proof);
    }
  }

  /** The cost ½·bend·x₁² + slope·x₁ along (1, 1), under (1 + tilt)·x₁ − x₂ ≤ 0. */
  @ParameterizedTest
  @CsvSource({
    "0, -1, 0, true",
    "0, -1e-12, -1, true",
    "1e-12, -1, 0, false",
    "0, 0, 0, false",
    "0, 1, 0, false",
    "0, -1, 1e-10, false"
  })
  void onlyADescentThatNothingEverStopsIsARay(double bend, double slope, double tilt, boolean ray) {
    Problem problem =
        Problem.of(
            2,
            Agent.named("a")
                .minimising(quadratic(Matrix.of(new double[] {bend, 0}, new double[2]), 0, 0))
                .minimising(linear(slope, 0)),
            Agent.named("b").subjectTo(Rows.atMost(row(1 + tilt, -1), 0)));
    try (Team team = new Team(problem)) {
      Agents<RayCheck> check =
          team.problems.map(
              own ->
                  new RayCheck(
                      new LocalModel(own, true), UNITS, new double[2], new double[] {1, 1}));
      assertThat(RayCheck.run(check, 0).isPresent()).isEqualTo(ray);
    }
  }
}
