package org.dcadmm.cluster.internal.mesh;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.dcadmm.core.SolveException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The hosts as the solving thread sees them: blocking sends and receives between neighbours, and
 * all-gathers relayed along the connections.
 *
 * <p>A wait ends with a {@link Disruption} if a host restarts, gives up or stays silent. A host
 * watches only its neighbours, and hears of the others from them. Heartbeats and relaying need no
 * help from this thread, so a long computation is not taken for silence.
 */
public final class Mesh implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);
  private static final long POLL_MILLIS = 200;
  private static final long SECOND = 1_000_000_000;

  /** The silence that a host which has been told to stop still puts up with. */
  private static final long CANCELLED_PATIENCE_NANOS = 3 * SECOND;

  /** The silence, of eight heartbeats, after which a neighbour counts as awaited. */
  private static final long SHOWN_NANOS = 2 * SECOND;

  /** The silence after which the log says whom the run is waiting for. */
  private static final long NOTICE_NANOS = 15 * SECOND;

  /** Ten redials. A host that is leaving takes one that is unconnected for so long to have gone. */
  private static final long RECONNECT_NANOS = 5 * SECOND;

  private final Router router;
  private final Transport transport;
  private final Duration timeout;
  private final BooleanSupplier cancelled;
  private final Consumer<List<String>> waitingFor;
  private IntPredicate isNeighbour = host -> true;
  private List<Long> incarnations = List.of();
  private long gathers;
  private volatile boolean interrupted;

  /**
   * Starts to listen.
   *
   * @param description what {@link #meet} gives every host from this one
   * @param waitingFor is told, again and again, which hosts have yet to come or have fallen silent
   */
  public Mesh(
      List<Host.Address> hosts,
      int self,
      byte[] description,
      Duration timeout,
      BooleanSupplier cancelled,
      Consumer<List<String>> waitingFor,
      Function<Transport.Listener, Transport> listen) {
    this.timeout = timeout;
    this.cancelled = cancelled;
    this.waitingFor = waitingFor;
    router = new Router(hosts, self, description);
    transport = listen.apply(router);
  }

  /** Keeps just these connections from now on, and minds the silence only of these neighbours. */
  public void connect(Routes routes) {
    isNeighbour = routes.neighbours()::contains;
    transport.dial(routes.dialled());
  }

  /** Waits until all hosts are present, and returns their descriptions. */
  public List<byte[]> meet() {
    return meet(false);
  }

  /**
   * The same in a session.
   *
   * @param patient whether a host that does not fit has the whole timeout to change
   */
  public List<byte[]> meet(boolean patient) {
    synchronized (router) {
      long waited = 0;
      long waitedSinceMismatch = 0;
      for (List<RemoteHost> absent = absent(); !absent.isEmpty(); absent = absent()) {
        // The other end is given a moment to find the same mismatch.
        if (router.mismatch != null
            && ((!patient && waitedSinceMismatch > SECOND) || isTooLong(waited))) {
          throw new Disruption(
              Disruption.Kind.REFUSED,
              router.mismatch
                  + " Give every host the same release of dcadmm, the same list of hosts and its own name.");
        } else if (isTooLong(waited)) {
          throw lost(absent, "");
        }
        show(absent);
        long elapsed = pause();
        notice(absent, waited, elapsed);
        waited += elapsed;
        waitedSinceMismatch += router.mismatch == null ? 0 : elapsed;
      }
      router.met = true;
      router.mismatch = null;
      gathers = 0;
      for (RemoteHost other : router.others.values()) {
        other.silentNanos = 0;
        other.incomingSilentNanos = 0;
      }
      List<Frame> present = fromAll(router::presence);
      noteRestarts(present.stream().map(Frame::number).toList());
      return present.stream().map(Frame::payload).toList();
    }
  }

  /** Returns a number that all hosts share since they last met, and no other meeting has. */
  public long session() {
    return incarnations.stream().reduce(0L, (sum, next) -> 31 * sum + next);
  }

  /** Gives every host this one's part, and returns what the reader makes of each host's. */
  public <T> List<T> allGather(byte[] part, Function<byte[], T> reader) {
    return allGather(part, reader, false);
  }

  /**
   * The same where the others may take any time to join in.
   *
   * @param cancellable whether being told to stop ends the wait
   */
  public <T> List<T> allGather(byte[] part, Function<byte[], T> reader, boolean cancellable) {
    List<Frame> parts;
    synchronized (router) {
      check();
      long step = gathers++;
      router.contribute(step, part);
      BooleanSupplier complete =
          () -> everyHost().allMatch(host -> router.part(host, step) != null);
      await(() -> complete.getAsBoolean() || (cancellable && isCancelled()), null);
      if (!complete.getAsBoolean()) {
        throw new Disruption(
            Disruption.Kind.CANCELLED,
            "The solve was interrupted while it waited for the other hosts.");
      }
      parts = fromAll(host -> router.part(host, step));
    }
    return parts.stream().map(one -> read(one.host(), one.payload(), reader)).toList();
  }

  /** Waits for one host's part in the all-gather that this host has yet to join. */
  public <T> T peek(int host, Function<byte[], T> reader) {
    synchronized (router) {
      await(() -> router.part(host, gathers) != null, null);
      return read(host, Objects.requireNonNull(router.part(host, gathers)).payload(), reader);
    }
  }

  /** Sends an out-neighbour a round's message. */
  public void send(int host, byte[] message) {
    if (message.length > Frame.LARGEST_PAYLOAD) {
      throw new SolveException(
          "One round's messages to host '"
              + other(host).name
              + "' take "
              + message.length
              + " bytes, above the limit of "
              + Frame.LARGEST_PAYLOAD
              + ". Put fewer agents on each host.");
    }
    synchronized (router) {
      check();
      other(host).sendData(router.epoch, router.self, message);
    }
  }

  /** Waits for an in-neighbour's next message, and returns what the reader makes of it. */
  public <T> T receive(int host, Function<byte[], T> reader) {
    RemoteHost sender = other(host);
    byte[] message;
    synchronized (router) {
      await(() -> !sender.received.isEmpty(), sender);
      message = sender.received.remove();
    }
    return read(host, message, reader);
  }

  /** Throws if the session cannot go on. Any thread may call it, and it is cheap. */
  public void check() {
    Disruption known = router.disruption;
    if (known != null) {
      throw known;
    }
  }

  public boolean isDisrupted() {
    return router.disruption != null;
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

  /** Gives the solving thread back an interrupt that was put off, for a mesh that stays open. */
  public void restoreInterrupt() {
    if (interrupted) {
      interrupted = false;
      Thread.currentThread().interrupt();
    }
  }

  /** Returns whether a host has given up, so that the mesh is of no more use. */
  public boolean isAborted() {
    Disruption known = router.disruption;
    return known != null && known.kind() != Disruption.Kind.RESTART;
  }

  /** Tells the other hosts that this one gives up, unless one of them gave up first. */
  public void abort(Disruption.Kind kind, String reason) {
    synchronized (router) {
      router.abort(kind, reason);
    }
  }

  /** Stays until each neighbour has confirmed this host's last message, or has gone. */
  @Override
  public void close() {
    synchronized (router) {
      router.beginClosing();
      while (neighbours().stream().anyMatch(this::mayYetConfirm)) {
        pause();
      }
    }
    transport.close();
    restoreInterrupt();
  }

  /** A relay passes on what is flooded as well, and confirms for the hosts behind it. */
  private boolean mayYetConfirm(RemoteHost other) {
    boolean connected = other.outgoing != null || other.incoming != null;
    return !other.finished
        && !other.isRelayed()
        && !isTooLong(other.silentNanos)
        && (connected || other.silentNanos < RECONNECT_NANOS);
  }

  /** A restart is no news to a host that is meeting the others anyway. */
  private List<RemoteHost> absent() {
    Disruption known = router.disruption;
    if (known != null && known.kind() == Disruption.Kind.RESTART) {
      router.disruption = null;
    }
    List<RemoteHost> absent =
        router.others.values().stream().filter(one -> router.presence(one.index) == null).toList();
    if (!absent.isEmpty()) {
      check();
    }
    return absent;
  }

  private void noteRestarts(List<Long> now) {
    for (int h = 0; h < incarnations.size(); h++) {
      if (!incarnations.get(h).equals(now.get(h))) {
        LOG.warn(
            "Host '{}' has restarted, so all hosts go back to their last common checkpoint.",
            router.hosts.get(h));
      }
    }
    incarnations = now;
  }

  private void await(BooleanSupplier done, @Nullable RemoteHost sender) {
    while (!done.getAsBoolean()) {
      check();
      List<RemoteHost> silent =
          neighbours().stream().filter(one -> isTooLong(one.silentNanos)).toList();
      if (!silent.isEmpty()) {
        throw lost(silent, "");
      } else if (sender != null && isTooLong(sender.incomingSilentNanos)) {
        boolean running = sender.incarnation == 0 || sender.silentNanos < timeout.toNanos() / 2;
        throw lost(
            List.of(sender),
            running ? " " + sender.whoMustDial() + ": check the address and the firewall." : "");
      }
      List<RemoteHost> watched = neighbours();
      show(watched.stream().filter(one -> one.silentNanos > SHOWN_NANOS).toList());
      long elapsed = pause();
      watched.forEach(one -> notice(List.of(one), one.silentNanos - elapsed, elapsed));
    }
  }

  /** Returns the neighbours that have been connected. Others are missed when they do not send. */
  private List<RemoteHost> neighbours() {
    return router.others.values().stream()
        .filter(one -> one.incarnation != 0 && isNeighbour.test(one.index))
        .toList();
  }

  private boolean isTooLong(long silentNanos) {
    return silentNanos > timeout.toNanos()
        || (silentNanos > CANCELLED_PATIENCE_NANOS && isCancelled());
  }

  /** Waits for news, and returns for how long. A pause of this process is nobody else's silence. */
  @SuppressWarnings("WaitNotInLoop") // Its callers loop.
  private long pause() {
    long began = System.nanoTime();
    try {
      router.wait(POLL_MILLIS);
    } catch (InterruptedException e) {
      interrupted = true;
    }
    long elapsed = Math.min(System.nanoTime() - began, SECOND);
    for (RemoteHost other : router.others.values()) {
      other.silentNanos += elapsed;
      other.incomingSilentNanos += elapsed;
    }
    return elapsed;
  }

  private void show(List<RemoteHost> awaited) {
    if (!awaited.isEmpty()) {
      waitingFor.accept(awaited.stream().map(one -> one.name).toList());
    }
  }

  private void notice(List<RemoteHost> silent, long before, long elapsed) {
    if (before < NOTICE_NANOS && before + elapsed >= NOTICE_NANOS) {
      silent.forEach(
          one -> LOG.warn("Host '{}' does not answer. It has {} in all.", one.name, seconds()));
    }
  }

  private Disruption lost(List<RemoteHost> silent, String hint) {
    String named =
        silent.stream()
            .map(one -> "'" + one.name + "'")
            .collect(Collectors.joining(", ", silent.size() == 1 ? "host " : "hosts ", ""));
    if (isCancelled()) {
      return new Disruption(
          Disruption.Kind.CANCELLED, "The run was interrupted while it waited for " + named + ".");
    }
    String failures =
        silent.stream()
            .filter(one -> !one.dialFailure.isEmpty())
            .map(one -> " " + one.dialFailure.replaceFirst("\\.?$", "."))
            .collect(Collectors.joining());
    String advice =
        incarnations.isEmpty()
            ? (" " + router.refusedCaller).stripTrailing()
                + " Start every host within that time, with the same release and list of hosts, and with certificates that the others trust."
            : hint;
    return new Disruption(
        Disruption.Kind.ABSENT,
        "Nothing was heard from " + named + " for " + seconds() + "." + failures + advice);
  }

  private String seconds() {
    String seconds = BigDecimal.valueOf(timeout.toMillis(), 3).stripTrailingZeros().toPlainString();
    return seconds + (seconds.equals("1") ? " second" : " seconds");
  }

  private <T> T read(int host, byte[] message, Function<byte[], T> reader) {
    try {
      return reader.apply(message);
    } catch (Malformed e) {
      throw new SolveException(
          "Host '"
              + router.hosts.get(host)
              + "' broke the protocol: "
              + e.getMessage()
              + ". Run the same release of dcadmm and of its plug-ins on every host.",
          e);
    }
  }

  private List<Frame> fromAll(IntFunction<@Nullable Frame> frame) {
    return everyHost().mapToObj(host -> Objects.requireNonNull(frame.apply(host))).toList();
  }

  private IntStream everyHost() {
    return IntStream.range(0, router.hosts.size());
  }

  private RemoteHost other(int host) {
    return Objects.requireNonNull(router.others.get(host));
  }
}
