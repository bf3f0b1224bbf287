package org.dcadmm.consensus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.consensus.Strategies;
import org.junit.jupiter.api.Test;

class WeightBalancingNodeTest {
  private final SplittableRandom random = new SplittableRandom(5);

  @Test
  void repeatedUpdatesTendToTheAverageWithoutOvershooting() {
    for (int run = 0; run < 30; run++) {
      int n = 1 + random.nextInt(8);
      int[][] graph =
          run % 3 == 0 ? Graphs.unbalanced(Math.min(n, 5)) : Graphs.random(n, 0.3, random);
      var network = new Simulator(Strategies.weightBalancing(20), graph, 1);
      double[][] values = new double[graph.length][1];
      values[0][0] = 1;
      for (int k = 0; k < 40; k++) {
        assertThat(Arrays.stream(network.update(values, 1).results))
            .allMatch(result -> result[0] >= 0);
      }
      assertThat(network.error()).isLessThan(1e-9);
      assertThat(network.rounds).isEqualTo(20);
      assertThat(network.finishedTogether()).isTrue();
    }
  }

  @Test
  void admmIsUnbiasedWithOneRoundOnlyIfTheNodesAreUpdated() {
    int[][] graph = Graphs.random(12, 0.4, random);
    assertThat(admmError(Strategies.weightBalancing(1), graph, 1, false)).isLessThan(1e-8);
    assertThat(admmError(Strategies.weightBalancing(1), graph, 1, true)).isGreaterThan(1e-2);
  }

  @Test
  void theDefaultIsStableOnDirectedRingsWhereFiveRoundsAreNot() {
    assertThat(admmError(Strategies.weightBalancing(5), Graphs.ring(20), 10, false))
        .isGreaterThan(1);
    for (int n : new int[] {2, 3, 4, 5, 7, 10, 20}) {
      for (double penalty : new double[] {0.2, 10}) {
        assertThat(admmError(Strategies.weightBalancing(), Graphs.ring(n), penalty, false))
            .isLessThan(1e-8);
      }
    }
  }

  @Test
  void roundsMustBeAPositiveWholeNumber() {
    var provider = new Providers.WeightBalancing();
    assertThat(provider.create(Arguments.of(0, Map.of("rounds", 5))).name())
        .isEqualTo("weight-balancing(rounds=5)");
    for (double rounds : new double[] {0, -1, 2.5, 1e12, Double.NaN}) {
      assertThatThrownBy(() -> provider.create(Arguments.of(0, Map.of("rounds", rounds))))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("'rounds'");
    }
  }

  /** Minimises Σ (x − a_i)² / 2, and returns the largest distance from the mean of the a_i. */
  private double admmError(
      ConsensusStrategy strategy, int[][] graph, double penalty, boolean afresh) {
    int n = graph.length;
    var network = new Simulator(strategy, graph, 1);
    double[] data = random.doubles(n).toArray();
    double[] dual = new double[n];
    double[] x = new double[n];
    double[][] values = new double[n][1];
    for (int k = 0; k < 300; k++) {
      for (int i = 0; i < n; i++) {
        x[i] = (data[i] - dual[i] + penalty * network.results[i][0]) / (1 + penalty);
        values[i][0] = x[i] + dual[i] / penalty;
      }
      network.begin(values, 1, afresh);
      network.finish();
      Arrays.setAll(dual, i -> dual[i] + penalty * (x[i] - network.results[i][0]));
    }
    double mean = Arrays.stream(data).average().orElseThrow();
    return Arrays.stream(x).map(value -> Math.abs(value - mean)).max().orElseThrow();
  }
}
