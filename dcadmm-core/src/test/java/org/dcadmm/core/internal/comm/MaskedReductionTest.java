package org.dcadmm.core.internal.comm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.runtime.Plan;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaskedReductionTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;
  private static final Settings MASKED =
      Settings.defaults().withThreads(1).withConsensus(Collectives.named("masked"));

  private final SplittableRandom random = new SplittableRandom(1);
  private long rounds;

  @ParameterizedTest
  @CsvSource({"3, 600, none", "4, 600, none", "5, 60, 'loss=0.3,delay=2'", "32, 60, none"})
  void aMaximumIsNeverUnderstatedAndAtMostDoubled(int agents, int length, String faults) {
    double[][] values = new double[agents][length];
    for (int j = 0; j < length; j++) {
      int centre = j % 2 == 0 ? random.nextInt(-330, 330) : random.nextInt(-3, 3);
      double sign = j % 5 == 0 ? -1 : 1;
      for (int i = 0; i < agents; i++) {
        // Agents that all have one level give the largest digit that a sum can have.
        values[i][j] =
            i > 0 && j % 3 == 0
                ? values[0][j]
                : sign * Math.scalb(random.nextDouble(1, 2), centre + random.nextInt(-2, 2));
      }
    }
    double[] bounds = reduce(MASKED.withFaults(Faults.parse(faults)), values, Payload::max);
    for (int j = 0; j < length; j++) {
      int at = j;
      double most = Arrays.stream(values).mapToDouble(own -> own[at]).max().orElseThrow();
      double slack = most > 0.5 && most < 2 ? 0.008 : most > 0 ? 1 : 0.5;
      assertThat(bounds[j]).isGreaterThan(most).isLessThan(most + slack * Math.abs(most));
    }
  }

  @Test
  void flagsCountsAndInfinitiesAreExact() {
    double[][] values = {
      {0, 1, 13, 0x1p30, -INFINITY, -INFINITY, Double.NaN, -0.0, 1e-300},
      {0, 0, 2, 1, -INFINITY, -4, 1, -1, 0},
      {0, 1, 0, 0, -INFINITY, -INFINITY, 1, -1, 0}
    };
    assertThat(reduce(MASKED, values, Payload::max))
        .containsExactly(0, 1, 13, 0x1p30, -INFINITY, -4, INFINITY, 0, 0x1p-388);
  }

  @Test
  void aMaximumBeyondTheRangeEndsTheRun() {
    assertThatThrownBy(() -> reduce(MASKED, new double[][] {{1}, {1e200}, {1}}, Payload::max))
        .isInstanceOf(Halt.class);
  }

  @Test
  void maximaTakeNoFurtherExchangeUnlessTheyAreVeryMany() {
    reduce(MASKED, new double[3][10], Payload::sum);
    long ofOne = rounds;
    reduce(MASKED, new double[3][100], Payload::max);
    assertThat(rounds).isEqualTo(ofOne);

    double[] many = IntStream.range(0, 17_000).mapToDouble(j -> j % 13).toArray();
    double[] none = new double[many.length];
    assertThat(reduce(MASKED, new double[][] {none, many, none}, Payload::max)).isEqualTo(many);
    assertThat(rounds).isGreaterThan(ofOne);
  }

  @Test
  void aBroadcastKeepsEveryBit() {
    double[][] values = {
      {Math.PI, -INFINITY, -INFINITY, -INFINITY, 0},
      {-INFINITY, -1e-300, -INFINITY, -INFINITY, -INFINITY},
      {-INFINITY, -INFINITY, 1e300, -INFINITY, -INFINITY}
    };
    assertThat(reduce(MASKED, values, Payload::broadcast))
        .containsExactly(Math.PI, -1e-300, 1e300, -INFINITY, 0);
  }

  /** Plain counts by level would have ones at the lesser agents' levels, and zeros elsewhere. */
  @Test
  void theTotalOfCodesDoesNotShowTheLesserLevels() {
    LevelCode code = new LevelCode(3);
    int top = Levels.above(1e20);
    int trials = 2000;
    for (double lesser : new double[] {-INFINITY, 0, 1, 1e10}) {
      double[] means = new double[code.words];
      for (int trial = 0; trial < trials; trial++) {
        double[] first = new double[code.words];
        double[] second = new double[code.words];
        code.write(top, first, 0);
        code.write(Levels.above(lesser), second, 0);
        Arrays.setAll(means, k -> means[k] + (first[k] + second[k]) % 0x1p46 / 0x1p46 / trials);
      }
      int leading = (int) Arrays.stream(means).filter(mean -> mean > 0).count() - 1;
      assertThat(code.highest(Arrays.stream(means).map(m -> m * 0x1p46).toArray(), 0))
          .isEqualTo(top);
      // The bounds are over seven standard errors from a uniform word's mean.
      assertThat(Arrays.stream(means, 0, leading)).allMatch(mean -> Math.abs(mean - 0.5) < 0.05);
    }
  }

  @Test
  void aPlugInThatOnlyReducesIsHandedSumsAlone() {
    List<Integer> extrema = new ArrayList<>();
    Settings plugIn =
        MASKED.withConsensus(new PlugIn(Collectives.named("masked").promises(), extrema));
    double[][] values = {{0.3, -7, 1e9}, {1.001, -5, 3}, {0, -6, 3}};
    assertThat(reduce(plugIn, values, Payload::max)).containsExactly(1 + 1.0 / 128, -5, 0x1p30);
    assertThat(extrema).containsOnly(0);
  }

  @Test
  void masksWithoutExactSumsAreRefused() {
    Settings plugIn =
        MASKED.withConsensus(new PlugIn(Set.of(ConsensusStrategy.Promise.MASKED), List.of()));
    assertThatThrownBy(() -> reduce(plugIn, new double[3][1], Payload::max))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("without EXACT");
  }

  private double[] reduce(Settings settings, double[][] values, BiConsumer<Payload, double[]> how) {
    int n = values.length;
    List<String> names = IntStream.range(0, n).mapToObj(Integer::toString).toList();
    Placement placement = Placement.whole(Network.ring(n), names);
    try (Exchanges exchanges =
        new Exchanges(placement, Plan.of(settings, n, n - 1).settings(), () -> {})) {
      Agents<double[]> agents =
          new Agents<>(
              Arrays.stream(values).map(double[]::clone).toList(), Collectives.on(exchanges));
      agents.allReduce((own, payload) -> how.accept(payload, own));
      rounds = exchanges.traffic().rounds();
      assertThat(agents.list()).allMatch(own -> Arrays.equals(own, agents.any()));
      return agents.any();
    }
  }

  /** A masked strategy with only the methods of release 0.2.0. */
  private record PlugIn(Set<Promise> promises, List<Integer> extrema) implements ConsensusStrategy {
    @Override
    public ConsensusNode node(NodeContext context) {
      ConsensusNode node = Collectives.named("masked").node(context);
      return new ConsensusNode() {
        @Override
        public void start(double[] value, double tolerance) {
          node.start(value, tolerance);
        }

        @Override
        public void reduce(double[] values, int sums, int maxima) {
          extrema.add(values.length - sums);
          node.reduce(values, sums, maxima);
        }

        @Override
        public void send(Message message) {
          node.send(message);
        }

        @Override
        public void receive(Inbox inbox) {
          node.receive(inbox);
        }

        @Override
        public boolean finished() {
          return node.finished();
        }

        @Override
        public void result(double[] average) {
          node.result(average);
        }
      };
    }
  }
}
