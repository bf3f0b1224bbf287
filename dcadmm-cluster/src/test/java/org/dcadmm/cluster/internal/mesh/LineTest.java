package org.dcadmm.cluster.internal.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

class LineTest {
  private final List<Frame> toB = new ArrayList<>();
  private final List<Frame> toA = new ArrayList<>();
  private final Line a = new Line(1, 11, 22, toB::add);
  private final Line b = new Line(2, 22, 11, toA::add);

  @RepeatedTest(10)
  void lettersArriveOnceAndInOrderWhateverHappensToFrames(RepetitionInfo run) {
    Random random = new Random(run.getCurrentRepetition());
    List<byte[]> sent = new ArrayList<>();
    for (int size :
        new int[] {1, Frame.LARGEST_PIECE, Frame.LARGEST_PIECE + 1, 900_000, 7, 100, 3}) {
      byte[] letter = new byte[size];
      random.nextBytes(letter);
      sent.add(letter);
      a.send(letter, 0);
    }
    List<byte[]> received = new ArrayList<>();
    for (long second = 0; second < 10_000 && !a.isSettled(); second++) {
      long now = second * 1_000_000_000;
      mangled(toB, random).forEach(frame -> b.accept(frame, now).ifPresent(received::add));
      b.beat();
      mangled(toA, random).forEach(frame -> a.accept(frame, now));
    }
    assertThat(a.isSettled()).isTrue();
    assertThat(received).containsExactlyElementsOf(sent);
  }

  @Test
  void aSilentPeerIsSentOnlyOneWindow() {
    for (int k = 0; k < 5000; k++) {
      a.send(new byte[] {1}, k * 1_000_000_000L);
    }
    assertThat(toB).hasSize(256);
  }

  @Test
  void aLetterWithoutEndIsRefused() {
    ByteBuffer piece = ByteBuffer.allocate(Frame.LARGEST_PIECE);
    int fitting = Line.LARGEST_LETTER / Frame.LARGEST_PIECE;
    for (int k = 0; k < fitting; k++) {
      b.accept(new Frame(1, 1, Frame.Kind.PIECE, 11, 22, 0, k, piece), 0);
    }
    assertThatThrownBy(
            () -> b.accept(new Frame(1, 1, Frame.Kind.PIECE, 11, 22, 0, fitting, piece), 0))
        .isInstanceOf(Malformed.class);
  }

  @Test
  void aFalseAcknowledgementIsRefused() {
    a.send(new byte[] {1}, 0);
    assertThatThrownBy(() -> a.accept(Frame.beat(2, 22, 11, 2), 0)).isInstanceOf(Malformed.class);
    assertThat(a.isSettled()).isFalse();
  }

  /** Loses a third of the frames, repeats a third, and swaps two. */
  private static List<Frame> mangled(List<Frame> wire, Random random) {
    List<Frame> arriving = new ArrayList<>();
    wire.forEach(
        frame ->
            arriving.addAll(Collections.nCopies(random.nextInt(3), Frame.decode(frame.encode()))));
    wire.clear();
    if (!arriving.isEmpty()) {
      Collections.swap(arriving, random.nextInt(arriving.size()), random.nextInt(arriving.size()));
    }
    return arriving;
  }
}
