package org.dcadmm.core.internal.engine;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import org.dcadmm.core.Network;
import org.dcadmm.core.Settings;

/** Runs agents in one process, in synchronous rounds, and counts what they send. */
public final class Engine implements AutoCloseable {
  /** Waking a thread takes tens of microseconds, so less work than this stays on the caller. */
  private static final long WORTH_A_HAND_OFF_NANOS = 250_000;

  private static final long WORTH_A_HAND_OFF_NUMBERS = 400_000;

  private final Participant[] agents;
  private final List<String> names;
  private final Packet[] packets;
  private final int[] outDegrees;
  private final Links links;
  private final Workers workers;
  private final IntConsumer work;
  private final IntConsumer send;
  private final IntConsumer receive;
  private long lastWorkNanos;
  private long lastRoundNumbers;
  private long rounds;
  private long messages;
  private long numbers;

  public Engine(
      List<? extends Participant> agents, List<String> names, Network network, Settings settings) {
    this.agents = agents.toArray(new Participant[0]);
    this.names = names;
    packets = new Packet[agents.size()];
    outDegrees = new int[agents.size()];
    Arrays.setAll(packets, i -> new Packet());
    Arrays.setAll(outDegrees, i -> network.outNeighbours(i).length);
    FaultModel faults = FaultModel.parse(settings.faults().toString());
    links =
        faults.isPerfect()
            ? new PerfectLinks(network, packets)
            : new FaultyLinks(network, names, packets, faults, settings.seed());
    workers = new Workers(settings.threads());
    work = this::workAt;
    send = this::sendAt;
    receive = this::receiveAt;
  }

  /** Lets every agent do its local computation, and returns whether there was any. */
  public boolean compute() {
    int first = 0;
    while (first < agents.length && !agents[first].hasWork()) {
      first++;
    }
    if (first == agents.length) {
      return false;
    }
    long began = System.nanoTime();
    workers.run(agents.length, lastWorkNanos > WORTH_A_HAND_OFF_NANOS, work);
    // The memory of a heavy step fades slowly, since light ones come in between.
    lastWorkNanos = Math.max(System.nanoTime() - began, lastWorkNanos / 2);
    return true;
  }

  /** Says that the first computations are heavy, before any has been timed. */
  public void expectHeavyWork() {
    lastWorkNanos = 64 * WORTH_A_HAND_OFF_NANOS;
  }

  /** Runs one round: every agent sends, and then every agent receives. */
  public void communicate() {
    workers.run(agents.length, lastRoundNumbers > 4 * WORTH_A_HAND_OFF_NUMBERS, send);
    count();
    links.carry(rounds++);
    workers.run(agents.length, lastRoundNumbers > WORTH_A_HAND_OFF_NUMBERS, receive);
  }

  /** Returns whether every agent has its result. */
  public boolean finished() {
    for (Participant agent : agents) {
      if (!agent.finished()) {
        return false;
      }
    }
    return true;
  }

  public Traffic traffic() {
    return new Traffic(rounds, messages, numbers);
  }

  /** Goes on counting from a checkpoint. */
  public void resume(Traffic earlier) {
    rounds = earlier.rounds();
    messages = earlier.messages();
    numbers = earlier.numbers();
  }

  @Override
  public void close() {
    workers.close();
  }

  private void count() {
    lastRoundNumbers = 0;
    for (int i = 0; i < packets.length; i++) {
      int length = packets[i].length();
      lastRoundNumbers += (long) outDegrees[i] * length;
      messages += length > 0 ? outDegrees[i] : 0;
    }
    numbers += lastRoundNumbers;
  }

  private void workAt(int i) {
    try {
      if (agents[i].hasWork()) {
        agents[i].work();
      }
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      throw Blame.on(names.get(i), e);
    }
  }

  private void sendAt(int i) {
    try {
      agents[i].send(packets[i]);
    } catch (RuntimeException | LinkageError | AssertionError e) {
      throw Blame.on(names.get(i), e);
    }
  }

  private void receiveAt(int i) {
    try {
      agents[i].receive(links.mail(i));
    } catch (RuntimeException | LinkageError | AssertionError e) {
      throw Blame.on(names.get(i), e);
    }
  }
}
