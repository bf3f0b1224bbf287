package org.dcadmm.cluster.internal.mesh;

import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;

/**
 * Letters to and from one incarnation of one host, each delivered once and in order. They are cut
 * into numbered pieces, and whatever is not acknowledged is sent again (go-back-N). It has no
 * thread, lock or clock of its own.
 */
final class Line {
  static final int LARGEST_LETTER = 1 << 30;

  /** Far below the 3,072 messages beyond which Artery's queue drops them. */
  private static final int WINDOW_PIECES = 256;

  private static final int WINDOW_BYTES = 4 << 20;
  private static final long FIRST_RESEND_NANOS = 600_000_000;
  private static final long LAST_RESEND_NANOS = 8_000_000_000L;

  private record Piece(long number, Frame.Kind kind, ByteBuffer bytes) {}

  final long theirs;
  private final long host;
  private final long ours;
  private final Consumer<Frame> wire;

  private final ArrayDeque<Piece> waiting = new ArrayDeque<>();
  private final ArrayDeque<Piece> inFlight = new ArrayDeque<>();
  private long numbered;
  private long bytesInFlight;
  private long lastProgress;
  private long resendAfter = FIRST_RESEND_NANOS;

  private final List<ByteBuffer> arrived = new ArrayList<>();
  private long arrivedBytes;
  private long received;
  private int piecesUnanswered;
  private long bytesUnanswered;

  Line(long host, long ours, long theirs, Consumer<Frame> wire) {
    this.host = host;
    this.ours = ours;
    this.theirs = theirs;
    this.wire = wire;
  }

  void send(byte[] letter, long now) {
    for (int from = 0; from < letter.length; from += Frame.LARGEST_PIECE) {
      int length = Math.min(Frame.LARGEST_PIECE, letter.length - from);
      Frame.Kind kind = from + length == letter.length ? Frame.Kind.LAST_PIECE : Frame.Kind.PIECE;
      waiting.add(new Piece(numbered++, kind, ByteBuffer.wrap(letter, from, length)));
    }
    fillWindow(now);
  }

  /** Takes a frame, and returns the letter that it completes, if any. */
  Optional<byte[]> accept(Frame frame, long now) {
    if (frame.acknowledged() > numbered - waiting.size()) {
      throw new Malformed("it acknowledges what was never sent");
    }
    acknowledge(frame.acknowledged(), now);
    if (frame.kind() == Frame.Kind.BEAT || frame.number() != received) {
      return Optional.empty();
    }
    int length = frame.piece().remaining();
    if (arrivedBytes + length > LARGEST_LETTER) {
      throw new Malformed("its letter is longer than " + LARGEST_LETTER + " bytes");
    }
    received++;
    arrived.add(frame.piece());
    arrivedBytes += length;
    bytesUnanswered += length;
    if (++piecesUnanswered >= WINDOW_PIECES / 4 || bytesUnanswered >= WINDOW_BYTES / 4) {
      beat();
    }
    return frame.kind() == Frame.Kind.LAST_PIECE ? Optional.of(assemble()) : Optional.empty();
  }

  /** Says that this end is alive, and what it has received. */
  void beat() {
    transmit(Frame.beat(host, ours, theirs, received));
  }

  /** Returns whether all that was sent has been acknowledged. */
  boolean isSettled() {
    return inFlight.isEmpty();
  }

  /** Resending waits for a frame from the other end, so nothing piles up for one that is paused. */
  private void acknowledge(long count, long now) {
    while (!inFlight.isEmpty() && inFlight.element().number < count) {
      bytesInFlight -= inFlight.remove().bytes.remaining();
      lastProgress = now;
      resendAfter = FIRST_RESEND_NANOS;
    }
    if (!inFlight.isEmpty() && now - lastProgress > resendAfter) {
      inFlight.forEach(this::transmit);
      lastProgress = now;
      resendAfter = Math.min(2 * resendAfter, LAST_RESEND_NANOS);
    }
    fillWindow(now);
  }

  private void fillWindow(long now) {
    while (!waiting.isEmpty() && inFlight.size() < WINDOW_PIECES && bytesInFlight < WINDOW_BYTES) {
      if (inFlight.isEmpty()) {
        lastProgress = now;
      }
      Piece piece = waiting.remove();
      inFlight.add(piece);
      bytesInFlight += piece.bytes.remaining();
      transmit(piece);
    }
  }

  private void transmit(Piece piece) {
    transmit(
        new Frame(
            Frame.VERSION, host, piece.kind, ours, theirs, received, piece.number, piece.bytes));
  }

  private void transmit(Frame frame) {
    piecesUnanswered = 0;
    bytesUnanswered = 0;
    wire.accept(frame);
  }

  private byte[] assemble() {
    byte[] letter = new byte[(int) arrivedBytes];
    ByteBuffer whole = ByteBuffer.wrap(letter);
    arrived.forEach(piece -> whole.put(piece.duplicate()));
    arrived.clear();
    arrivedBytes = 0;
    return letter;
  }
}
