package org.dcadmm.cluster.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Terms;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Packet;
import org.dcadmm.core.internal.comm.Traffic;
import org.junit.jupiter.api.Test;

class WireTest {
  /**
   * The sample was written from docs/cluster.md, by a program that shares no code with this one.
   */
  @Test
  void version1IsReadAndWrittenAsStored() throws IOException {
    List<byte[]> frames = sample();
    for (int k = 0; k < frames.size(); k++) {
      Frame frame = Frame.decode(frames.get(k));
      assertThat(
              List.of(frame.host(), frame.from(), frame.to(), frame.acknowledged(), frame.number()))
          .containsExactly(Digest.of("north"), 11L, 22L, 5L, (long) k);
      assertThat(frame.kind()).isEqualTo(Frame.Kind.LAST_PIECE);
      assertThat(frame.encode()).isEqualTo(frames.get(k));
    }
    List<byte[]> letters = frames.stream().map(WireTest::letter).toList();

    Terms terms = new Terms(Map.of("the profile", "auto"));
    assertThat(Terms.decode(letters.get(0))).isEqualTo(terms);
    assertThat(terms.encode()).isEqualTo(letters.get(0));

    Introduction introduction = Introduction.decode(letters.get(1));
    assertThat(introduction.agents()).containsExactly("mill");
    assertThat(introduction.links()).containsExactly(new Host.Link("mill", "farm"));
    assertThat(introduction.shared()).containsExactly(0.5);
    assertThat(introduction.held()).containsExactly(new Introduction.Held(8, 77, 88));
    assertThat(introduction.encode()).isEqualTo(letters.get(1));

    Packet[] sent = {new Packet()};
    sent[0].body.reserve(1)[0] = 1.5;
    sent[0].body.sendTo(new int[] {2});
    Packet[] read = {new Packet()};
    assertThat(Batch.decode(Batch.encode(41, 9, sent, k -> true), 41, read)).isEqualTo(9);
    assertThat(read[0].body.numbers()).containsExactly(1.5);
    assertThat(read[0].body.recipients()).containsExactly(2);

    Report report =
        new Report(
            0,
            Status.SOLVED,
            99,
            "",
            new Traffic(42, 84, 252),
            Map.of("assumption-3", Guarantee.Verdict.HOLDS));
    assertThat(Report.decode(0, letters.get(3))).isEqualTo(report);
    assertThat(report.encode()).isEqualTo(letters.get(3));
  }

  @Test
  void everyFlippedBitAndEveryCutIsRefused() throws IOException {
    byte[] frame = sample().get(2);
    for (int bit = 0; bit < 8 * frame.length; bit++) {
      byte[] damaged = frame.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      byte[] cut = Arrays.copyOf(frame, bit / 8);
      assertThatThrownBy(() -> Frame.decode(damaged)).isInstanceOf(Malformed.class);
      assertThatThrownBy(() -> Frame.decode(cut)).isInstanceOf(Malformed.class);
    }
    assertThatThrownBy(() -> Frame.decode(sealed(Arrays.copyOf(frame, 200_000))))
        .hasMessageContaining("too long");
  }

  /** With a right checksum, garbage reaches the parsers, which may throw nothing but Malformed. */
  @Test
  void garbageIsReadOrRefusedButNeverBelievedAboutItsSize() throws IOException {
    Random random = new Random(1);
    List<byte[]> frames = sample();
    List<Consumer<byte[]>> readers =
        List.of(
            Terms::decode,
            Introduction::decode,
            letter -> Batch.decode(letter, 41, new Packet[] {new Packet()}),
            letter -> Report.decode(0, letter));
    int refused = 0;
    for (int trial = 0; trial < 40_000; trial++) {
      byte[] original = frames.get(trial % 4);
      byte[] garbage =
          Arrays.copyOf(
              original, random.nextInt(4) == 0 ? 4 + random.nextInt(200) : original.length);
      for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
        garbage[random.nextInt(garbage.length)] = (byte) random.nextInt();
      }
      try {
        readers.get(trial % 4).accept(letter(sealed(garbage)));
      } catch (Malformed expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(20_000, 39_000);
  }

  /** Puts the right checksum at the end of a frame. */
  static byte[] sealed(byte[] frame) {
    CRC32C crc = new CRC32C();
    crc.update(frame, 0, frame.length - 4);
    ByteBuffer.wrap(frame).putInt(frame.length - 4, (int) crc.getValue());
    return frame;
  }

  static byte[] letter(byte[] frame) {
    ByteBuffer piece = Frame.decode(frame).piece();
    byte[] letter = new byte[piece.remaining()];
    piece.get(letter);
    return letter;
  }

  private static List<byte[]> sample() throws IOException {
    try (InputStream in = WireTest.class.getResourceAsStream("/wire-version-1.hex")) {
      return new String(in.readAllBytes(), StandardCharsets.US_ASCII)
          .lines()
          .map(HexFormat.of()::parseHex)
          .toList();
    }
  }
}
