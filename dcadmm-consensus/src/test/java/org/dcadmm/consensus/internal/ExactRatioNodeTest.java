package org.dcadmm.consensus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import org.dcadmm.consensus.Strategies;
import org.junit.jupiter.api.Test;

class ExactRatioNodeTest {
  private final SplittableRandom random = new SplittableRandom(4);

  @Test
  void aSmallNetworkIsExactInFewerRoundsThanItHasAgents() {
    for (int run = 0; run < 60; run++) {
      int n = 2 + random.nextInt(9);
      var network =
          new Simulator(
              Strategies.exactRatio(), Graphs.random(n, 0.3 * random.nextDouble(), random), 2);
      network.start(new double[n][2], 1); // degenerate data, from which nothing could be learned
      assertThat(network.update(Graphs.values(n, 2, 1, random), 1e-3).error()).isLessThan(1e-10);
      assertThat(network.rounds).isLessThan(n);
    }
  }

  @Test
  void aLargeNetworkWithFewEigenvaluesIsExactToo() {
    var network = new Simulator(Strategies.exactRatio(), Graphs.random(40, 1, random), 2);
    network.start(Graphs.values(40, 2, 1, random), 1e-6);
    assertThat(network.start(Graphs.values(40, 2, 1, random), 1e-6).error()).isLessThan(1e-14);
    assertThat(network.rounds).isEqualTo(1);
  }

  @Test
  void theGuardFallsBackWhereExtrapolationIsSilentlyWrong() {
    var network = new Simulator(Strategies.exactRatio(), Graphs.ring(40), 1);
    network.start(Graphs.values(40, 1, 1, random), 1);
    double[][] values = Graphs.values(40, 1, 1, random);
    assertThat(network.start(values, 1e-4).error()).isLessThan(1e-4);
    assertThat(network.results)
        .isDeepEqualTo(
            new Simulator(Strategies.epsilon(), Graphs.ring(40), 1).start(values, 1e-4).results);
  }

  @Test
  void networksAroundTheLimitStayWithinTolerance() {
    for (int run = 0; run < 40; run++) {
      int n = 10 + random.nextInt(30);
      var network =
          new Simulator(
              Strategies.exactRatio(),
              Graphs.random(n, 0.02 + 0.2 * random.nextDouble(), random),
              1);
      for (double tolerance : new double[] {1e-3, 1e-7, 1e-11}) {
        assertThat(network.update(Graphs.values(n, 1, 1, random), tolerance).error())
            .isLessThan(tolerance);
      }
    }
  }

  @Test
  void largeValuesAtOneAgentSendEveryAgentToTheFallback() {
    var network = new Simulator(Strategies.exactRatio(), Graphs.ring(8), 1);
    double[][] values = Graphs.values(8, 1, 1, random);
    network.start(values, 1e-6);
    values[3][0] = 1e8;
    assertThat(network.update(values, 1e-6).error()).isLessThan(1e-6);
    assertThat(network.rounds).isGreaterThan(100);
    assertThat(network.finishedTogether()).isTrue();
  }
}
