package org.dcadmm.consensus.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.consensus.internal.Exchanges.Faults;
import org.dcadmm.consensus.internal.Exchanges.Input;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class MaskedTest {
  private static final double INFINITY = Double.POSITIVE_INFINITY;

  private final SplittableRandom random = new SplittableRandom(1);

  static Stream<Named<int[][]>> networks() {
    var random = new SplittableRandom(2);
    return Stream.of(
        Named.of("complete 3", Graphs.random(3, 1, random)),
        Named.of("ring of 4", Graphs.ring(4)),
        Named.of("random 10", Graphs.random(10, 0.2, random)));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void aTotalIsTheExactSumRoundedOnce(int[][] out) {
    int sums = 1500;
    double[][] values = new double[out.length][sums];
    for (int j = 0; j < sums; j++) {
      int centre = random.nextInt(-100, 101);
      int spread = j % 2 == 0 ? 1 : 200;
      for (double[] row : values) {
        int power = Math.max(-100, Math.min(100, centre + random.nextInt(-spread, spread)));
        row[j] = (random.nextBoolean() ? 1 : -1) * random.nextDouble(1, 10) * Math.pow(10, power);
      }
      values[2][j] = j % 3 == 0 ? -values[0][j] : values[2][j];
    }
    double[] exact = IntStream.range(0, sums).mapToDouble(j -> exactSum(values, j)).toArray();
    Input input = new Input(values, sums, 0);
    Input empty = new Input(new double[out.length][0], 0, 0);
    for (Faults faults : List.of(Faults.NONE, Faults.DELAY, Faults.ALL)) {
      assertThat(masked(out, faults).run(input, empty, input))
          .isDeepEqualTo(new double[][] {exact, {}, exact});
    }
  }

  @Test
  void tiesInfinitiesAndExtremaComeThrough() {
    double nan = Double.NaN;
    double[][] values = {
      {1, 1, INFINITY, -INFINITY, INFINITY, nan, 1e300, 0, 1e-300, 4, 4},
      {0x1p-53, 0x1p-53, 1, -INFINITY, -INFINITY, 1, 1, 0, 0, 1e300, -1e300},
      {0, 1e-100, 1, 1, 1, 1, 1, 0, 0, 5, 5}
    };
    double above = Math.nextUp(1.0);
    assertThat(masked(Graphs.ring(3), Faults.NONE).run(new Input(values, 9, 1))[0])
        .isEqualTo(
            new double[] {1, above, INFINITY, -INFINITY, nan, nan, INFINITY, 0, 0, 1e300, -1e300});
  }

  @ParameterizedTest
  @MethodSource("networks")
  void noMessageShowsATerm(int[][] out) {
    Input input = new Input(Graphs.values(out.length, 4, 1, random), 4, 0);
    double[] terms = Arrays.stream(input.values()).flatMapToDouble(Arrays::stream).toArray();
    assertThat(readings(messages(Strategies.tree(), out, Faults.NONE, input))).containsAnyOf(terms);
    for (Faults faults : List.of(Faults.NONE, Faults.ALL)) {
      List<double[]> messages = messages(Strategies.masked(), out, faults, input);
      double[] readings = readings(messages);
      assertThat(readings).doesNotContain(terms);
      // The reader does understand the format, for it finds the totals wherever they are sent.
      if (out.length > 8) {
        assertThat(readings).contains(exactSum(input.values(), 0));
      }
    }
  }

  @Test
  void masksAreNewInEachEntryExchangeAndRun() {
    Input zeros = new Input(new double[3][200], 200, 0);
    List<Double> limbs = new ArrayList<>();
    for (int run = 0; run < 2; run++) {
      Exchanges complete = masked(Graphs.random(3, 1, random), Faults.NONE);
      complete.run(zeros);
      assertThat(complete.nodes[0].save()).isEmpty();
      complete.observer =
          message -> Arrays.stream(message.numbers(), 2, message.length()).forEach(limbs::add);
      complete.run(zeros, zeros);
    }
    // Among so many random 46-bit numbers, one repeat has a chance of 1e-5, and five have none.
    assertThat(limbs).hasSize(2 * 2 * 3 * 200 * 17);
    assertThat(limbs.stream().distinct().count()).isGreaterThan(limbs.size() - 5L);
    for (int bit = 0; bit < 46; bit++) {
      long mask = 1L << bit;
      long ones = limbs.stream().filter(limb -> (limb.longValue() & mask) != 0).count();
      assertThat((double) ones / limbs.size()).isBetween(0.47, 0.53);
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 129})
  void refusesTooFewOrTooManyAgents(int agents) {
    assertThatThrownBy(() -> masked(Graphs.ring(agents), Faults.NONE))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("but has " + agents);
  }

  private static Exchanges masked(int[][] out, Faults faults) {
    return new Exchanges(Strategies.masked(), out, faults);
  }

  private static List<double[]> messages(
      ConsensusStrategy strategy, int[][] out, Faults faults, Input input) {
    List<double[]> messages = new ArrayList<>();
    var exchanges = new Exchanges(strategy, out, faults);
    exchanges.observer =
        message -> messages.add(Arrays.copyOf(message.numbers(), message.length()));
    exchanges.run(input, input);
    return messages;
  }

  /** Returns every number sent, and what every run of 16 stands for as a fixed-point number. */
  private static double[] readings(List<double[]> messages) {
    return messages.stream()
        .flatMapToDouble(
            message ->
                IntStream.range(0, message.length)
                    .mapToObj(at -> new double[] {message[at], fixedPoint(message, at)})
                    .flatMapToDouble(Arrays::stream))
        .toArray();
  }

  private static double fixedPoint(double[] message, int from) {
    BigInteger number = BigInteger.ZERO;
    for (int k = Math.min(from + 16, message.length) - 1; k >= from; k--) {
      number = number.shiftLeft(46).add(BigInteger.valueOf((long) message[k]));
    }
    BigInteger modulus = BigInteger.ONE.shiftLeft(736);
    number = number.mod(modulus);
    return Math.scalb(
        (number.testBit(735) ? number.subtract(modulus) : number).doubleValue(), -388);
  }

  private static double exactSum(double[][] values, int entry) {
    BigDecimal sum =
        Arrays.stream(values)
            .map(row -> new BigDecimal(row[entry]))
            .reduce(BigDecimal.ZERO, BigDecimal::add);
    return Double.parseDouble(sum.toString());
  }
}
