package org.dcadmm.cluster.internal.mesh;

import java.math.BigDecimal;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.dcadmm.cluster.internal.wire.Subject;
import org.dcadmm.core.SolveException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This host's lines to all the others.
 *
 * <p>A session is one set of incarnations. When any host restarts, every other sees a new
 * incarnation, its wait ends with {@link Disruption.Kind#RESTART}, and all {@link #meet} again. One
 * thread solves and waits here; frames and ticks come on others, so a long computation is not taken
 * for silence.
 */
public final class Mesh implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);
  private static final long TICK_MILLIS = 200;
  private static final long SECOND = 1_000_000_000;

  /** How long a host that is leaving waits for one that does not answer. */
  private static final long GRACE_NANOS = 3 * SECOND;

  /** The silence after which the user is told whom the run is waiting for. */
  private static final long NOTICE_NANOS = 15 * SECOND;

  private final String name;
  private final long id;
  private final int self;
  private final long incarnation = new SecureRandom().nextLong() | 1;
  private final Map<Long, Peer> byId = new LinkedHashMap<>();
  private final Map<Integer, Peer> peers = new TreeMap<>();
  private final Terms terms;
  private final Duration timeout;
  private final BooleanSupplier cancelled;
  private final Warnings warnings = new Warnings();
  private final ScheduledExecutorService ticker =
      Executors.newSingleThreadScheduledExecutor(Mesh::daemon);

  private @Nullable Transport transport;
  private volatile @Nullable Disruption disruption;
  private volatile boolean interrupted;
  private boolean met;
  private long session;
  private long lastTick;
  private @Nullable Peer awaited;

  public Mesh(
      List<String> hosts, String name, Terms terms, Duration timeout, BooleanSupplier cancelled) {
    this.name = name;
    this.terms = terms;
    this.timeout = timeout;
    this.cancelled = cancelled;
    id = Digest.of(name);
    self = hosts.indexOf(name);
    for (int h = 0; h < hosts.size(); h++) {
      if (h != self) {
        Peer peer = new Peer(h, hosts.get(h));
        peers.put(h, peer);
        byId.put(Digest.of(peer.name), peer);
      }
    }
  }

  /** Starts to listen, and to call the other hosts. */
  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the mesh is closed.
  public void open(Transport.Opener opener) {
    Transport opened = opener.open(this::deliver);
    synchronized (this) {
      transport = opened;
      lastTick = System.nanoTime();
    }
    ticker.scheduleWithFixedDelay(this::tick, 0, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** Returns the places of the other hosts. */
  public List<Integer> others() {
    return List.copyOf(peers.keySet());
  }

  /** Waits until every host is there on the same terms, opens a session and returns its number. */
  public synchronized long meet() {
    met = false;
    if (disruption != null && disruption.kind() == Disruption.Kind.RESTART) {
      disruption = null;
    }
    while (!peers.values().stream().allMatch(Peer::hasSpoken)) {
      await();
    }
    Optional<Disruption> refusal = refusal();
    if (refusal.isPresent()) {
      throw refusal.get();
    }
    Encoder incarnations = new Encoder(64);
    for (int h = 0; h <= peers.size(); h++) {
      incarnations.int64(h == self ? incarnation : line(h).theirs);
    }
    session = Digest.of(incarnations);
    met = true;
    sendToAll(Subject.OPEN.letter().int64(session).toBytes());
    Objects.requireNonNull(transport).allPresent();
    return session;
  }

  public synchronized void send(int host, byte[] letter) {
    check(); // After a restart the line leads to an incarnation that is not in this session.
    if (letter.length > Line.LARGEST_LETTER) {
      throw new SolveException(
          "One round's messages to host '"
              + peer(host).name
              + "' take "
              + letter.length
              + " bytes, above the limit of "
              + Line.LARGEST_LETTER
              + ". Put fewer agents on each host.");
    }
    line(host).send(letter, System.nanoTime());
  }

  public synchronized void sendToAll(byte[] letter) {
    peers.keySet().forEach(host -> send(host, letter));
  }

  /** Waits for a host's next letter of this session, and returns what the reader makes of it. */
  public <T> T receive(int host, Function<byte[], T> reader) {
    byte[] letter = take(peer(host));
    try {
      return reader.apply(letter);
    } catch (Malformed e) {
      throw new SolveException(
          "Host '"
              + peer(host).name
              + "' broke the protocol: "
              + e.getMessage()
              + ". Run the same release of dcadmm and of its plug-ins on every host.",
          e);
    }
  }

  /** Throws if the session cannot go on. Any thread may call it, and it is cheap. */
  public void check() {
    Disruption known = disruption;
    if (known != null) {
      throw known;
    }
  }

  public boolean isDisrupted() {
    return disruption != null;
  }

  /**
   * Returns whether this host has been told to stop. An interrupt of the solving thread counts, and
   * is put off until the mesh closes, since it would also fail the writing of a checkpoint.
   */
  public boolean isCancelled() {
    if (Thread.interrupted()) {
      interrupted = true;
    }
    return interrupted || cancelled.getAsBoolean();
  }

  /** Tells the other hosts that this one gives up, unless one of them gave up first. */
  public synchronized void abort(Disruption.Kind kind, String reason) {
    byte[] letter = Subject.ABORT.letter().constant(kind).text(reason).toBytes();
    for (Peer peer : peers.values()) {
      if (peer.line != null && peers.values().stream().noneMatch(other -> other.aborted)) {
        peer.line.send(letter, System.nanoTime());
      }
    }
  }

  /** Gives the last letters a moment to arrive, and stops. */
  @Override
  public void close() {
    Transport opened;
    synchronized (this) {
      long began = System.nanoTime();
      while (System.nanoTime() - began < linger()
          && !peers.values().stream().allMatch(Mesh::isSettled)) {
        pause(10);
      }
      opened = transport;
      transport = null;
    }
    ticker.shutdownNow();
    if (opened != null) {
      opened.close();
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }

  /**
   * Less if some host will never acknowledge, since it is leaving too or cannot read our frames.
   */
  private long linger() {
    boolean mute =
        peers.values().stream().anyMatch(peer -> peer.aborted || peer.version != Frame.VERSION);
    return mute ? GRACE_NANOS / 4 : GRACE_NANOS;
  }

  private static boolean isSettled(Peer peer) {
    return peer.version == Frame.VERSION
        && (peer.line == null || peer.line.isSettled() || peer.silentNanos > GRACE_NANOS);
  }

  private synchronized byte[] take(Peer peer) {
    awaited = peer;
    while (peer.letters.isEmpty() || !peer.session.equals(OptionalLong.of(session))) {
      await();
    }
    awaited = null;
    return peer.letters.remove();
  }

  private void await() {
    check();
    if (isCancelled() && peers.values().stream().anyMatch(peer -> peer.silentNanos > GRACE_NANOS)) {
      throw new Disruption(
          Disruption.Kind.CANCELLED,
          "The run was interrupted while it waited for " + named(silentFor(GRACE_NANOS)) + ".");
    }
    pause(TICK_MILLIS);
  }

  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private void pause(long millis) {
    try {
      wait(millis);
    } catch (InterruptedException e) {
      interrupted = true;
    }
  }

  private synchronized void tick() {
    long now = System.nanoTime();
    // Time for which this process was itself paused is nobody else's silence.
    long elapsed = Math.min(now - lastTick, SECOND);
    lastTick = now;
    for (Peer peer : peers.values()) {
      if (peer.silentNanos < NOTICE_NANOS && peer.silentNanos + elapsed >= NOTICE_NANOS) {
        LOG.warn("Host '{}' does not answer. It has {} in all.", peer.name, timeoutInWords());
      }
      peer.silentNanos += elapsed;
      if (peer.silentNanos > GRACE_NANOS) {
        // The refusal waits until all are there to hear it, but the user need not.
        refusal().map(Disruption::reason).ifPresent(warnings::warn);
      }
      if (peer.line != null) {
        peer.line.beat();
      } else {
        transmit(peer, Frame.beat(id, incarnation, 0, 0));
      }
    }
    List<Peer> absent = silentFor(timeout.toNanos());
    if (!absent.isEmpty()) {
      disrupt(refusal().orElseGet(() -> absence(absent)));
    }
  }

  private synchronized void deliver(byte[] bytes) {
    if (transport == null) {
      return;
    }
    try {
      Frame frame = Frame.decode(bytes);
      Peer peer = byId.get(frame.host());
      if (peer == null) {
        throw new Malformed("its sender is not in this host's list of hosts");
      }
      accept(peer, frame);
    } catch (Malformed e) {
      warnings.warn("Host '" + name + "' refused a frame: " + e.getMessage() + ".");
    }
  }

  private void accept(Peer peer, Frame frame) {
    if (frame.version() != Frame.VERSION) {
      peer.version = frame.version();
    } else if (frame.to() != incarnation) {
      // An incarnation counts only once it has echoed ours, which shows that it is alive.
      transmit(peer, Frame.beat(id, incarnation, frame.from(), 0));
    } else if (!peer.isRetired(frame.from())) {
      Line line =
          peer.line != null && peer.line.theirs == frame.from()
              ? peer.line
              : connect(peer, frame.from());
      Optional<byte[]> letter = line.accept(frame, System.nanoTime());
      peer.silentNanos = 0;
      peer.version = Frame.VERSION;
      letter.ifPresent(whole -> read(peer, line, whole));
    }
  }

  private Line connect(Peer peer, long theirs) {
    if (peer.line != null) {
      LOG.warn(
          "Host '{}' has restarted, so all hosts go back to their last common checkpoint.",
          peer.name);
    }
    if (met) {
      disrupt(new Disruption(Disruption.Kind.RESTART, "Host '" + peer.name + "' has restarted."));
    }
    Line line = new Line(id, incarnation, theirs, frame -> transmit(peer, frame));
    peer.replace(line);
    line.send(terms.encode(), System.nanoTime());
    return line;
  }

  private void read(Peer peer, Line line, byte[] letter) {
    Subject subject = Subject.of(letter);
    switch (subject) {
      case TERMS -> peer.differences = terms.differences(Terms.decode(letter));
      case OPEN -> {
        peer.session = OptionalLong.of(subject.read(letter).int64());
        peer.letters.clear();
      }
      case ABORT -> aborted(peer, subject.read(letter));
      default -> peer.letters.add(letter);
    }
    if (subject != Subject.BATCH) {
      line.beat();
    }
    if (subject != Subject.BATCH || peer.equals(awaited)) {
      notifyAll();
    }
  }

  private void aborted(Peer peer, Decoder letter) {
    Disruption.Kind kind = letter.constant(Disruption.Kind.class);
    Disruption theirs =
        new Disruption(
            kind == Disruption.Kind.ABSENT || kind == Disruption.Kind.REFUSED
                ? kind
                : Disruption.Kind.FAILED,
            "Host '" + peer.name + "' stopped the run: " + letter.text());
    peer.aborted = true;
    disrupt(refusal().orElse(theirs));
  }

  /** The first reason to give up stands, and outranks a restart. */
  private void disrupt(Disruption reason) {
    Disruption known = disruption;
    if (known == null || known.kind() == Disruption.Kind.RESTART) {
      disruption = reason;
      notifyAll();
    }
  }

  private Optional<Disruption> refusal() {
    return peers.values().stream()
        .flatMap(peer -> peer.disagreement().stream())
        .reduce((a, b) -> a + " " + b)
        .map(
            all ->
                new Disruption(
                    Disruption.Kind.REFUSED, all + " Make them the same on every host."));
  }

  private Disruption absence(List<Peer> absent) {
    boolean everCame = absent.stream().allMatch(peer -> peer.line != null);
    return new Disruption(
        Disruption.Kind.ABSENT,
        "Nothing was heard from "
            + named(absent)
            + " for "
            + timeoutInWords()
            + ". "
            + (everCame
                ? "Any checkpoints are kept: start all hosts again to go on."
                : "Start every host within that time, with the same list of hosts and with certificates that the others trust."));
  }

  private String timeoutInWords() {
    String seconds = BigDecimal.valueOf(timeout.toMillis(), 3).stripTrailingZeros().toPlainString();
    return seconds + (seconds.equals("1") ? " second" : " seconds");
  }

  private List<Peer> silentFor(long nanos) {
    return peers.values().stream().filter(peer -> peer.silentNanos > nanos).toList();
  }

  private static String named(List<Peer> some) {
    return (some.size() == 1 ? "host " : "hosts ")
        + some.stream().map(peer -> "'" + peer.name + "'").collect(Collectors.joining(", "));
  }

  private void transmit(Peer peer, Frame frame) {
    if (transport != null) {
      transport.send(peer.index, frame.encode());
    }
  }

  private Peer peer(int host) {
    return Objects.requireNonNull(peers.get(host));
  }

  private Line line(int host) {
    return Objects.requireNonNull(peer(host).line);
  }

  private static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "dcadmm-beats");
    thread.setDaemon(true);
    return thread;
  }
}
