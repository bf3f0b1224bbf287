package org.dcadmm.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.internal.agent.Plan;
import org.dcadmm.core.internal.check.NetworkCheck;
import org.dcadmm.core.internal.engine.Engine;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.exchange.Channel;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.exchange.PromiseObserver;
import org.dcadmm.core.internal.exchange.Seat;
import org.dcadmm.core.internal.model.Vectors;

/**
 * Averages vectors over a network, with no optimisation around it: for trying a consensus strategy
 * on the solver's own engine and simulated links. The nodes keep their state from call to call.
 *
 * <p>Of the settings it uses the strategy, the faults, the diameter, the round limit and the seed.
 * Faults name the agents 1, 2 and so on. Not safe for use by several threads.
 */
public final class Averaging {
  private final List<Conversation> agents = new ArrayList<>();
  private final List<Channel> channels = new ArrayList<>();
  private final Engine engine;
  private final PromiseObserver observer;

  private Averaging(Network network, int dimension, Settings given) {
    List<String> names =
        IntStream.rangeClosed(1, network.size()).mapToObj(Integer::toString).toList();
    Plan plan =
        Plan.of(given.withThreads(1), names.size(), NetworkCheck.diameter(network, names, given));
    for (Seat seat : Seat.all(network, names, plan.settings())) {
      agents.add(new Conversation(seat, plan.strategy()));
      channels.add(new Channel(plan.strategy(), seat, names.size(), dimension));
    }
    engine = new Engine(agents, names, network, plan.settings());
    observer = new PromiseObserver(agents.stream().map(Conversation::exchange).toList(), names);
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
    requireUsable(values, tolerance);
    for (int i = 0; i < values.length; i++) {
      Conversation agent = agents.get(i);
      Channel channel = channels.get(i);
      Vectors.copy(values[i], channel.input);
      agent.continueWith(() -> agent.average(channel, tolerance, new double[0], () -> {}));
    }
    try {
      for (engine.compute(); !engine.finished(); engine.compute()) {
        engine.communicate();
        observer.afterRound();
      }
    } catch (Halt halt) {
      throw new SolveException(halt.reason(), halt);
    }
    return channels.stream().map(channel -> channel.output.clone()).toArray(double[][]::new);
  }

  /** Returns the rounds so far. */
  public long rounds() {
    return engine.traffic().rounds();
  }

  /** Returns the numbers sent so far. */
  public long numbersSent() {
    return engine.traffic().numbers();
  }

  private void requireUsable(double[][] values, double tolerance) {
    int dimension = channels.get(0).input.length;
    boolean fits =
        values.length == agents.size()
            && Arrays.stream(values).allMatch(v -> v.length == dimension && Vectors.isFinite(v));
    if (!fits || !(tolerance > 0)) {
      throw new InvalidInputException(
          "An average needs "
              + agents.size()
              + " vectors of "
              + dimension
              + " finite numbers, one for each agent, and a positive tolerance.");
    }
  }
}
