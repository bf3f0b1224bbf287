package org.dcadmm.core;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.internal.comm.Channel;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.comm.Contacts;
import org.dcadmm.core.internal.comm.Exchanges;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.runtime.Plan;
import org.dcadmm.core.internal.theory.NetworkCheck;

/**
 * Averages vectors over a network, with no optimisation around it: for trying a consensus strategy
 * on the solver's own engine and simulated links. The nodes keep their state from call to call.
 *
 * <p>Of the settings it uses the strategy, the faults, the diameter, the round limit and the seed.
 * Faults name the agents 1, 2 and so on. Not safe for use by several threads.
 */
public final class Averaging {
  private final Exchanges exchanges;
  private final Collectives collectives;
  private final List<Channel> channels;

  private Averaging(Network links, int dimension, Settings given) {
    List<String> names =
        IntStream.rangeClosed(1, links.size()).mapToObj(Integer::toString).toList();
    Network network = Contacts.inUse(links, names, given.faults());
    Plan plan =
        Plan.of(given.withThreads(1), names.size(), NetworkCheck.diameter(network, names, given));
    exchanges = new Exchanges(Placement.whole(network, names), plan.settings(), () -> {});
    collectives = Collectives.on(exchanges);
    channels =
        IntStream.range(0, names.size()).mapToObj(i -> collectives.channel(i, dimension)).toList();
  }

  /** Prepares to average vectors of the given length. */
  public static Averaging over(Network network, int dimension, Settings settings) {
    return new Averaging(network, dimension, settings);
  }

  /**
   * Averages one vector from each agent, starting afresh, and returns each agent's result.
   *
   * @throws SolveException if the average does not end, or the strategy breaks a promise
   */
  public double[][] start(double[][] values, double tolerance) {
    channels.forEach(Channel::forget);
    return update(values, tolerance);
  }

  /** Does as {@link #start}, but lets the nodes carry over from the previous average. */
  public double[][] update(double[][] values, double tolerance) {
    try {
      return average(values, tolerance);
    } catch (Halt halt) {
      throw new SolveException(halt.reason(), halt);
    }
  }

  /**
   * Does as {@link #update}, but is empty if the average does not end. No other may then follow.
   */
  public Optional<double[][]> tryUpdate(double[][] values, double tolerance) {
    try {
      return Optional.of(average(values, tolerance));
    } catch (Halt halt) {
      return Optional.empty();
    }
  }

  private double[][] average(double[][] values, double tolerance) {
    requireUsable(values, tolerance);
    IntStream.range(0, values.length).forEach(i -> Vectors.copy(values[i], channels.get(i).input));
    collectives.average(channels, tolerance, new double[values.length][0]);
    return channels.stream().map(channel -> channel.output.clone()).toArray(double[][]::new);
  }

  /**
   * Returns each agent's result of an all-reduce by a strategy that promises to be exact.
   *
   * @param values for each agent, the terms of the sums, then of the maxima, then of the minima
   */
  public double[][] reduce(double[][] values, int sums, int maxima) {
    boolean fits =
        values.length == channels.size()
            && sums >= 0
            && maxima >= 0
            && Arrays.stream(values)
                .allMatch(own -> own.length == values[0].length && own.length >= sums + maxima);
    if (!fits || !collectives.isExact()) {
      throw new InvalidInputException(
          "An all-reduce needs an exact strategy and "
              + channels.size()
              + " vectors of one length, with room for the sums and the maxima.");
    }
    try {
      return collectives.reduceVerbatim(values, sums, maxima);
    } catch (Halt halt) {
      throw new SolveException(halt.reason(), halt);
    }
  }

  /** Returns the rounds so far. */
  public long rounds() {
    return exchanges.traffic().rounds();
  }

  /** Returns the numbers sent so far. */
  public long numbersSent() {
    return exchanges.traffic().numbers();
  }

  /** Returns the bits sent so far. */
  public long bitsSent() {
    return exchanges.traffic().bits();
  }

  private void requireUsable(double[][] values, double tolerance) {
    int dimension = channels.get(0).input.length;
    boolean fits =
        values.length == channels.size()
            && Arrays.stream(values).allMatch(v -> v.length == dimension && Vectors.isFinite(v));
    if (!fits || !(tolerance > 0)) {
      throw new InvalidInputException(
          "An average needs "
              + channels.size()
              + " vectors of "
              + dimension
              + " finite numbers, one for each agent, and a positive tolerance.");
    }
  }
}
