package org.dcadmm.core.internal.comm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.internal.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Sums, maxima and averages over all agents, on a consensus strategy. An exact strategy does all of
 * them in one exchange. Beside any other, maxima are flooded, and sums that must be right are
 * averaged by a strategy that promises accuracy. A masked one gets {@link MaskedReduction sums
 * alone}.
 *
 * <p>Arrays come one for each of this process's agents.
 */
public final class Collectives {
  private static final double[] NOTHING = {};

  final Exchanges exchanges;
  private final ConsensusStrategy strategy;
  private final ConsensusStrategy accurate;
  private List<ConsensusNode> exactNodes;
  private final @Nullable MaskedReduction masked;
  private final boolean observing;
  private final SetUpRecord setUp;
  private final int size;
  private final int agents;

  /** Each agent's keys, or none if all hold the whole interface. */
  private List<Keys> keys = List.of();

  private Collectives(
      Exchanges exchanges, ConsensusStrategy strategy, boolean observing, SetUpRecord setUp) {
    this.setUp = setUp;
    this.exchanges = exchanges;
    this.strategy = strategy;
    this.observing = observing;
    size = exchanges.contexts.size();
    agents = exchanges.contexts.get(0).agents();
    boolean exact = strategy.promises().contains(ConsensusStrategy.Promise.EXACT);
    if (exact && !observing && setUp.nodes.isEmpty()) {
      setUp.nodes = exchanges.contexts.stream().map(strategy::node).toList();
    }
    exactNodes = setUp.nodes;
    boolean hides = strategy.promises().contains(ConsensusStrategy.Promise.MASKED);
    if (hides && !exact) {
      throw new InvalidInputException(
          "The consensus strategy '"
              + strategy.name()
              + "' promises MASKED without EXACT (rule S8), so maxima would be sent unmasked."
              + " Mend it, or use 'masked'.");
    }
    masked = hides && !observing ? new MaskedReduction(exchanges, strategy, exactNodes) : null;
    String usual =
        exchanges.faults.isPerfect()
            ? "box"
            : exchanges.contexts.get(0).synchronous() ? "delay-tolerant" : "loss-tolerant";
    accurate =
        exact || strategy.promises().contains(ConsensusStrategy.Promise.ACCURACY)
            ? strategy
            : named(usual);
  }

  /** Uses the strategy of the settings. */
  public static Collectives on(Exchanges exchanges) {
    return new Collectives(
        exchanges, exchanges.settings.consensus().orElseThrow(), false, new SetUpRecord());
  }

  /** The same in a session, whose set-up lasts until {@link Agents#endSetUp}. */
  public static Collectives on(Exchanges exchanges, SetUpRecord kept) {
    Collectives collectives =
        new Collectives(exchanges, exchanges.settings.consensus().orElseThrow(), false, kept);
    if (collectives.isExact()) {
      kept.open();
    }
    return collectives;
  }

  /** Returns the installed strategy with a name. */
  public static ConsensusStrategy named(String name) {
    return Plugins.discover().create(ConsensusStrategyProvider.class, name);
  }

  /** Returns exact collectives on the same links: these, or new ones on {@code tree}. */
  public Collectives exact() {
    return isExact() ? this : new Collectives(exchanges, named("tree"), false, new SetUpRecord());
  }

  /** Returns collectives that send nothing, for an observer who measures a run that was cut off. */
  public Collectives observer() {

    Collectives observer = new Collectives(exchanges, strategy, true, new SetUpRecord());
    observer.keys = keys;
    return observer;
  }

  /**
   * Returns whether {@link #byKey} can be used. Under masks, a key's few holders would show each
   * other.
   */
  public boolean canReduceByKey() {
    return isExact() && !isMasked() && strategy.reducesByKey();
  }

  /** Returns whether one of this process's agents is the root, once there has been an exchange. */
  public boolean isRoot(int agent) {
    return exactNodes.get(agent).isRoot();
  }

  /** Returns collectives on the same nodes, for agents that hold these parts of the interface. */
  public Collectives byKey(List<Keys> held) {
    Collectives keyed = new Collectives(exchanges, strategy, false, new SetUpRecord());
    keyed.exactNodes = exactNodes;
    keyed.keys = held;
    return keyed;
  }

  public boolean isByKey() {
    return !keys.isEmpty();
  }

  public @Nullable Keys keysOf(int agent) {
    return isByKey() ? keys.get(agent) : null;
  }

