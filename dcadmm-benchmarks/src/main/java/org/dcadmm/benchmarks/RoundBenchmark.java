package org.dcadmm.benchmarks;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Averaging;
import org.dcadmm.core.Network;
import org.dcadmm.core.Settings;
import org.dcadmm.core.SolveException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The dearest kind of round of box consensus, in which agents both mix 25 numbers and flood their
 * extremes, on 100 agents and about 2,000 links.
 */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 2, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "--add-modules=jdk.incubator.vector")
public class RoundBenchmark {
  private static final int AGENTS = 100;
  private static final int NUMBERS = 25;
  private static final int ROUNDS = 1000;

  /** The numbers and their weight come first in a message. Two norms and the extremes follow. */
  private static final int MIXED = NUMBERS + 1;

  private static final int LENGTH = MIXED + 2 + 2 * NUMBERS;

  private final Network network = Network.random(AGENTS, 0.202, 1);
  private final int[][] senders = new int[AGENTS][];
  private final double[] shares = new double[AGENTS];
  private final double[][] held = new double[AGENTS][];
  private final double[][] sent = new double[AGENTS][LENGTH];
  private final double[][] values = new double[AGENTS][];
  private Averaging averaging = prepared();

  /** Draws each agent's numbers. */
  public RoundBenchmark() {
    SplittableRandom random = new SplittableRandom(1);
    for (int i = 0; i < AGENTS; i++) {
      senders[i] = network.inNeighbours(i);
      shares[i] = 1.0 / (1 + network.outNeighbours(i).length);
      held[i] = random.doubles(LENGTH).toArray();
      values[i] = Arrays.copyOf(held[i], NUMBERS);
    }
  }

  /** An average that ran out of rounds cannot be followed by another. */
  @Setup(Level.Invocation)
  public void prepare() {
    averaging = prepared();
  }

  /** The bound on the diameter is so large that an average's first flood never ends. */
  private Averaging prepared() {
    Settings settings =
        Settings.defaults()
            .withConsensus(Strategies.box())
            .withDiameter(2 * ROUNDS)
            .withMaxRoundsPerAverage(ROUNDS);
    return Averaging.over(network, NUMBERS, settings);
  }

  /** Rounds on the engine, with its counters and the strategy behind its interface. */
  @Benchmark
  @OperationsPerInvocation(ROUNDS)
  public void engine() {
    try {
      averaging.start(values, 1e-9);
    } catch (SolveException outOfRounds) {
      if (averaging.rounds() == ROUNDS) {
        return;
      }
      throw outOfRounds;
    }
    throw new IllegalStateException("The average ended before its " + ROUNDS + " rounds.");
  }

  /** Push-sum and the same maxima, on bare arrays. */
  @Benchmark
  public double[][] bare() {
    for (int i = 0; i < AGENTS; i++) {
      double[] own = held[i];
      for (int j = 0; j < MIXED; j++) {
        own[j] *= shares[i];
      }
      System.arraycopy(own, 0, sent[i], 0, LENGTH);
    }
    for (int i = 0; i < AGENTS; i++) {
      for (int sender : senders[i]) {
        absorb(held[i], sent[sender]);
      }
    }
    return held;
  }

  private static void absorb(double[] own, double[] message) {
    for (int j = 0; j < MIXED; j++) {
      own[j] += message[j];
    }
    for (int j = MIXED; j < LENGTH; j++) {
      own[j] = Math.max(own[j], message[j]);
    }
  }
}
