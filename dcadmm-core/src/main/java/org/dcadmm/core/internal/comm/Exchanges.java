package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.Message;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.graph.FaultModel;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.state.StateCodec;
import org.jspecify.annotations.Nullable;

/**
 * Runs exchanges among a process's agents, one after another, each to its end.
 *
 * <p>On lossy links agents finish an exchange in different rounds, and each begins the next in its
 * own. So the rounds in which two exchanges overlap are run twice, once for each, with the same
 * faults: no agent waits for the others, though the call does.
 */
public final class Exchanges implements AutoCloseable {
  /** Reading the clock costs as much as a small round, so it is read once in this many. */
  private static final int ROUNDS_BETWEEN_CHECKS = 16;

  final Engine engine;
  final Settings settings;
  final FaultModel faults;
  final List<Neighbourhood> contexts;
  final List<Endpoint> endpoints;
  final @Nullable PromiseObserver observer;
  boolean overflowed;
  private final Runnable checkHalt;
  private long lastRounds;

  /**
   * Connects this process's agents.
   *
   * @param settings with the diameter, the strategy and the round limit filled in
   * @param checkHalt throws {@link Halt} if the run should end
   */
  public Exchanges(Placement placement, Settings settings, Runnable checkHalt) {
    this.settings = settings;
    this.checkHalt = checkHalt;
    faults = Contacts.model(settings.faults());
    contexts =
        Arrays.stream(placement.own())
            .mapToObj(i -> Neighbourhood.of(i, placement.network(), faults, settings))
            .toList();
    endpoints = contexts.stream().map(Endpoint::new).toList();
    observer = placement.isWhole() ? new PromiseObserver(placement.names()) : null;
    engine = new Engine(placement, settings);
  }

  /** Runs the exchange that every endpoint has begun. */
  void run(ConsensusStrategy strategy) {
    boolean synchronous = contexts.get(0).synchronous();
    long previousEnd = engine.counters.rounds;
    long first = endpoints.stream().mapToLong(endpoint -> endpoint.clock).min().orElseThrow();
    endpoints.forEach(endpoint -> endpoint.startAt(first));
    engine.beginExchange();
    for (long round = first; !isDone(); round++) {
      if (round - first >= budget()) {
        throw overBudget();
      } else if (round % ROUNDS_BETWEEN_CHECKS == 0) {
        checkHalt.run();
      }
      for (int k = 0; !synchronous && round >= previousEnd && k < endpoints.size(); k++) {
        if (endpoints.get(k).isActive()) {
          engine.counters.add(k, endpoints.get(k).repeat, true);
        }
      }
      engine.round(round, endpoints);
      if (synchronous && observer != null) {
        observer.requireInStep(strategy, endpoints);
      }
    }
    endpoints.forEach(Endpoint::end);
    lastRounds = engine.counters.rounds - first;
  }

  long budget() {
    return settings.maxRoundsPerAverage().orElseThrow();
  }

  Halt overBudget() {
    return new Halt(
        Status.NO_CONSENSUS,
        "An average did not end within "
            + budget()
            + " rounds. Use a better connected network, or allow more rounds.");
  }

  /** Returns the rounds that the last exchange took. */
  public long lastRounds() {
    return lastRounds;
  }

  /** Returns how many results an observer has compared with the truth. */
  public long checked() {
    return observer == null ? 0 : observer.checked();
  }

  public Traffic traffic() {
    return engine.traffic();
  }

  /** Returns the numbers that one of this process's agents has sent on each of its links. */
  public long[] numbersByLink(int agent) {
    return engine.counters.byLink(agent);
  }

  /** Goes on counting from a checkpoint. */
  public void resume(Traffic earlier) {
    engine.counters.rounds = earlier.rounds();
    engine.counters.messages = earlier.messages();
    engine.counters.numbers = earlier.numbers();
    engine.counters.bits = earlier.bits();
    for (int k = 0; k < endpoints.size(); k++) {
      endpoints.get(k).clock = earlier.rounds();
      engine.counters.restore(k, new long[0]);
    }
  }

  /** Goes on counting one agent's links from a checkpoint. */
  public void resume(int agent, double[] numbersByLink) {
    engine.counters.restore(
        agent, Arrays.stream(numbersByLink).mapToLong(sent -> (long) sent).toArray());
  }

  /** Saves or restores an agent's own round, and the size of the packet that it is repeating. */
  public void transfer(int agent, StateCodec codec) {
    Endpoint endpoint = endpoints.get(agent);
    endpoint.clock = (long) codec.number((double) endpoint.clock);
    transferSize(endpoint.repeat.body, codec);
    transferSize(endpoint.repeat.flood, codec);
    int[] some = endpoint.repeat.body.recipients();
    if (codec.flag(some != null)) {
      double[] positions =
          some == null ? new double[0] : Arrays.stream(some).asDoubleStream().toArray();
      endpoint.repeat.body.sendTo(
          Arrays.stream(codec.resized(positions)).mapToInt(k -> (int) k).toArray());
    } else {
      endpoint.repeat.body.sendToAll();
    }
  }

  @Override
  public void close() {
    engine.close();
  }

  /** A negative length marks a message with packed numbers, whose count and bits then follow. */
  private static void transferSize(Message message, StateCodec codec) {
    int length = codec.count(message.packed() > 0 ? ~message.length() : message.length());
    int packed = length < 0 ? codec.count(message.packed()) : 0;
    long bits = length < 0 ? (long) codec.number((double) message.bits()) : 0;
    if (codec.isReading()) {
      message.clear();
      message.reserve(length < 0 ? ~length : length);
      for (int left = packed; left > 0; left--) {
        message.pack(0, (int) ((bits - message.bits()) / left));
      }
    }
  }

  private boolean isDone() {
    for (Endpoint endpoint : endpoints) {
      if (!endpoint.done) {
        return false;
      }
    }
    return true;
  }
}
