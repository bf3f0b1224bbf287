package org.dcadmm.cluster.internal.run;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.stream.Stream;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.wire.Subject;
import org.dcadmm.core.internal.engine.Blame;
import org.dcadmm.core.internal.engine.Mail;
import org.dcadmm.core.internal.engine.Packet;
import org.dcadmm.core.internal.engine.Participant;
import org.dcadmm.core.internal.engine.Traffic;
import org.dcadmm.core.internal.engine.Workers;

/** Runs this host's agents in synchronous rounds, and counts what they send as the engine does. */
final class HostEngine implements AutoCloseable {
  /** Waking a thread takes tens of microseconds, so less work than this stays on the caller. */
  private static final long WORTH_A_HAND_OFF_NANOS = 250_000;

  private static final long WORTH_A_HAND_OFF_NUMBERS = 400_000;

  /** The packets that go to another host, or come from it, in each round. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Route(int host, Packet[] packets) {}

  private final Mesh mesh;
  private final List<? extends Participant> agents;
  private final List<String> names;
  private final Packet[] sent;
  private final Mail[] mail;
  private final int[] outDegrees;
  private final List<Route> outbound = new ArrayList<>();
  private final List<Route> inbound = new ArrayList<>();
  private final Workers workers;
  private final IntConsumer work = blamed(this::workAt);
  private final IntConsumer send = blamed(this::sendAt);
  private final IntConsumer receive = blamed(this::receiveAt);

  /** The iteration after which hosts are next to save. It spreads with the batches. */
  int saveAfter;

  private long lastWorkNanos;
  private long lastRoundNumbers;
  private long rounds;
  private long messages;
  private long numbers;

  HostEngine(Mesh mesh, Layout layout, int self, List<? extends Participant> agents, int threads) {
    this.mesh = mesh;
    this.agents = agents;
    Packet[] packets =
        Stream.generate(Packet::new).limit(layout.names.size()).toArray(Packet[]::new);
    int[] own = layout.agentsAt(self);
    names = Arrays.stream(own).mapToObj(layout.names::get).toList();
    sent = select(packets, own);
    outDegrees =
        Arrays.stream(own).map(agent -> layout.network.outNeighbours(agent).length).toArray();
    mail =
        Arrays.stream(own)
            .mapToObj(agent -> mail(select(packets, layout.network.inNeighbours(agent))))
            .toArray(Mail[]::new);
    for (int host : mesh.others()) {
      outbound.add(new Route(host, select(packets, layout.senders(self, host))));
      inbound.add(new Route(host, select(packets, layout.senders(host, self))));
    }
    outbound.removeIf(route -> route.packets.length == 0);
    inbound.removeIf(route -> route.packets.length == 0);
    workers = new Workers(threads);
  }

  /** Lets every agent do its local computation, and returns whether there was any. */
  boolean compute() {
    int first = 0;
    while (first < agents.size() && !agents.get(first).hasWork()) {
      first++;
    }
    if (first == agents.size()) {
      return false;
    }
    long began = System.nanoTime();
    workers.run(agents.size(), lastWorkNanos > WORTH_A_HAND_OFF_NANOS, work);
    lastWorkNanos = Math.max(System.nanoTime() - began, lastWorkNanos / 2);
    return true;
  }

  /**
   * Runs one round, or returns the report of a host that has left its rounds in place of a batch.
   */
  Optional<Report> communicate() {
    workers.run(agents.size(), lastRoundNumbers > 4 * WORTH_A_HAND_OFF_NUMBERS, send);
    count();
    for (Route route : outbound) {
      mesh.send(route.host, Batch.encode(rounds, saveAfter, route.packets));
    }
    for (Route route : inbound) {
      Optional<Report> report = mesh.receive(route.host, letter -> read(letter, route));
      if (report.isPresent()) {
        return report;
      }
    }
    rounds++;
    workers.run(agents.size(), lastRoundNumbers > WORTH_A_HAND_OFF_NUMBERS, receive);
    return Optional.empty();
  }

  /** Returns the rounds, and what this host's own agents have sent in them. */
  Traffic traffic() {
    return new Traffic(rounds, messages, numbers);
  }

  void resume(Traffic earlier) {
    rounds = earlier.rounds();
    messages = earlier.messages();
    numbers = earlier.numbers();
  }

  @Override
  public void close() {
    workers.close();
  }

  private Optional<Report> read(byte[] letter, Route route) {
    if (Subject.of(letter) == Subject.REPORT) {
      return Optional.of(Report.decode(route.host, letter));
    }
    saveAfter = Math.max(saveAfter, Batch.decode(letter, rounds, route.packets));
    return Optional.empty();
  }

  private void count() {
    lastRoundNumbers = 0;
    for (int i = 0; i < sent.length; i++) {
      lastRoundNumbers += (long) outDegrees[i] * sent[i].length();
      messages += sent[i].length() > 0 ? outDegrees[i] : 0;
    }
    numbers += lastRoundNumbers;
  }

  private void workAt(int i) {
    if (agents.get(i).hasWork()) {
      agents.get(i).work();
    }
  }

  private void sendAt(int i) {
    agents.get(i).send(sent[i]);
  }

  private void receiveAt(int i) {
    agents.get(i).receive(mail[i]);
  }

  private IntConsumer blamed(IntConsumer step) {
    return i -> {
      try {
        step.accept(i);
      } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
        throw Blame.on(names.get(i), e);
      }
    };
  }

  private static Packet[] select(Packet[] packets, int[] agents) {
    return Arrays.stream(agents).mapToObj(agent -> packets[agent]).toArray(Packet[]::new);
  }

  private static Mail mail(Packet[] senders) {
    Mail mail = new Mail();
    for (int k = 0; k < senders.length; k++) {
      mail.add(k, senders[k]);
    }
    return mail;
  }
}
