package org.dcadmm.consensus.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;

/** Runs a series of averages on a common clock, over links that may be faulty. */
final class Simulator {
  private static final int ROUND_LIMIT = 2_000_000;

  /** Says what becomes of a message: the delay of each copy that arrives. */
  interface Links {
    int[] delays(int from, int to, long round);
  }

  private record Letter(int sender, Message message) {}

  private record Letters(List<Letter> letters) implements Inbox {
    @Override
    public int size() {
      return letters.size();
    }

    @Override
    public int sender(int k) {
      return letters.get(k).sender();
    }

    @Override
    public Message message(int k) {
      return letters.get(k).message();
    }
  }

  final ConsensusNode[] nodes;
  final double[][] results;
  final long[] finishedIn;
  long rounds;
  long numbersSent;

  private final int[][] out;
  private final int[][] senderNumber;
  private final Links links;
  private final Map<Long, List<Letter>> inFlight = new HashMap<>();
  private double[][] values;

  Simulator(ConsensusStrategy strategy, int[][] out, int dimension) {
    this(strategy, out, dimension, 0, (from, to, round) -> new int[] {0});
  }

  Simulator(ConsensusStrategy strategy, int[][] out, int dimension, int maxDelay, Links links) {
    int n = out.length;
    this.out = out;
    this.links = links;
    int[] inDegree = new int[n];
    senderNumber = new int[n][];
    Arrays.setAll(senderNumber, i -> Arrays.stream(out[i]).map(to -> inDegree[to]++).toArray());
    int[][] in = Graphs.reverse(out);
    int diameter = Graphs.diameter(out);
    nodes = new ConsensusNode[n];
    Arrays.setAll(
        nodes,
        i ->
            strategy.node(
                new Context(i, n, dimension, out[i], in[i], diameter, maxDelay, 7, false)));
    results = new double[n][dimension];
    finishedIn = new long[n];
  }

  Simulator start(double[][] values, double tolerance) {
    begin(values, tolerance, true);
    return finish();
  }

  Simulator update(double[][] values, double tolerance) {
    begin(values, tolerance, false);
    return finish();
  }

  void begin(double[][] values, double tolerance, boolean afresh) {
    this.values = values;
    inFlight.clear();
    rounds = 0;
    numbersSent = 0;
    Arrays.fill(finishedIn, 0);
    for (int i = 0; i < nodes.length; i++) {
      double[] lent = values[i].clone();
      if (afresh) {
        nodes[i].start(lent, tolerance);
      } else {
        nodes[i].update(lent, tolerance);
      }
      assertThat(Arrays.equals(lent, values[i])).as("the value is left alone").isTrue();
      Arrays.fill(lent, Double.NaN);
    }
  }

  Simulator finish() {
    while (Arrays.stream(finishedIn).anyMatch(round -> round == 0)) {
      if (rounds == ROUND_LIMIT) {
        throw new AssertionError("The average does not end.");
      }
      round();
    }
    for (int i = 0; i < nodes.length; i++) {
      double[] again = new double[results[i].length];
      nodes[i].result(again);
      assertThat(Arrays.equals(again, results[i])).as("a result stays as it was").isTrue();
    }
    return this;
  }

  void round() {
    int n = nodes.length;
    for (int from = 0; from < n; from++) {
      var message = new Message();
      nodes[from].send(message);
      for (int k = 0; k < out[from].length; k++) {
        numbersSent += message.length();
        for (int delay : links.delays(from, out[from][k], rounds)) {
          inFlight
              .computeIfAbsent((rounds + delay) * n + out[from][k], key -> new ArrayList<>())
              .add(new Letter(senderNumber[from][k], message));
        }
      }
    }
    for (int i = 0; i < n; i++) {
      nodes[i].receive(
          new Letters(Objects.requireNonNullElse(inFlight.remove(rounds * n + i), List.of())));
      if (finishedIn[i] == 0 && nodes[i].finished()) {
        finishedIn[i] = rounds + 1;
        nodes[i].result(results[i]);
      }
    }
    rounds++;
  }

  /** Returns the largest distance of a result from the average, which is summed exactly. */
  double error() {
    double[] mean = new double[results[0].length];
    Arrays.setAll(
        mean,
        j ->
            Arrays.stream(values)
                .map(value -> new BigDecimal(value[j]))
                .reduce(BigDecimal.ZERO, BigDecimal::add)
                .divide(BigDecimal.valueOf(values.length), MathContext.DECIMAL128)
                .doubleValue());
    return Arrays.stream(results).mapToDouble(result -> distance(result, mean)).max().orElseThrow();
  }

  boolean finishedTogether() {
    return Arrays.stream(finishedIn).allMatch(round -> round == rounds);
  }

  boolean resultsIdentical() {
    return Arrays.stream(results).allMatch(result -> Arrays.equals(result, results[0]));
  }

  static double distance(double[] x, double[] y) {
    return IntStream.range(0, x.length).mapToDouble(j -> x[j] - y[j]).reduce(0, Math::hypot);
  }
}
