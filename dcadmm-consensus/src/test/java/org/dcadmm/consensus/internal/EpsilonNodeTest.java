package org.dcadmm.consensus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dcadmm.consensus.Strategies;
import org.junit.jupiter.api.Test;

/** Where Algorithm 1 cannot be followed to the letter. */
class EpsilonNodeTest {
  private final SplittableRandom random = new SplittableRandom(2);

  @Test
  void theBallHoldsEveryStateWhichNeedsTheAgentItselfInTheMaximum() {
    int literalMisses = 0;
    for (int run = 0; run < 200; run++) {
      int n = 2 + random.nextInt(5);
      int[][] graph = Graphs.random(n, 0.3, random);
      double[][] values = Graphs.values(n, 1, 1, random);
      var network = new Simulator(Strategies.epsilon(), graph, 1);
      network.begin(values, 1e-9, true);
      double[] radii = runWindow(network, graph);
      double[] literalRadii = radiiOverInNeighboursAlone(graph, values);
      for (int i = 0; i < n; i++) {
        double[] centre = new double[1];
        network.nodes[i].result(centre);
        for (double[] value : values) {
          assertThat(Simulator.distance(centre, value)).isLessThanOrEqualTo(radii[i] + 1e-12);
          literalMisses += Simulator.distance(centre, value) > literalRadii[i] + 1e-12 ? 1 : 0;
        }
      }
    }
    assertThat(literalMisses).isPositive();
  }

  @Test
  void anAgentWhoseOwnRadiusIsSmallWaitsForTheOthers() {
    int[][] graph = Graphs.ring(5);
    double[][] values = {{0}, {0}, {0}, {1}, {10}};
    var network = new Simulator(Strategies.epsilon(), graph, 1);
    network.begin(values, 1e-9, true);
    var radii = Arrays.stream(runWindow(network, graph)).summaryStatistics();
    double tolerance = (radii.getMin() + radii.getMax()) / 2;
    assertThat(radii.getMin()).isLessThan(tolerance);

    network.start(values, tolerance);
    assertThat(network.finishedTogether()).isTrue();
    assertThat(network.rounds)
        .as("a window that fails, one that passes, and the flag")
        .isEqualTo(12);
    assertThat(network.update(values, 1e-12).error()).as("no mass was lost").isLessThan(1e-12);
  }

  @Test
  void aGeometricToleranceEndsLongAfterItHasPassedRounding() {
    for (int run = 0; run < 100; run++) {
      int n = 2 + random.nextInt(14);
      var network = new Simulator(Strategies.epsilon(), Graphs.random(n, 0.2, random), 3);
      assertThat(network.start(Graphs.values(n, 3, 1, random), Math.pow(0.75, 200)).error())
          .isLessThan(1e-14);
    }
  }

  private static double[] runWindow(Simulator network, int[][] graph) {
    for (int round = Graphs.diameter(graph); round > 0; round--) {
      network.round();
    }
    return Arrays.stream(network.nodes)
        .mapToDouble(node -> ((EpsilonNode) node).certifiedRadius())
        .toArray();
  }

  private static double[] radiiOverInNeighboursAlone(int[][] out, double[][] values) {
    int n = out.length;
    double[] mass = Arrays.stream(values).mapToDouble(value -> value[0]).toArray();
    double[] weight = new double[n];
    double[] radius = new double[n];
    Arrays.fill(weight, 1);
    for (int round = Graphs.diameter(out); round > 0; round--) {
      double[] nextMass = split(out, mass);
      double[] nextWeight = split(out, weight);
      double[] nextRadius = new double[n];
      for (int j = 0; j < n; j++) {
        for (int i : out[j]) {
          double step = Math.abs(nextMass[i] / nextWeight[i] - mass[j] / weight[j]);
          nextRadius[i] = Math.max(nextRadius[i], step + radius[j]);
        }
      }
      mass = nextMass;
      weight = nextWeight;
      radius = nextRadius;
    }
    return radius;
  }

  private static double[] split(int[][] out, double[] held) {
    double[] next = new double[held.length];
    for (int j = 0; j < held.length; j++) {
      double share = held[j] / (1 + out[j].length);
      next[j] += share;
      for (int i : out[j]) {
        next[i] += share;
      }
    }
    return next;
  }
}
