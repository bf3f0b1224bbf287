package org.dcadmm.cluster.internal.pekko;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.jspecify.annotations.Nullable;

/**
 * Joins two hosts that have no port. Each dials this one and names the other, and from then on
 * their bytes are passed on unread. With TLS those are a session of their own, end to end.
 */
final class Relay {
  private record Ends(int from, int to) {}

  /** One host's connection to this one. */
  private static final class Leg {
    final StreamConnection connection;
    ByteString held = ByteString.emptyByteString();
    @Nullable Leg partner;

    Leg(StreamConnection connection) {
      this.connection = connection;
    }
  }

  private final List<Host.Address> hosts;
  private final int largestHello;
  private final Map<Ends, Leg> legs = new HashMap<>();

  Relay(List<Host.Address> hosts, int largestHello) {
    this.hosts = hosts;
    this.largestHello = largestHello;
  }

  /** Turns a channel to a relay into one to the host behind it. */
  static Channel through(Channel relay, int from, int to, int largestHello) {
    byte[] request = new Frame(Frame.Type.RELAY, 0, from, to, new byte[0]).encode();
    FrameReader opening = new FrameReader();
    AtomicBoolean greeted = new AtomicBoolean();
    return Channel.plain(
        Flow.of(ByteString.class)
            .prepend(Source.single(ByteString.fromArrayUnsafe(request)))
            .via(relay.bytes())
            .map(
                bytes -> {
                  // The relay greets every caller before it knows what is wanted.
                  opening.add(bytes);
                  greeted.set(greeted.get() || opening.next(largestHello) != null);
                  return greeted.get() ? opening.rest() : ByteString.emptyByteString();
                })
            .filter(ByteString::nonEmpty));
  }

  /** Admits a caller that has asked to be relayed, and returns what takes its further bytes. */
  synchronized Consumer<ByteString> join(StreamConnection caller, Frame request) {
    if (!lacksPort(request.host())
        || !lacksPort(request.number())
        || request.host() == request.number()) {
      throw new Malformed("it asks for a relay, but not between two hosts without a port");
    }
    caller.admit(request.host());
    Ends ends = new Ends(request.host(), (int) request.number());
    Leg earlier = legs.get(ends);
    if (earlier != null) {
      leave(earlier.connection);
    }
    Leg leg = new Leg(caller);
    legs.put(ends, leg);
    Leg waiting = legs.get(new Ends(ends.to, ends.from));
    if (waiting != null) {
      leg.partner = waiting;
      waiting.partner = leg;
      caller.sendBytes(waiting.held);
    }
    return bytes -> pass(leg, bytes);
  }

  /** Ends a leg, if this connection is one, and its partner with it. Both hosts then dial again. */
  synchronized void leave(StreamConnection connection) {
    List<Leg> ended =
        legs.values().stream()
            .filter(
                leg ->
                    leg.connection == connection
                        || (leg.partner != null && leg.partner.connection == connection))
            .toList();
    legs.values().removeAll(ended);
    ended.forEach(leg -> leg.connection.close());
  }

  private synchronized void pass(Leg leg, ByteString bytes) {
    if (leg.partner != null) {
      leg.partner.connection.sendBytes(bytes);
    } else if (leg.held.size() + bytes.size() <= largestHello) {
      leg.held = leg.held.concat(bytes);
    } else {
      throw new Malformed("it sent more than a hello before the other host had come");
    }
  }

  private boolean lacksPort(long host) {
    return host >= 0 && host < hosts.size() && !hosts.get((int) host).listens();
  }
}
