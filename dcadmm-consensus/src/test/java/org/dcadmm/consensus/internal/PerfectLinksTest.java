package org.dcadmm.consensus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.consensus.Strategies;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What the strategies must do over perfect links. */
class PerfectLinksTest {
  private final SplittableRandom random = new SplittableRandom(1);

  static List<ConsensusStrategy> certifying() {
    return List.of(
        Strategies.epsilon(),
        Strategies.box(),
        Strategies.quantised(),
        Strategies.quantised(1),
        Strategies.delayTolerant(),
        Strategies.lossTolerant());
  }

  static List<ConsensusStrategy> accurate() {
    return Stream.concat(certifying().stream(), Stream.of(Strategies.exactRatio())).toList();
  }

  static List<ConsensusStrategy> all() {
    return Stream.concat(accurate().stream(), Stream.of(Strategies.weightBalancing())).toList();
  }

  @ParameterizedTest
  @MethodSource("accurate")
  void everyAgentIsWithinToleranceAndAllStopTogether(ConsensusStrategy strategy) {
    for (int run = 0; run < 150; run++) {
      int n = 1 + random.nextInt(12);
      int dimension = 1 + random.nextInt(6);
      var network =
          new Simulator(strategy, Graphs.random(n, 0.4 * random.nextDouble(), random), dimension);
      double[][] values = Graphs.values(n, dimension, 1, random);
      for (int k = 0; k < 4; k++) {
        double tolerance = Math.pow(10, -random.nextDouble(11));
        network.begin(values, tolerance, k == 0);
        assertThat(network.finish().error()).as("run %d", run).isLessThanOrEqualTo(tolerance);
        assertThat(network.finishedTogether()).isTrue();
        if (strategy.promises().contains(Promise.IDENTICAL_RESULTS)) {
          assertThat(network.resultsIdentical()).isTrue();
        }
        Graphs.shake(values, Math.pow(10, -random.nextDouble(6)), random);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("accurate")
  void aToleranceBelowRoundingEndsOnSlowAndUnbalancedNetworks(ConsensusStrategy strategy) {
    for (int[][] graph :
        List.of(
            Graphs.ring(20),
            Graphs.undirectedRing(30),
            Graphs.unbalanced(70),
            Graphs.ring(1),
            Graphs.ring(2))) {
      for (double scale : new double[] {1e-200, 1, 1e200}) {
        double[][] values = Graphs.values(graph.length, 2, scale, random);
        Arrays.stream(values).forEach(value -> value[0] += 3 * scale);
        var network = new Simulator(strategy, graph, 2);
        assertThat(network.start(values, Double.MIN_VALUE).error()).isLessThan(1e-13 * scale);
        Graphs.shake(values, 1e-6 * scale, random);
        assertThat(network.update(values, 1e-9 * scale).error()).isLessThan(1e-9 * scale);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("certifying")
  void thousandsOfRoundsDoNotMakeTheMassDrift(ConsensusStrategy strategy) {
    var network = new Simulator(strategy, Graphs.undirectedRing(40), 1);
    double[][] values = Graphs.values(40, 1, 1e-3, random);
    network.start(values, 1e-300);
    Arrays.stream(values).forEach(value -> value[0] += 1 + 1e-3 * random.nextDouble());
    assertThat(network.update(values, 3e-14).error()).isLessThan(3e-14);
  }

  @ParameterizedTest
  @MethodSource("accurate")
  void anAverageOfZeroEnds(ConsensusStrategy strategy) {
    var network = new Simulator(strategy, Graphs.ring(3), 1);
    assertThat(network.start(new double[][] {{0}, {0}, {0}}, 1e-300).error()).isZero();
    assertThat(network.update(new double[][] {{1}, {0}, {-1}}, 1e-300).error()).isLessThan(1e-14);
  }

  @ParameterizedTest
  @MethodSource("certifying")
  void anInfiniteToleranceLosesNoMass(ConsensusStrategy strategy) {
    var network = new Simulator(strategy, Graphs.unbalanced(6), 3);
    double[][] values = Graphs.values(6, 3, 1, random);
    for (int k = 0; k < 10; k++) {
      assertThat(network.update(values, Double.POSITIVE_INFINITY).rounds).isLessThanOrEqualTo(15);
      Graphs.shake(values, 1, random);
    }
    assertThat(network.update(values, 1e-12).error()).isLessThan(1e-12);
  }

  @ParameterizedTest
  @MethodSource("accurate")
  void hugeOrBrokenValuesLeaveNoTrace(ConsensusStrategy strategy) {
    var network = new Simulator(strategy, Graphs.unbalanced(5), 2);
    for (double scale : new double[] {1e15, Double.NaN, Double.POSITIVE_INFINITY}) {
      network.update(Graphs.values(5, 2, scale, random), 1);
      assertThat(Double.isFinite(network.results[3][0])).isEqualTo(Double.isFinite(scale));
      assertThat(network.update(Graphs.values(5, 2, 1, random), 1e-9).error()).isLessThan(1e-9);
    }
  }

  @ParameterizedTest
  @MethodSource("certifying")
  void updatingCostsLessThanStartingAndStartingForgets(ConsensusStrategy strategy) {
    var network = new Simulator(strategy, Graphs.ring(8), 4);
    double[][] values = Graphs.values(8, 4, 1, random);
    long afresh = network.start(values, 1e-8).rounds;
    Graphs.shake(values, 1e-7, random);
    assertThat(network.update(values, 1e-8).rounds).isLessThan(afresh / 2);
    assertThat(network.start(values, 1e-8).results)
        .isDeepEqualTo(new Simulator(strategy, Graphs.ring(8), 4).start(values, 1e-8).results);
  }

  @ParameterizedTest
  @MethodSource("all")
  void aRestoredNodeGoesOnWithTheSameBits(ConsensusStrategy strategy) {
    int[][] graph = Graphs.random(7, 0.2, random);
    var original = new Simulator(strategy, graph, 3);
    double[][] values = Graphs.values(7, 3, 1, random);
    for (int k = 0; k < 20; k++) {
      var restored = new Simulator(strategy, graph, 3);
      for (int i = 0; i < 7; i++) {
        restored.nodes[i].restore(original.nodes[i].save());
      }
      double tolerance = Math.pow(10, -random.nextDouble(8));
      assertThat(restored.update(values, tolerance).results)
          .isDeepEqualTo(original.update(values, tolerance).results);
      assertThat(restored.rounds).isEqualTo(original.rounds);
      Graphs.shake(values, 0.1, random);
    }
  }

  @ParameterizedTest
  @MethodSource("all")
  void aStateOfTheWrongSizeIsRefused(ConsensusStrategy strategy) {
    ConsensusNode node = new Simulator(strategy, Graphs.ring(2), 3).nodes[0];
    assertThatThrownBy(() -> node.restore(new double[1])).isInstanceOf(InvalidInputException.class);
  }
}
