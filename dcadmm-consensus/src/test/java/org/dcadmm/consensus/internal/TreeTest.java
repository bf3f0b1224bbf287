package org.dcadmm.consensus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.consensus.Average;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.consensus.internal.Exchanges.Faults;
import org.dcadmm.consensus.internal.Exchanges.Input;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TreeTest {
  private final SplittableRandom random = new SplittableRandom(1);

  static Stream<Named<int[][]>> networks() {
    var random = new SplittableRandom(2);
    return Stream.of(
        Named.of("one agent", Graphs.ring(1)),
        Named.of("two agents", Graphs.ring(2)),
        Named.of("ring of 4", Graphs.ring(4)),
        Named.of("complete 5", Graphs.random(5, 1, random)),
        Named.of("random 8", Graphs.random(8, 0.4, random)),
        Named.of("unbalanced 12", Graphs.unbalanced(12)),
        Named.of("random 40", Graphs.random(40, 0.05, random)),
        Named.of("star of 300", star(300, 77)),
        Named.of("deep 260", Graphs.circulant(260, 1, 20)),
        Named.of("random 300", Graphs.random(300, 0.01, random)));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void reducesToTheSameBitsWhateverTheFaults(int[][] out) {
    int n = out.length;
    Input first = input(n, 5, 2, 2);
    Input[] inputs = {first, input(n, 0, 0, 0), input(n, 40, 0, 3), first, input(n, 0, 1, 0)};
    double[][] expected = tree(out, Faults.NONE).run(inputs);
    for (int e = 0; e < inputs.length; e++) {
      assertReduces(inputs[e], expected[e]);
    }
    assertThat(expected[3]).as("with and without the set-up").isEqualTo(expected[0]);
    for (Faults faults : List.of(Faults.DELAY, Faults.ALL, new Faults(false, 0, 0, 0))) {
      assertThat(tree(out, faults).run(inputs)).as("%s", faults).isDeepEqualTo(expected);
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void aRestoredNodeGoesOnAsTheSavedOne(int[][] out) {
    Input input = input(out.length, 3, 1, 1);
    Exchanges saved = tree(out, Faults.NONE);
    Exchanges restored = tree(out, Faults.NONE);
    saved.run(input);
    for (int i = 0; i < out.length; i++) {
      restored.nodes[i].restore(saved.nodes[i].save());
    }
    assertThat(restored.run(input)).isDeepEqualTo(saved.run(input));
    assertThat(restored.rounds).isEqualTo(saved.rounds);
    assertThat(restored.numbers).isEqualTo(saved.numbers);
  }

  @Test
  void oneStrategyServesSeveralNetworks() {
    ConsensusStrategy reused = Strategies.tree();
    Input input = input(8, 40, 1, 1);
    for (int[][] out :
        List.of(
            Graphs.ring(8),
            Graphs.circulant(8, 7),
            Graphs.random(8, 0.4, random),
            Graphs.ring(8))) {
      Exchanges fresh = tree(out, Faults.NONE);
      Exchanges again = new Exchanges(reused, out, Faults.NONE);
      assertThat(again.run(input, input)).isDeepEqualTo(fresh.run(input, input));
      assertThat(again.rounds).isEqualTo(fresh.rounds);
    }
  }

  @Test
  void refusesAForeignState() {
    assertThatThrownBy(() -> tree(Graphs.ring(3), Faults.NONE).nodes[0].restore(new double[] {0.5}))
        .isInstanceOf(InvalidInputException.class);
  }

  @Test
  void longAndShortVectorsAreAddedInTheSameOrder() {
    int[][] out = Graphs.random(8, 0.4, random);
    Input wide = input(8, 100_000, 0, 0);
    double[][] heads =
        Arrays.stream(wide.values()).map(row -> Arrays.copyOf(row, 50)).toArray(double[][]::new);
    for (Faults faults : List.of(Faults.NONE, Faults.ALL)) {
      double[][] results = tree(out, faults).run(wide, new Input(heads, 50, 0));
      assertThat(results[1]).isEqualTo(Arrays.copyOf(results[0], 50));
    }
  }

  @Test
  void aNanSpoilsOnlyItsOwnEntryAndZerosKeepTheirSign() {
    double nan = Double.NaN;
    double[][] values = {{1, nan, 0.0, 1, 0.0}, {2, 1, -0.0, nan, -0.0}, {3, 1, -0.0, 2, 0.0}};
    assertThat(tree(Graphs.ring(3), Faults.NONE).run(new Input(values, 2, 2))[0])
        .isEqualTo(new double[] {6, nan, 0.0, nan, -0.0});
  }

  @Test
  void aRingOf100TakesAtMost200Rounds() {
    Exchanges ring = tree(Graphs.ring(100), Faults.NONE);
    ring.run(input(100, 500, 0, 0));
    assertThat(ring.rounds).isEqualTo(99);
    ring.run(input(100, 500, 0, 0));
    assertThat(ring.rounds).isEqualTo(198);
    assertThat(ring.messages).isEqualTo(198);
  }

  @Test
  void aRingOf4TakesThreeRounds() {
    Exchanges ring = tree(Graphs.ring(4), Faults.NONE);
    ring.run(input(4, 20_000, 0, 0), input(4, 20_000, 0, 0), input(4, 0, 0, 0));
    assertThat(ring.rounds).isEqualTo(9);
  }

  @Test
  void theHubOfAStarIsTheRoot() {
    for (int n : new int[] {20, 5_000}) {
      Exchanges star = tree(star(n, 13), Faults.NONE);
      star.run(input(n, 1, 0, 0));
      star.run(input(n, 1, 0, 0));
      assertThat(star.rounds).isEqualTo(2);
    }
  }

  @Test
  void tenThousandAgentsLearnTheirTreesCheaply() {
    int n = 10_000;
    int[] hops = IntStream.iterate(1, hop -> hop < n, hop -> 2 * hop).toArray();
    Exchanges network = tree(Graphs.circulant(n, hops), Faults.NONE);
    Input input = input(n, 2, 1, 1);
    assertReduces(input, network.run(input)[0]);
    assertThat(network.numbers).isLessThan(600_000_000);
    network.run(input);
    assertThat(network.messages).isEqualTo(2L * (n - 1));
    assertThat(network.rounds).isLessThanOrEqualTo(2L * hops.length);
  }

  @Test
  void averagesOverAPerfectNetwork() {
    int[][] out = {{2, 1}, {2}, {3, 0}, {0}};
    double[][] values = {{1, 10}, {2, 20}, {6, 60}, {3, 30}};
    assertThat(Average.over(out, values, 1e-9, Strategies.tree()).at(2)).containsExactly(3, 30);
    int[][] ring = Graphs.ring(300);
    double[][] many =
        IntStream.range(0, 300).mapToObj(i -> new double[] {i}).toArray(double[][]::new);
    assertThat(Average.over(ring, many, 1e-9, Strategies.tree()).at(7)).containsExactly(149.5);
  }

  private static Exchanges tree(int[][] out, Faults faults) {
    return new Exchanges(Strategies.tree(), out, faults);
  }

  private static int[][] star(int n, int hub) {
    return Graphs.build(n, i -> i == hub ? IntStream.range(0, n) : IntStream.of(hub));
  }

  private Input input(int n, int sums, int maxima, int minima) {
    return new Input(Graphs.values(n, sums + maxima + minima, 1, random), sums, maxima);
  }

  private static void assertReduces(Input input, double[] result) {
    assertThat(result).hasSameSizeAs(input.values()[0]);
    for (int j = 0; j < result.length; j++) {
      int entry = j;
      double[] terms = Arrays.stream(input.values()).mapToDouble(row -> row[entry]).toArray();
      if (j < input.sums()) {
        BigDecimal sum =
            Arrays.stream(terms).mapToObj(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
        assertThat(result[j]).isCloseTo(sum.doubleValue(), within(1e-15 * terms.length));
      } else {
        Arrays.sort(terms);
        boolean maximum = j < input.sums() + input.maxima();
        assertThat(result[j]).isEqualTo(terms[maximum ? terms.length - 1 : 0]);
      }
    }
  }
}
