package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.cluster.ThreadHosts.parts;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.NodeContext;
import org.dcadmm.cluster.ThreadHosts.Part;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.io.Loss;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Searches the bytes that a host sends for its own figures, with masks and without. */
class MaskedWireTest {
  private static final Network RING = Network.ring(3);
  private static final int ROWS = 8;
  private static final int COLUMNS = 3;
  private static final double ROUNDING = 2e-15;

  private final ThreadHosts threads = new ThreadHosts();
  private final Random random = new Random(11);

  /** The significands of the cells, of AᵀA and Aᵀy, and of every term of a sum or a maximum. */
  private final ConcurrentSkipListSet<Double> figures = new ConcurrentSkipListSet<>();

  @AfterEach
  void close() {
    threads.close();
  }

  static Stream<Arguments> runs() {
    return Arrays.stream(Loss.values())
        .flatMap(
            loss ->
                Stream.of(
                    Arguments.of(loss, Profile.AUTO, Metric.AUTO),
                    Arguments.of(loss, Profile.NEWTON, Metric.AUTO),
                    Arguments.of(loss, Profile.ADMM, Metric.FULL),
                    Arguments.of(loss, Profile.ADMM, Metric.DIAGONAL),
                    Arguments.of(loss, Profile.PAPER, Metric.AUTO)));
  }

  @ParameterizedTest
  @MethodSource("runs")
  void noFigureOfASiteIsOnTheWire(Loss loss, Profile profile, Metric metric) throws IOException {
    Problem problem =
        Problem.of(COLUMNS, IntStream.range(0, 3).mapToObj(i -> site("s" + i, loss)).toList())
            .minimising(Objectives.l2Squared(COLUMNS, 0.5));
    // The set-up, the stopping test and each kind of iteration come within so many.
    Settings settings =
        Settings.defaults().withProfile(profile).withMetric(metric).withMaxIterations(12);
    for (ConsensusStrategy strategy : List.of(Strategies.tree(), Strategies.masked())) {
      Solver.with(settings.withConsensus(notingTerms(strategy))).solve(problem, RING);
    }
    assertThat(shown(wire(problem, settings.withConsensus(Strategies.tree())))).isNotEmpty();
    assertThat(shown(wire(problem, settings.withConsensus(Strategies.masked())))).isEmpty();
  }

  private Agent site(String name, Loss loss) {
    double[][] columns = Stream.generate(this::column).limit(COLUMNS).toArray(double[][]::new);
    double[] y =
        Arrays.stream(column())
            .map(v -> loss == Loss.POISSON ? Math.rint(2 * Math.abs(v)) : v)
            .map(v -> loss == Loss.LOGISTIC || loss == Loss.HINGE ? Math.signum(v) : v)
            .toArray();
    for (double[] column : columns) {
      Arrays.stream(columns).forEach(other -> note(dot(column, other)));
      note(dot(column, y), Math.sqrt(dot(column, column)));
    }
    double[] cells = new double[ROWS * COLUMNS];
    Arrays.setAll(cells, k -> columns[k % COLUMNS][k / COLUMNS]);
    Matrix a = Matrix.dense(ROWS, COLUMNS, cells);
    double[] ones = DoubleStream.generate(() -> 1).limit(ROWS).toArray();
    return Agent.named(name)
        .minimising(
            switch (loss) {
              case SQUARES -> Objectives.leastSquares(a, y);
              case LOGISTIC -> Objectives.logistic(a, y);
              case POISSON -> Objectives.poisson(a, y);
              case HUBER -> Objectives.huber(a, y, 1);
              case HINGE -> Objectives.hinge(a, y);
              case COX -> Objectives.cox(a, y, ones, ones, ones, ones);
            });
  }

  private double[] column() {
    double[] values = DoubleStream.generate(random::nextGaussian).limit(ROWS).toArray();
    note(values);
    return values;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(k -> a[k] * b[k]).sum();
  }

  /**
   * Passes over the whole numbers of codes, and figures with next to no digits, such as counts or 1
   * + 1e-14. The zero bytes between two fields would match those.
   */
  private void note(double... values) {
    Arrays.stream(values)
        .filter(value -> Double.isFinite(value) && value != Math.rint(value))
        .map(MaskedWireTest::significand)
        .filter(value -> Math.abs(value - (float) value) > 1e-10)
        .forEach(figures::add);
  }

  private ConsensusStrategy notingTerms(ConsensusStrategy inner) {
    return new ConsensusStrategy() {
      @Override
      public Set<Promise> promises() {
        return inner.promises();
      }

      @Override
      public ConsensusNode node(NodeContext context) {
        ConsensusNode node = inner.node(context);
        return (ConsensusNode)
            Proxy.newProxyInstance(
                ConsensusNode.class.getClassLoader(),
                new Class<?>[] {ConsensusNode.class},
                (proxy, method, arguments) -> {
                  if (method.getName().matches("start|update|reduce.*")) {
                    note((double[]) arguments[0]);
                  }
                  return method.invoke(node, arguments);
                });
      }
    };
  }

  /** Returns all that passes on the first host's two connections, in both directions. */
  private byte[] wire(Problem problem, Settings settings) throws IOException {
    List<Part> parts = parts(problem, RING, 3, settings);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (LinkProxy out = new LinkProxy(parts.get(0).hosts.get(1).port());
        LinkProxy in = new LinkProxy(parts.get(0).hosts.get(0).port())) {
      out.recording = bytes;
      in.recording = bytes;
      parts.get(0).dial(1, out.port());
      parts.get(2).dial(0, in.port());
      assertThat(threads.run(parts)).allMatch(result -> result.iterations() > 0);
    }
    return bytes.toByteArray();
  }

  /** Returns the numbers, at any offset, that are a figure but for a sign and a power of two. */
  private double[] shown(byte[] wire) {
    ByteBuffer buffer = ByteBuffer.wrap(wire);
    return IntStream.rangeClosed(0, wire.length - Double.BYTES)
        .mapToDouble(buffer::getDouble)
        .filter(number -> Math.abs(Math.getExponent(number)) < 100)
        .filter(
            number ->
                !figures
                    .subSet(significand(number) - ROUNDING, significand(number) + ROUNDING)
                    .isEmpty())
        .toArray();
  }

  private static double significand(double value) {
    return Math.scalb(Math.abs(value), -Math.getExponent(value));
  }
}