  private void reduceByKey(Payload[] payloads) {
    List<KeyedPayload> terms = Arrays.stream(payloads).map(KeyedPayload::new).toList();
    double[][] totals =
        terms.stream().map(own -> new double[own.keys().length]).toArray(double[][]::new);
    if (observing) {
      PromiseObserver.combine(
          terms,
          IntStream.range(0, size).filter(k -> keys.get(k).isRoot()).findFirst().orElseThrow(),
          totals);
    } else {
      exchanges.engine.compute(
          k -> {
            exactNodes.get(k).reduceByKey(terms.get(k));
            exchanges.endpoints.get(k).begin(exactNodes.get(k), true, totals[k], NOTHING);
          });
      exchanges.run(strategy);
    }
    IntStream.range(0, size).forEach(k -> terms.get(k).accept(totals[k]));
  }

  /** Returns how many agents there are, on all hosts. */
  public int agents() {
    return agents;
  }

  public boolean isExact() {
    return observing || !exactNodes.isEmpty();
  }

  /** Returns whether agents' terms are hidden, so that a method must put none in a sum alone. */
  public boolean isMasked() {
    return masked != null;
  }

  /** Returns whether a masked total has overflowed. */
  public boolean hasOverflowed() {
    return exchanges.overflowed;
  }

  /** Returns whether the chosen strategy leaves all agents with the same bits. */
  public boolean givesIdenticalResults() {
    return !observing
        && (isExact() || strategy.promises().contains(ConsensusStrategy.Promise.IDENTICAL_RESULTS));
  }

  /** Returns a new series of averages at one agent, on the chosen strategy. */
  public Channel channel(int agent, int dimension) {
    return new Channel(strategy, exchanges.contexts.get(agent).withDimension(dimension));
  }

  /**
   * Returns each agent's sums, then maxima. All that a method sends by an exact strategy is here.
   */
  private double[][] reduce(double[][] terms, int sums) {
    return masked != null
        ? masked.reduce(terms, sums)
        : reduceVerbatim(terms, sums, terms[0].length - sums);
  }

  /**
   * Hands the strategy terms of sums, then of maxima, then of minima, and returns each agent's
   * result. No mask hides the latter two, so this is for trying a strategy and not for a method.
   */
  public double[][] reduceVerbatim(double[][] terms, int sums, int maxima) {
    double[][] totals = new double[size][terms[0].length];
    if (observing) {
      Arrays.fill(totals, PromiseObserver.combine(terms, sums, maxima));
      return totals;
    }
    exchanges.engine.compute(
        k -> {
          exactNodes.get(k).reduce(terms[k], sums, maxima);
          exchanges.endpoints.get(k).begin(exactNodes.get(k), true, totals[k], NOTHING);
        });
    exchanges.run(strategy);
    if (exchanges.observer != null) {
      exchanges.observer.checkReduction(strategy, terms, totals, sums, maxima);
    }
    return totals;
  }

  /** Completes an all-reduce. Inexact sums are within a share of n times their largest terms. */
  void allReduce(Payload[] payloads, double accuracy) {
    if (isByKey()) {
      reduceByKey(payloads);
      return;
    }
    int sums = payloads[0].sums.length;
    double[][] terms = new double[size][sums + payloads[0].maxima.length];
    for (int k = 0; k < size; k++) {
      payloads[k].sums.pack(terms[k], 0);
      payloads[k].maxima.pack(terms[k], sums);
      prepareMaxima(terms[k], sums);
    }
    double[][] totals =
        setUp.isOpen()
            ? setUp.reduce(terms, sums, this::reduce)
            : isExact() ? reduce(terms, sums) : floodAndAverage(terms, sums, accuracy);
    for (int k = 0; k < size; k++) {
      payloads[k].accept(totals[k]);
    }
  }

  /** Ends a session's set-up with these maxima, and returns them, unless none is under way. */
  Optional<double[]> endSetUp(double[][] values) {
    if (!setUp.isOpen()) {
      return Optional.empty();
    }
    Arrays.stream(values).forEach(own -> prepareMaxima(own, 0));
    return Optional.of(setUp.close(values, this::reduce));
  }

  /** Replaces values by their mean, with the same bits everywhere and within the tolerance. */
  void agreeOnMean(double[][] values, double tolerance) {
    List<Channel> channels = new ArrayList<>();
    for (int k = 0; k < size; k++) {
      channels.add(
          new Channel(accurate, exchanges.contexts.get(k).withDimension(values[k].length)));
      Vectors.copy(values[k], channels.get(k).input);
    }
    average(channels, tolerance, new double[size][0]);
    IntStream.range(0, size).forEach(k -> Vectors.copy(channels.get(k).output, values[k]));
    if (!isExact() && !channels.get(0).promises(ConsensusStrategy.Promise.IDENTICAL_RESULTS)) {
      agreeOnMidpoint(values);
    }
  }

  /** Replaces each entry by the middle of its range over all agents. */
  void agreeOnMidpoint(double[][] values) {
    double[][] ranges = ranges(values, k -> NOTHING);
    for (int k = 0; k < size; k++) {
      double[] range = ranges[k];
      Arrays.setAll(values[k], j -> range[j] / 2 - range[range.length / 2 + j] / 2);
    }
  }

