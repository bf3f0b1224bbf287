package org.dcadmm.consensus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.consensus.internal.Simulator.Links;
import org.junit.jupiter.api.Test;

class FaultyLinksTest {
  private static final int[] LOST = {};

  private final SplittableRandom random = new SplittableRandom(3);

  @Test
  void delayTolerantStandsRandomDelays() {
    assertAccurate(
        Strategies.delayTolerant(), 5, () -> (from, to, round) -> new int[] {random.nextInt(6)});
  }

  /** Here a box of the agents' estimates misses the average, unless no mass is in flight. */
  @Test
  void delayTolerantStandsLinksThatAreAlwaysPromptOrAlwaysLate() {
    assertAccurate(Strategies.delayTolerant(), 10, this::promptOrLate);
  }

  @Test
  void delayTolerantStandsPeriodicDelays() {
    assertAccurate(
        Strategies.delayTolerant(),
        3,
        () -> (from, to, round) -> new int[] {(int) (3 - (round + from) % 4)});
  }

  @Test
  void lossMakesDelayTolerantWrongWhichIsWhyItDoesNotPromiseIt() {
    Links lossy = (from, to, round) -> from == 0 && round == 0 ? LOST : new int[] {0};
    var network = new Simulator(Strategies.delayTolerant(), Graphs.ring(3), 1, 2, lossy);
    assertThat(network.start(new double[][] {{9}, {0}, {0}}, 1e-6).error()).isGreaterThan(0.1);
    assertThat(Strategies.delayTolerant().promises())
        .doesNotContain(ConsensusStrategy.Promise.SURVIVES_LOSS);
  }

  @Test
  void lossTolerantStandsDelaysThatItIsNotToldOf() {
    assertAccurate(Strategies.lossTolerant(), 0, this::promptOrLate);
  }

  @Test
  void lossTolerantStandsLossDuplicationAndReordering() {
    assertAccurate(
        Strategies.lossTolerant(),
        0,
        () ->
            (from, to, round) ->
                random.nextDouble() < 0.3
                    ? LOST
                    : random.ints(1 + random.nextInt(2), 0, 6).toArray());
  }

  /** Bursts defeat every rule that counts rounds. */
  @Test
  void lossTolerantStandsBursts() {
    assertAccurate(
        Strategies.lossTolerant(),
        0,
        () -> {
          boolean[][] down = new boolean[10][10];
          return (from, to, round) -> {
            down[from][to] ^= random.nextInt(down[from][to] ? 30 : 70) == 0;
            return down[from][to] ? LOST : new int[] {random.nextInt(4)};
          };
        });
  }

  @Test
  void lossTolerantStandsOneLinkAtATime() {
    assertAccurate(
        Strategies.lossTolerant(),
        0,
        () -> (from, to, round) -> round % 10 == to ? new int[] {0} : LOST);
  }

  @Test
  void aLongOutageCostsNoDigits() {
    Links outage = (from, to, round) -> to == 2 && round > 1 && round < 5000 ? LOST : new int[] {0};
    var network = new Simulator(Strategies.lossTolerant(), Graphs.ring(6), 2, 0, outage);
    assertThat(network.start(Graphs.values(6, 2, 1, random), 1e-300).error()).isLessThan(1e-14);
    assertThat(network.rounds).isGreaterThan(5000);
  }

  @Test
  void aDeadLinkNeverGivesAResult() {
    Links dead = (from, to, round) -> from == 0 && to == 2 ? LOST : new int[] {0};
    var network = new Simulator(Strategies.lossTolerant(), Graphs.circulant(5, 1, 2), 1, 0, dead);
    network.begin(Graphs.values(5, 1, 1, random), 1e-3, true);
    for (int round = 0; round < 1000; round++) {
      network.round();
    }
    assertThat(network.finishedIn).containsOnly(0);
  }

  private Links promptOrLate() {
    int[] delays = random.ints(100, 0, 2).map(late -> 10 * late).toArray();
    return (from, to, round) -> new int[] {delays[10 * from + to]};
  }

  /** Runs 300 averages in series of five, so that mass dropped at a hand-over would show. */
  private void assertAccurate(ConsensusStrategy strategy, int maxDelay, Supplier<Links> links) {
    for (int run = 0; run < 60; run++) {
      int n = 2 + random.nextInt(9);
      int dimension = 1 + run % 2;
      var network =
          new Simulator(
              strategy,
              Graphs.random(n, 0.4 * random.nextDouble(), random),
              dimension,
              maxDelay,
              links.get());
      double[][] values = Graphs.values(n, dimension, 1, random);
      for (int k = 0; k < 5; k++) {
        double tolerance = Math.pow(10, -random.nextDouble(1 + 2 * k));
        assertThat(network.update(values, tolerance).error())
            .as("run %d", run)
            .isLessThanOrEqualTo(tolerance);
        assertThat(network.resultsIdentical()).isTrue();
        if (!strategy.promises().contains(ConsensusStrategy.Promise.SURVIVES_LOSS)) {
          assertThat(network.finishedTogether()).isTrue();
        }
        Graphs.shake(values, 10 * tolerance, random);
      }
    }
  }
}
