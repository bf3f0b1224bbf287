package org.dcadmm.cluster.internal.pekko;

import java.io.IOException;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.Supplier;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.KillSwitches;
import org.apache.pekko.stream.Materializer;
import org.apache.pekko.stream.QueueOfferResult;
import org.apache.pekko.stream.SharedKillSwitch;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.dcadmm.cluster.internal.mesh.Transport;
import org.dcadmm.cluster.internal.wire.Frame;
import org.jspecify.annotations.Nullable;

/** One connection as a stream: a queue of frames out, and frames in to a listener. */
final class StreamConnection implements Transport.Connection {
  private static final Duration HEARTBEAT = Duration.ofMillis(250);

  /** Far above what the rounds and all-gathers let a host queue. It takes no room until used. */
  private static final int QUEUE = 1 << 20;

  /**
   * What all of a host's connections have in common.
   *
   * @param idle the silence after which a connection is given up
   * @param largestHello the bytes that a frame may have before its connection is admitted
   */
  record Shared(
      Transport.Listener listener,
      Relay relay,
      Duration idle,
      int largestHello,
      Materializer materializer) {}

  private final OptionalInt dialled;
  private final String address;
  private final Shared shared;
  private final BoundedSourceQueue<Supplier<ByteString>> queue;
  private final Source<Supplier<ByteString>, NotUsed> queued;
  private final SharedKillSwitch killSwitch = KillSwitches.shared("connection");
  private final FrameReader frames = new FrameReader();
  private volatile IntConsumer requirePeer = host -> {};
  private volatile @Nullable Consumer<ByteString> relayed;
  private volatile boolean admitted;
  private volatile boolean closed;

  StreamConnection(OptionalInt dialled, String address, Shared shared) {
    this.dialled = dialled;
    this.address = address;
    this.shared = shared;
    Pair<BoundedSourceQueue<Supplier<ByteString>>, Source<Supplier<ByteString>, NotUsed>> ends =
        Source.<Supplier<ByteString>>queue(QUEUE).preMaterialize(shared.materializer);
    queue = ends.first();
    queued = ends.second();
  }

  /** Returns a socket that this connection can cut, whatever the layers above it are doing. */
  Channel on(Flow<ByteString, ByteString, ?> socket) {
    return Channel.plain(
        Flow.of(ByteString.class).via(killSwitch.flow()).via(socket).via(killSwitch.flow()));
  }

  /**
   * Runs the connection until it ends. Idleness is measured in bytes, so a large frame on a slow
   * link is not taken for it.
   */
  CompletionStage<Done> run(Channel channel) {
    requirePeer = channel.requirePeer();
    shared.listener.opened(this);
    return queued
        .keepAlive(HEARTBEAT, () -> this::heartbeat)
        .map(Supplier::get)
        .filter(ByteString::nonEmpty)
        .via(channel.bytes())
        .idleTimeout(shared.idle)
        .runForeach(this::read, shared.materializer);
  }

  private ByteString heartbeat() {
    return admitted && relayed == null
        ? encoded(Frame.of(Frame.Type.HEARTBEAT))
        : ByteString.emptyByteString();
  }

  private void read(ByteString bytes) {
    if (closed && !admitted) {
      return;
    }
    shared.listener.heard(this);
    frames.add(bytes);
    for (Frame frame = next(); frame != null; frame = next()) {
      if (frame.type() == Frame.Type.RELAY && !admitted && dialled.isEmpty()) {
        relayed = shared.relay.join(this, frame);
      } else {
        shared.listener.received(this, frame);
      }
    }
    Consumer<ByteString> onward = relayed;
    if (onward != null) {
      onward.accept(frames.rest());
    }
  }

  private @Nullable Frame next() {
    return relayed != null || (closed && !admitted)
        ? null
        : frames.next(admitted ? Integer.MAX_VALUE : shared.largestHello);
  }

  @Override
  public OptionalInt dialled() {
    return dialled;
  }

  @Override
  public String address() {
    return address;
  }

  @Override
  public void admit(int host) {
    requirePeer.accept(host);
    admitted = true;
  }

  boolean isAdmitted() {
    return admitted;
  }

  void cutUnlessAdmitted(String reason) {
    if (!admitted) {
      killSwitch.abort(new IOException(reason));
    }
  }

  @Override
  public void send(Frame frame) {
    enqueue(() -> encoded(frame));
  }

  void sendBytes(ByteString bytes) {
    enqueue(() -> bytes);
  }

  /** A full queue ends the connection, and the next one makes up for what is lost. */
  private synchronized void enqueue(Supplier<ByteString> bytes) {
    if (!closed && !queue.offer(bytes).equals(QueueOfferResult.enqueued())) {
      close();
    }
  }

  @Override
  public synchronized void close() {
    if (!closed && !queue.isCompleted()) {
      try {
        queue.complete();
      } catch (IllegalStateException endedMeanwhile) {
        // The stream has cancelled the queue, which is as good.
      }
    }
    closed = true;
  }

  private static ByteString encoded(Frame frame) {
    return ByteString.fromArrayUnsafe(frame.encode());
  }
}