  /** Averages on the channels, with maxima riding on the same messages. */
  public void average(List<Channel> channels, double asked, double[][] maxima) {
    double tolerance = Math.max(asked, Double.MIN_NORMAL);
    int length = channels.get(0).input.length;
    exchanges.engine.compute(
        k -> {
          channels.get(k).begin(tolerance);
          prepareMaxima(maxima[k], 0);
        });
    if (isExact()) {
      double[][] terms = new double[size][];
      Arrays.setAll(terms, k -> Vectors.joined(channels.get(k).input, maxima[k]));
      double[][] totals = reduce(terms, length);
      for (int k = 0; k < size; k++) {
        double[] total = totals[k];
        Arrays.setAll(channels.get(k).output, j -> total[j] / agents);
        System.arraycopy(total, length, maxima[k], 0, maxima[k].length);
      }
      return;
    }
    for (int k = 0; k < size; k++) {
      exchanges
          .endpoints
          .get(k)
          .begin(channels.get(k).node, false, channels.get(k).output, maxima[k]);
    }
    exchanges.run(channels.get(0).strategy);
    if (exchanges.observer != null) {
      exchanges.observer.checkAverage(channels, tolerance);
    }
  }

  /**
   * Averages to within the tolerance, whatever the strategy. One that promises no accuracy is run
   * again and again, until the flooded range of its results, which holds the average, is small.
   */
  void averageWithin(List<Channel> channels, double tolerance, double[][] maxima) {
    long began = exchanges.traffic().rounds();
    average(channels, tolerance, maxima);
    while (!isExact()
        && !channels.get(0).promises(ConsensusStrategy.Promise.ACCURACY)
        && !isWithin(channels, tolerance)) {
      if (exchanges.traffic().rounds() - began >= exchanges.budget()) {
        throw exchanges.overBudget();
      }
      average(channels, tolerance, new double[size][0]);
    }
  }

  private boolean isWithin(List<Channel> channels, double tolerance) {
    double[][] outputs = channels.stream().map(channel -> channel.output).toArray(double[][]::new);
    double[] range = ranges(outputs, k -> new double[] {channels.get(k).magnitude})[0];
    int length = outputs[0].length;
    double[] widths =
        IntStream.range(0, length).mapToDouble(j -> range[j] + range[length + j]).toArray();
    return Vectors.norm(widths) <= Math.max(tolerance, 1e-13 * range[2 * length]);
  }

  /** Returns the greatest of each entry, then minus the least, then the maxima of some more. */
  private double[][] ranges(double[][] values, IntFunction<double[]> more) {
    double[][] ranges = new double[size][];
    Arrays.setAll(
        ranges,
        k ->
            Vectors.joined(
                values[k], Arrays.stream(values[k]).map(value -> -value).toArray(), more.apply(k)));
    flood(ranges);
    return ranges;
  }

  /** Each sum is scaled by its largest term, which rides on the flood of the maxima. */
  private double[][] floodAndAverage(double[][] terms, int sums, double accuracy) {
    double[][] totals = new double[size][];
    Arrays.setAll(
        totals,
        k ->
            IntStream.range(0, terms[k].length)
                .mapToDouble(j -> j < sums ? Math.abs(terms[k][j]) : terms[k][j])
                .toArray());
    flood(totals);
    if (sums > 0) {
      double[] largest = totals[0].clone();
      double[][] shares = new double[size][];
      Arrays.setAll(
          shares,
          k ->
              IntStream.range(0, sums)
                  .mapToDouble(j -> largest[j] > 0 ? terms[k][j] / largest[j] : 0)
                  .toArray());
      agreeOnMean(shares, accuracy);
      for (int k = 0; k < size; k++) {
        for (int j = 0; j < sums; j++) {
          totals[k][j] = shares[k][j] * largest[j] * agents;
        }
      }
    }
    return totals;
  }

  private void flood(double[][] values) {
    if (isExact()) {
      Arrays.stream(values).forEach(own -> prepareMaxima(own, 0));
      double[][] totals = reduce(values, 0);
      IntStream.range(0, size).forEach(k -> Vectors.copy(totals[k], values[k]));
      return;
    }
    for (int k = 0; k < size; k++) {
      prepareMaxima(values[k], 0);
      exchanges.endpoints.get(k).begin(null, false, NOTHING, values[k]);
    }
    exchanges.run(strategy);
  }

  /** NaN must win a maximum, and the two zeros must not leave agents with different bits. */
  static void prepareMaxima(double[] values, int from) {
    for (int j = from; j < values.length; j++) {
      values[j] = Double.isNaN(values[j]) ? Double.POSITIVE_INFINITY : values[j] + 0.0;
    }
  }
}
