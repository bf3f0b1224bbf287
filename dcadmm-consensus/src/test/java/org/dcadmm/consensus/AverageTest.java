package org.dcadmm.consensus;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Map;
import java.util.ServiceLoader;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.InvalidInputException;
import org.junit.jupiter.api.Test;

class AverageTest {
  private static final int[][] RING = {{1}, {2}, {0}};
  private static final double[][] VALUES = {{1, 10}, {2, 20}, {6, 60}};

  @Test
  void everyStrategyIsFoundByItsNameAndAverages() {
    var names = new ArrayList<String>();
    for (ConsensusStrategyProvider provider : ServiceLoader.load(ConsensusStrategyProvider.class)) {
      ConsensusStrategy strategy = provider.create(Arguments.of(0, Map.of()));
      assertThat(strategy.name()).isEqualTo(provider.name());
      Average average = Average.over(RING, VALUES, 1e-3, strategy);
      double allowed = provider.name().equals("weight-balancing") ? 10 : 1e-3;
      assertThat(average.at(2)).containsExactly(new double[] {3, 30}, within(allowed));
      assertThat(average.rounds()).isGreaterThan(1);
      names.add(provider.name());
    }
    assertThat(names)
        .containsExactly(
            "epsilon",
            "box",
            "quantised",
            "exact-ratio",
            "delay-tolerant",
            "loss-tolerant",
            "weight-balancing",
            "tree",
            "masked");
  }

  @Test
  void selfLoopsAndRepeatsAreIgnored() {
    int[][] untidy = {{0, 1, 1}, {2}, {0, 2}};
    assertThat(Average.over(untidy, VALUES, 1e-3, Strategies.box()).at(0))
        .isEqualTo(Average.over(RING, VALUES, 1e-3, Strategies.box()).at(0));
  }

  @Test
  void badInputIsRefused() {
    assertRefused(new int[][] {{1}, {2}, {}}, VALUES, 1, "agent 1 cannot reach agent 0");
    assertRefused(new int[][] {{1}, {2}, {3}}, VALUES, 1, "sends to agent 3");
    assertRefused(RING, new double[][] {{1}}, 1, "3 agents and 1 vectors");
    assertRefused(RING, new double[][] {{1}, {1, 2}, {1}}, 1, "Agent 1 has 2 numbers");
    assertRefused(RING, new double[][] {{1}, {1}, {Double.NaN}}, 1, "Agent 2");
    assertRefused(RING, VALUES, 0, "tolerance");
  }

  private static void assertRefused(int[][] out, double[][] values, double tolerance, String why) {
    assertThatThrownBy(() -> Average.over(out, values, tolerance, Strategies.epsilon()))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining(why);
  }
}
