package org.dcadmm.core.internal.comm;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.core.Settings;
import org.jspecify.annotations.Nullable;

/** Runs a process's agents in synchronous rounds, and counts what they send. */
public final class Engine implements AutoCloseable {
  /** Waking a thread takes tens of microseconds, so less work than this stays on the caller. */
  private static final long WORTH_A_HAND_OFF_NANOS = 250_000;

  private static final long WORTH_A_HAND_OFF_NUMBERS = 400_000;

  final Placement placement;
  final Counters counters;
  private final int[] own;
  private final Packet[] packets;
  private final Arrivals[] arrivals;
  private final int[][] receivers;

  /** For each link, its sender's position among its receiver's in-neighbours. */
  private final int[][] positions;

  private final @Nullable FaultyLinks faults;
  private final Workers workers;
  private boolean lastWasBroadcast;
  private long lastRoundNumbers;

  /** The first computations read all the data, so they are taken to be heavy. */
  private long lastWorkNanos = 64 * WORTH_A_HAND_OFF_NANOS;

  /** An agent as the engine sees it. */
  public interface Node {
    /** Writes this round's packet, which begins empty and addressed to all. */
    void send(Packet packet);

    void receive(Arrivals arrivals);
  }

  public Engine(Placement placement, Settings settings) {
    this.placement = placement;
    own = placement.own();
    int n = placement.names().size();
    packets = Stream.generate(Packet::new).limit(n).toArray(Packet[]::new);
    Arrays.stream(packets).forEach(Packet::clear);
    arrivals = Stream.generate(Arrivals::new).limit(n).toArray(Arrivals[]::new);
    receivers =
        IntStream.range(0, n).mapToObj(placement.network()::outNeighbours).toArray(int[][]::new);
    int[] senders = new int[n];
    positions = new int[n][];
    Arrays.setAll(positions, i -> Arrays.stream(receivers[i]).map(to -> senders[to]++).toArray());
    counters = new Counters(Arrays.stream(own).map(i -> receivers[i].length).toArray());
    faults =
        settings.faults().isPerfect()
            ? null
            : new FaultyLinks(placement, receivers, positions, settings);
    workers = new Workers(settings.threads());
  }

  /** Runs a computation at each of this process's agents, counted from 0. */
  public void compute(IntConsumer step) {
    long began = System.nanoTime();
    run(lastWorkNanos > WORTH_A_HAND_OFF_NANOS, step);
    // The memory of a heavy step fades slowly, since light ones come in between.
    lastWorkNanos = Math.max(System.nanoTime() - began, lastWorkNanos - lastWorkNanos / 8);
  }

  /** Runs the round with the given number: every agent sends, and then every agent receives. */
  public void round(long round, List<? extends Node> nodes) {
    run(
        lastRoundNumbers > 4 * WORTH_A_HAND_OFF_NUMBERS,
        k -> {
          Packet packet = packets[own[k]];
          packet.clear();
          packet.body.sendToAll();
          nodes.get(k).send(packet);
          packet.seal();
        });
    long before = counters.numbers;
    for (int k = 0; k < own.length; k++) {
      counters.add(k, packets[own[k]], faults != null);
    }
    lastRoundNumbers = counters.numbers - before;
    if (placement.remote() != null) {
      placement.remote().exchange(round, packets);
    }
    counters.rounds = Math.max(counters.rounds, round + 1);
    Arrivals[] due = faults == null ? deliver() : faults.deliver(round, packets);
    run(lastRoundNumbers > WORTH_A_HAND_OFF_NUMBERS, k -> nodes.get(k).receive(due[own[k]]));
  }

  /** Drops the messages in flight, whose tags would show them to be of an earlier exchange. */
  void beginExchange() {
    if (faults != null) {
      faults.clear();
    }
  }

  /** Returns the rounds, and what this process's agents have sent. */
  public Traffic traffic() {
    return counters.traffic();
  }

  @Override
  public void close() {
    workers.close();
  }

  /** Inboxes are views of the senders' packets, so they stay as they are while all broadcast. */
  private Arrivals[] deliver() {
    boolean broadcast = true;
    for (Packet packet : packets) {
      broadcast &= packet.body.recipients() == null;
    }
    if (!broadcast || !lastWasBroadcast) {
      for (Arrivals inbox : arrivals) {
        inbox.clear();
      }
      for (int i = 0; i < packets.length; i++) {
        int[] some = packets[i].flood.length() > 0 ? null : packets[i].body.recipients();
        for (int r = 0; r < (some == null ? receivers[i].length : some.length); r++) {
          int k = some == null ? r : some[r];
          arrivals[receivers[i][k]].add(
              positions[i][k], packets[i], some != null || packets[i].hasBodyFor(k));
        }
      }
    }
    lastWasBroadcast = broadcast;
    return arrivals;
  }

  private void run(boolean parallel, IntConsumer step) {
    workers.run(
        own.length,
        parallel,
        k -> {
          try {
            step.accept(k);
          } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
            throw AgentFailure.of(placement.names().get(own[k]), e);
          }
        });
  }
}
