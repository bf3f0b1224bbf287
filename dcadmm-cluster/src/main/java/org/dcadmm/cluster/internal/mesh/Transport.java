package org.dcadmm.cluster.internal.mesh;

import java.util.Map;
import java.util.OptionalInt;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.jspecify.annotations.Nullable;

/** A host's connections. Each carries frames both ways, in order, until it breaks. */
public interface Transport extends AutoCloseable {
  /** Keeps just the connections of {@link Routes#dialled}, and dials again when one breaks. */
  void dial(Map<Integer, Integer> routes);

  /** Ends the connections after what has been sent on them, and stops listening. */
  @Override
  void close();

  /**
   * One connection, or an attempt at one. Until it is admitted, the other end may send only small
   * frames, and only for a short time.
   */
  interface Connection {
    /** Returns the host that was dialled, or nothing if the other end dialled. */
    OptionalInt dialled();

    /** Returns the other end's address, for messages. */
    String address();

    /**
     * Takes the other end for this host.
     *
     * @throws Malformed if its certificate is not that host's
     */
    void admit(int host);

    /** Queues a frame, which goes as fast as the other end takes it. */
    void send(Frame frame);

    /** Ends the connection after what has been queued. */
    void close();
  }

  /** Is called on the transport's threads, and must not block. */
  interface Listener {
    void opened(Connection connection);

    /** Some bytes have come, which may be a small part of a frame. */
    void heard(Connection connection);

    /** Ends the connection if it throws. */
    void received(Connection connection, Frame frame);

    void closed(Connection connection, @Nullable Throwable failure);
  }
}
