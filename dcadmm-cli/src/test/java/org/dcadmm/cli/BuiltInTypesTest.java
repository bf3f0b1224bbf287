package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Path;
import org.dcadmm.io.ProblemInstance;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Built-in types in problem files whose answers are known in closed form. */
class BuiltInTypesTest {
  private static final String FIVE = "A: [[1], [1], [1], [1], [1]], b: [7, 1, 30, 4, 2]";

  @TempDir Path folder;

  @Test
  void absoluteAndQuantileLossesGiveOrderStatistics() {
    solves("objective: {type: absolute, " + FIVE + "}", 4);
    solves("objective: {type: absolute, " + FIVE + ", weights: [1, 5, 1, 1, 1]}", 1);
    solves("objective: {type: quantile, " + FIVE + ", tau: 0.7, offset: 1}", 6);
  }

  @Test
  void weightedLossesGiveWeightedMeansOddsAndRates() {
    String two = "A: [[1], [1]], weights: [1, 3], ";
    solves("objective: {type: least-squares, " + two + "b: [0, 8], offset: 1}", 5);
    solves("objective: {type: logistic, " + two + "y: [-1, 1], offset: 1}", Math.log(3) - 1);
    solves(
        "objective: {type: poisson, " + two + "y: [2, 4], offset: [0, 1]}",
        Math.log(14 / (1 + 3 * Math.E)));
  }

  @Test
  void totalVariationDrawsTwoLevelsTogether() {
    solves(
        "objective: [{type: total-variation, weight: 2}, " + near("0, 0, 10, 10") + "]",
        1,
        1,
        9,
        9);
  }

  /** The symmetric part has the eigenvalues 3 and −1, along (1, 1) and (1, −1). */
  @Test
  void theSemidefiniteConeDropsANegativeEigenvalue() {
    solves("objective: " + near("1, 3, 1, 1") + ", sets: [{type: psd-cone}]", 1.5, 1.5, 1.5, 1.5);
  }

  /** The greatest x^α·y^(1 − α) with x + y = 1 has x = α. */
  @Test
  void thePowerConeTakesAlphaForItsFirstVariable() {
    solves(
        "objective: [{type: linear, q: [0, 0, -1]}], equalities: {A: [[1, 1, 0]], b: [1]}, sets: [{type: power-cone, alpha: 0.2}]",
        0.2,
        0.8,
        Math.pow(0.2, 0.2) * Math.pow(0.8, 0.8));
  }

  @Test
  void theExponentialConeBoundsItsLastVariable() {
    solves(
        "objective: [{type: linear, q: [0, 0, 1]}], equalities: {A: [[1, 0, 0], [0, 1, 0]], b: [2, 2]}, sets: [{type: exponential-cone}]",
        2,
        2,
        2 * Math.E);
  }

  /** The least x + 4y with xy ≥ 1. */
  @Test
  void aConeProgramIsWrittenAsAProblemFileWithTheSameAnswer() throws IOException {
    Path program = Run.write(folder, "p.dat-s", "2\n1\n2\n1 4\n0 1 1 2 -1\n1 1 1 1 1\n2 1 2 2 1\n");
    Path written = ProblemInstance.read(program).writeProblem(folder.resolve("written"));
    assertThat(Run.of("solve", written, "--json").exits(0).numbers("x"))
        .containsExactly(new double[] {2, 0.5}, within(1e-4));
  }

  private static String near(String point) {
    return "{type: least-squares, A: [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], b: ["
        + point
        + "]}";
  }

  private void solves(String agent, double... answer) {
    String file = "variables: " + answer.length + "\nagents: [{" + agent + "}, {name: other}]";
    Run run = Run.of("solve", Run.write(folder, "p.yaml", file), "--json").exits(0);
    assertThat(run.numbers("x")).as(agent).containsExactly(answer, within(1e-3));
  }
}
