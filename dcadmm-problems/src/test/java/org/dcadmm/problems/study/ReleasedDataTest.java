package org.dcadmm.problems.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A seed gives the data of release 0.1.0, from which the expected values come. */
class ReleasedDataTest {
  @ParameterizedTest
  @CsvSource({"0, 1039415765", "1, -208656564", "-7, 418875566"})
  void drawsKeepTheirBits(long seed, int expected) {
    Draws draws = new Draws(seed);
    assertThat(
            hash(draws.sparse(25, 0.7), draws.matrix(3, 4).values(), draws.seed(), draws.uniform()))
        .isEqualTo(expected);
  }

  /** A row of 8 takes two whole draws, and one of 10 a part of a third. */
  @ParameterizedTest
  @CsvSource({
    "8, PAPER, -1027415118, 1211425967",
    "8, OPEN, -1027415118, -197126122",
    "10, PAPER, 429173174, -537264570",
    "10, OPEN, 429173174, -267030241"
  })
  void studyOneKeepsItsBits(int variables, Study.Form form, int truthAndNetwork, int agents) {
    Study study = Study.logistic(new Study.Size(12, variables, 2, 500), form, 5);
    assertThat(hash(study)).isEqualTo(truthAndNetwork);
    assertThat(hash(study.problem().agents().stream().map(ReleasedDataTest::hash).toArray()))
        .isEqualTo(agents);
  }

  /** The last bits of a cost depend on the processor. */
  @ParameterizedTest
  @CsvSource({
    "LITERAL, 305862511, 1071.6241107841681, 323528721, 25941.557563561004",
    "PLANTED, 305862511, 1483.579618000285, 323528721, 53365.761403825934"
  })
  void studiesTwoAndThreeKeepTheirCosts(
      Study.Data data, int huberHash, double huberCost, int squaresHash, double squaresCost) {
    double[] ones = new double[25];
    Arrays.fill(ones, 1);
    Study huber = Study.huber(20, data, 1);
    assertThat(hash(huber)).isEqualTo(huberHash);
    assertThat(huber.problem().objective(ones)).isCloseTo(huberCost, withinPercentage(1e-11));
    Study squares = Study.leastSquares(20, data, 1);
    assertThat(hash(squares)).isEqualTo(squaresHash);
    assertThat(squares.problem().objective(ones)).isCloseTo(squaresCost, withinPercentage(1e-11));
  }

  private static int hash(Object... parts) {
    return Arrays.deepHashCode(parts);
  }

  private static int hash(Study study) {
    return hash(
        study.truth(),
        IntStream.range(0, study.network().size())
            .mapToObj(study.network()::outNeighbours)
            .toArray());
  }

  /** The gradient at zero is half a sum of a few labelled floats, so it is exact in any order. */
  private static int hash(Agent agent) {
    Objective loss = agent.objectives().get(0);
    double[] gradient = new double[loss.dimension()];
    loss.gradient().orElseThrow().evaluate(new double[gradient.length], gradient);
    return hash(gradient, agent.rows().get(0).matrix().values());
  }
}
