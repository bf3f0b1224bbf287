package org.dcadmm.cluster.internal.mesh;

import java.security.SecureRandom;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Transport.Connection;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.dcadmm.cluster.internal.wire.OtherVersion;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes in what comes on the connections, and floods what is for all hosts. It never waits, and its
 * lock guards all of a {@link Mesh}.
 *
 * <p>An epoch has one incarnation of each host. Whoever sees a second begins the next epoch, which
 * spreads with the first frame that bears it and voids all earlier ones. A new connection starts
 * with everything flooded in the epoch, so a restarted host learns of its former self before it can
 * take that one's place.
 */
final class Router implements Transport.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);

  /** A process that has died cannot go on turning up in new epochs. */
  private static final int CLASHES_OF_TWO_LIVE_PROCESSES = 10;

  private record Key(Frame.Type type, int host, long step) {}

  final List<String> hosts;
  final int self;
  final Map<Integer, RemoteHost> others = new TreeMap<>();

  volatile @Nullable Disruption disruption;

  /** Why a process that was dialled cannot be part of the run, if that was before all had met. */
  @Nullable String mismatch;

  /** Why a caller was last refused, or empty. It may be a host that is set up wrongly. */
  String refusedCaller = "";

  /** Whether the solving thread has seen all hosts present in this epoch. */
  boolean met;

  int epoch;

  private final long incarnation = new SecureRandom().nextLong() | 1;
  private final byte[] description;
  private final Warnings warnings = new Warnings();
  private final Map<Connection, RemoteHost> identified = new HashMap<>();

  /** Admitted connections that this host has closed, on which frames may still come. */
  private final Set<Connection> dismissed = new HashSet<>();

  private final Map<Key, Frame> flooded = new LinkedHashMap<>();
  private final Map<Long, Integer> clashes = new HashMap<>();
  private @Nullable Frame abort;
  private boolean closing;
  private long oldestStep;

  Router(List<Host.Address> addresses, int self, byte[] description) {
    hosts = addresses.stream().map(Host.Address::name).toList();
    this.self = self;
    this.description = description;
    for (int h = 0; h < hosts.size(); h++) {
      if (h != self) {
        others.put(h, new RemoteHost(addresses, h, self));
      }
    }
    enter(0);
  }

  /** Returns a host's frame of this epoch that says it is present, if that has come. */
  @Nullable Frame presence(int host) {
    return flooded.get(new Key(Frame.Type.PRESENT, host, 0));
  }

  /** Returns a host's part in an all-gather of this epoch, if that has come. */
  @Nullable Frame part(int host, long step) {
    return flooded.get(new Key(Frame.Type.GATHER, host, step));
  }

  void contribute(long step, byte[] part) {
    // This host has every part of the step before, so every host has finished the one before that.
    oldestStep = step - 1;
    flooded.keySet().removeIf(key -> key.type == Frame.Type.GATHER && key.step < oldestStep);
    flood(new Frame(Frame.Type.GATHER, epoch, self, step, part), null);
  }

  /** Tells all hosts that this one gives up, unless another did first. */
  void abort(Disruption.Kind kind, String reason) {
    byte[] payload = new Encoder(64).constant(kind).text(reason).toBytes();
    floodAbort(new Frame(Frame.Type.ABORT, epoch, self, 0, payload), null);
  }

  /** Asks each neighbour to confirm that it has all that this host has sent. */
  void beginClosing() {
    closing = true;
    others.values().forEach(other -> other.send(Frame.of(Frame.Type.CLOSE)));
  }

  /** The first reason to give up stands, and outranks a restart. */
  void disrupt(Disruption reason) {
    Disruption known = disruption;
    if (known == null || known.kind() == Disruption.Kind.RESTART) {
      disruption = reason;
    }
  }

  @Override
  public void opened(Connection connection) {
    byte[] names = new Encoder(64).list(hosts, Encoder::text).toBytes();
    connection.send(new Frame(Frame.Type.HELLO, 0, self, incarnation, names));
  }

  @Override
  public synchronized void heard(Connection connection) {
    RemoteHost from = identified.get(connection);
    if (from != null) {
      from.silentNanos = 0;
      if (connection.equals(from.dataIn())) {
        from.incomingSilentNanos = 0;
      }
    }
  }

  @Override
  public synchronized void received(Connection connection, Frame frame) {
    RemoteHost from = identified.get(connection);
    if (dismissed.contains(connection)) {
      return;
    } else if (from == null && frame.type() == Frame.Type.HELLO) {
      identify(connection, frame);
    } else if (from == null) {
      throw new Malformed("it did not begin with a hello");
    } else if (frame.type() == Frame.Type.HEARTBEAT) {
      return;
    } else if (frame.host() < 0 || frame.host() >= hosts.size()) {
      throw new Malformed("a frame is from no host in the list");
    } else if (frame.type() == Frame.Type.CLOSE) {
      from.finished = true;
      connection.send(Frame.of(Frame.Type.CLOSE_ACK));
    } else if (frame.type() == Frame.Type.CLOSE_ACK) {
      from.finished = true;
    } else if (!closing) {
      route(from, frame);
    }
    notifyAll();
  }

  @Override
  public synchronized void closed(Connection connection, @Nullable Throwable failure) {
    dismissed.remove(connection);
    RemoteHost other = identified.remove(connection);
    if (other != null && connection.dialled().isPresent()) {
      other.outgoing = null;
    } else if (other != null) {
      other.incoming = null;
    }
    if (failure instanceof OtherVersion) {
      refuse(connection, name(connection) + " differs: " + failure.getMessage() + ".");
    } else if (failure instanceof Malformed) {
      warn(connection, name(connection) + " was refused: " + failure.getMessage() + ".");
    }
    if (failure != null && connection.dialled().isPresent()) {
      Objects.requireNonNull(others.get(connection.dialled().getAsInt())).dialFailure =
          "Dialling " + connection.address() + " gave: " + failure.getMessage();
    }
    notifyAll();
  }

  private void identify(Connection connection, Frame hello) {
    List<String> theirs = new Decoder(hello.payload()).list(Decoder::text);
    if (hello.host() < 0 || hello.host() >= theirs.size()) {
      throw new Malformed("it is not in its own list of hosts");
    }
    String name = theirs.get(hello.host());
    boolean called = connection.dialled().isEmpty();
    RemoteHost other = others.get(hello.host());
    if (!called && !name.equals(hosts.get(connection.dialled().getAsInt()))) {
      refuse(connection, name(connection) + " answers as host '" + name + "'.");
    } else if (!theirs.equals(hosts) && hosts.contains(name)) {
      refuse(
          connection,
          "Host '%s' differs: the list of hosts is %s there and %s here."
              .formatted(name, theirs, hosts));
    } else if (!theirs.equals(hosts)) {
      throw new Malformed("it is host '" + name + "', which is not in this host's list");
    } else if (other == null) {
      // Either the caller is this host, which says more at its other end, or it has our name.
      if (hello.number() != incarnation) {
        refuse(connection, "Two processes run as host '" + name + "'.");
      }
    } else {
      connection.admit(other.index);
      if (!closing || isOfThisEpoch(hello)) {
        other.finished &= hello.number() == other.incarnation;
        other.incarnation = hello.number();
        attach(connection, other);
        return;
      }
      other.finished = true; // The process that was to hear from us has gone.
      dismissed.add(connection);
    }
    connection.close();
  }

  private boolean isOfThisEpoch(Frame hello) {
    Frame present = presence(hello.host());
    return present != null && present.number() == hello.number();
  }

  private void attach(Connection connection, RemoteHost other) {
    boolean outgoing = connection.dialled().isPresent();
    LOG.debug("Connected {} host '{}'", outgoing ? "to" : "from", other.name);
    Connection earlier = outgoing ? other.outgoing : other.incoming;
    if (earlier != null) {
      identified.remove(earlier);
      dismissed.add(earlier);
      earlier.close();
    }
    identified.put(connection, other);
    if (outgoing) {
      other.outgoing = connection;
      other.dialFailure = "";
    } else {
      other.incoming = connection;
    }
    heard(connection);
    flooded.values().forEach(connection::send);
    if (connection.equals(other.dataOut())) {
      other.resendData(connection);
    }
    if (abort != null) {
      connection.send(abort);
    }
    if (closing) {
      connection.send(Frame.of(Frame.Type.CLOSE));
    }
  }

  private void route(RemoteHost from, Frame frame) {
    if (frame.type() == Frame.Type.ABORT) {
      Decoder in = new Decoder(frame.payload());
      Disruption.Kind kind = in.constant(Disruption.Kind.class);
      disrupt(
          new Disruption(
              kind == Disruption.Kind.ABSENT || kind == Disruption.Kind.REFUSED
                  ? kind
                  : Disruption.Kind.FAILED,
              "Host '" + hosts.get(frame.host()) + "' stopped the run: " + in.text()));
      floodAbort(frame, from);
      return;
    } else if (frame.epoch() < epoch) {
      return;
    } else if (frame.epoch() > epoch) {
      enter(frame.epoch());
    }
    Frame known = presence(frame.host());
    if (frame.type() == Frame.Type.DATA) {
      from.receiveData(frame);
    } else if (frame.type() == Frame.Type.PRESENT
        && known != null
        && known.number() != frame.number()) {
      clash(frame.host(), known.number() ^ frame.number());
    } else {
      flood(frame, from);
    }
  }

  private void clash(int host, long pair) {
    if (clashes.merge(pair, 1, Integer::sum) < CLASHES_OF_TWO_LIVE_PROCESSES) {
      enter(epoch + 1);
    } else {
      disrupt(
          new Disruption(
              Disruption.Kind.REFUSED,
              "Two processes run as host '" + hosts.get(host) + "'. Start each host once."));
    }
  }

  private void enter(int next) {
    epoch = next;
    flooded.clear();
    oldestStep = 0;
    others.values().forEach(RemoteHost::beginEpoch);
    if (met) {
      met = false;
      disrupt(new Disruption(Disruption.Kind.RESTART, "A host has restarted."));
    }
    flood(new Frame(Frame.Type.PRESENT, epoch, self, incarnation, description), null);
  }

  private void flood(Frame frame, @Nullable RemoteHost source) {
    long step = frame.type() == Frame.Type.GATHER ? frame.number() : 0;
    boolean over = frame.type() == Frame.Type.GATHER && step < oldestStep;
    if (!over && flooded.putIfAbsent(new Key(frame.type(), frame.host(), step), frame) == null) {
      relay(frame, source);
    }
  }

  private void floodAbort(Frame frame, @Nullable RemoteHost source) {
    if (abort == null) {
      abort = frame;
      relay(frame, source);
    }
  }

  private void relay(Frame frame, @Nullable RemoteHost source) {
    others.values().stream()
        .filter(other -> !other.equals(source))
        .forEach(other -> other.send(frame));
  }

  /**
   * A process at a host's own address that does not fit ends a run that is yet to start. A caller
   * may be anyone, and never does.
   */
  private void refuse(Connection connection, String reason) {
    if (met || connection.dialled().isEmpty()) {
      warn(connection, reason + " It was refused.");
    } else if (mismatch == null) {
      mismatch = reason;
    }
  }

  private void warn(Connection connection, String refusal) {
    warnings.warn(refusal);
    if (connection.dialled().isEmpty()) {
      refusedCaller = Warnings.clean(refusal);
    }
  }

  private String name(Connection connection) {
    return connection.dialled().isPresent()
        ? "Host '" + hosts.get(connection.dialled().getAsInt()) + "' at " + connection.address()
        : "The caller at " + connection.address();
  }
}
