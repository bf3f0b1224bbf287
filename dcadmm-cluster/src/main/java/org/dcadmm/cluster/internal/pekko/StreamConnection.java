package org.dcadmm.cluster.internal.pekko;

import java.nio.ByteOrder;
import java.time.Duration;
import java.util.OptionalInt;
import java.util.concurrent.CompletionStage;
import org.apache.pekko.Done;
import org.apache.pekko.NotUsed;
import org.apache.pekko.japi.Pair;
import org.apache.pekko.stream.BoundedSourceQueue;
import org.apache.pekko.stream.Materializer;
import org.apache.pekko.stream.QueueOfferResult;
import org.apache.pekko.stream.javadsl.Flow;
import org.apache.pekko.stream.javadsl.Framing;
import org.apache.pekko.stream.javadsl.Source;
import org.apache.pekko.util.ByteString;
import org.dcadmm.cluster.internal.mesh.Transport;
import org.dcadmm.cluster.internal.wire.Frame;

/** One TCP connection as a stream: a queue of frames out, and frames in to a listener. */
final class StreamConnection implements Transport.Connection {
  private static final Duration HEARTBEAT = Duration.ofMillis(250);

  /** Far above what the rounds and all-gathers let a host queue. It takes no room until used. */
  private static final int QUEUE = 1 << 20;

  private final OptionalInt dialled;
  private final String address;
  private final BoundedSourceQueue<Frame> queue;
  private final Source<Frame, NotUsed> queued;
  private boolean closed;

  StreamConnection(OptionalInt dialled, String address, Materializer materializer) {
    this.dialled = dialled;
    this.address = address;
    Pair<BoundedSourceQueue<Frame>, Source<Frame, NotUsed>> ends =
        Source.<Frame>queue(QUEUE).preMaterialize(materializer);
    queue = ends.first();
    queued = ends.second();
  }

  /**
   * Runs the connection until it ends. Idleness is measured in bytes, so a large frame on a slow
   * link is not taken for it.
   */
  CompletionStage<Done> run(
      Flow<ByteString, ByteString, ?> socket,
      Duration idle,
      Transport.Listener listener,
      Materializer materializer) {
    listener.opened(this);
    return queued
        .keepAlive(HEARTBEAT, () -> Frame.of(Frame.Type.HEARTBEAT))
        .map(frame -> ByteString.fromArrayUnsafe(frame.encode()))
        .via(socket)
        .idleTimeout(idle)
        .map(
            bytes -> {
              listener.heard(this);
              return bytes;
            })
        .via(
            Framing.lengthField(
                Integer.BYTES,
                Frame.LENGTH_OFFSET,
                Integer.MAX_VALUE,
                ByteOrder.BIG_ENDIAN,
                Frame::size))
        .runForeach(
            bytes -> listener.received(this, Frame.decode(bytes.toArrayUnsafe())), materializer);
  }

  @Override
  public OptionalInt dialled() {
    return dialled;
  }

  @Override
  public String address() {
    return address;
  }

  /** A full queue ends the connection, and the next one makes up for what is lost. */
  @Override
  public synchronized void send(Frame frame) {
    if (!closed && !queue.offer(frame).equals(QueueOfferResult.enqueued())) {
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
}
