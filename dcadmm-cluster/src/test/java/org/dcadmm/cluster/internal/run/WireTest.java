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
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.dcadmm.api.Message;
import org.dcadmm.cluster.Host;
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
  void version2IsReadAndWrittenAsStored() throws IOException {
    List<byte[]> frames = sample(2);
    for (int k = 0; k < frames.size(); k++) {
      Frame frame = Frame.decode(frames.get(k));
      assertThat(List.of(frame.epoch(), frame.host(), (int) frame.number()))
          .containsExactly(3, 1, k);
      assertThat(frame.type()).isEqualTo(k == 2 ? Frame.Type.DATA : Frame.Type.GATHER);
      assertThat(frame.encode()).isEqualTo(frames.get(k));
    }
    List<byte[]> messages = frames.stream().map(WireTest::payload).toList();

    CommonSettings common = new CommonSettings(Map.of("the profile", "auto"));
    assertThat(CommonSettings.decode(messages.get(0))).isEqualTo(common);
    assertThat(common.encode()).isEqualTo(messages.get(0));

    Introduction introduction = Introduction.decode(messages.get(1));
    assertThat(introduction.agents()).containsExactly("mill");
    assertThat(introduction.links()).containsExactly(new Host.Link("mill", "farm"));
    assertThat(introduction.shared()).containsExactly(0.5);
    assertThat(introduction.held()).containsExactly(new Introduction.Held(8, 77, 88, 66, 4));
    assertThat(introduction.encode()).isEqualTo(messages.get(1));

    Packet[] packets = {new Packet()};
    assertThat(Batch.decode(messages.get(2), 41, packets)).isEqualTo(9);
    assertThat(packets[0].body.numbers()).containsExactly(1.5, -0.0);
    assertThat(packets[0].body.recipients()).containsExactly(2);
    assertThat(packets[0].flood.numbers()).containsExactly(Double.POSITIVE_INFINITY);
    assertThat(Batch.encode(41, 9, packets, k -> true)).isEqualTo(messages.get(2));

    Report report =
        new Report(
            Status.SOLVED,
            99,
            "",
            new Traffic(42, 84, 252),
            Map.of("assumption-3", Guarantee.Verdict.HOLDS));
    assertThat(Report.decode(messages.get(3))).isEqualTo(report);
    assertThat(report.encode()).isEqualTo(messages.get(3));
  }

  @Test
  void packedNumbersTravelInTheirOwnBits() {
    Packet[] sent = {new Packet()};
    Packet[] received = {new Packet()};
    sent[0].body.reserve(1)[0] = 2.5;
    int plain = Batch.encode(1, 0, sent, k -> true).length;
    Random random = new Random(1);
    long[] values = random.longs(1001, 0, 8).toArray();
    Arrays.stream(values).forEach(value -> sent[0].body.pack(value, 3));
    sent[0].body.pack(-1, 64);
    byte[] batch = Batch.encode(1, 0, sent, k -> true);
    assertThat(batch.length - plain).isEqualTo(20 + (3 * 1001 + 64 + 7) / 8);

    for (int again = 0; again < 2; again++) {
      Batch.decode(batch, 1, received);
    }
    Message body = received[0].body;
    assertThat(IntStream.range(0, 1001).mapToLong(k -> body.unpack(3L * k, 3)).toArray())
        .isEqualTo(values);
    assertThat(body.unpack(3 * 1001, 64)).isEqualTo(-1);
    assertThat(body.numbers()).containsExactly(2.5);
    assertThat(body.bits()).isEqualTo(sent[0].body.bits());
    assertThat(body.packed()).isEqualTo(1002);
    assertThat(body.recipients()).isNull();

    for (int at : new int[] {24, 28, 33, 36, 38}) { // Within the count, the bits and the length.
      byte[] damaged = batch.clone();
      damaged[at] = (byte) 0x7f;
      assertThatThrownBy(() -> Batch.decode(damaged, 1, received)).isInstanceOf(Malformed.class);
    }
  }

  @Test
  void everyFlippedBitAndEveryCutIsRefused() throws IOException {
    byte[] frame = sample(2).get(2);
    for (int bit = 0; bit < 8 * frame.length; bit++) {
      byte[] damaged = frame.clone();
      damaged[bit / 8] ^= (byte) (1 << (bit % 8));
      byte[] cut = Arrays.copyOf(frame, bit / 8);
      assertThatThrownBy(() -> Frame.decode(damaged)).isInstanceOf(Malformed.class);
      assertThatThrownBy(() -> Frame.decode(cut)).isInstanceOf(Malformed.class);
    }
    assertThatThrownBy(() -> Frame.size(frame, Integer.MAX_VALUE))
        .hasMessageContaining("out of range");
  }

  @Test
  void version1IsRefusedByName() throws IOException {
    assertThat(sample(1))
        .hasSize(4)
        .allSatisfy(
            frame ->
                assertThatThrownBy(() -> Frame.decode(frame))
                    .hasMessage(
                        "the wire format is version 1 (dcadmm 0.1.0) there and version 2 here"));
  }

  /** With a right checksum, garbage reaches the parsers, which may throw nothing but Malformed. */
  @Test
  void garbageIsReadOrRefusedButNeverBelievedAboutItsSize() throws IOException {
    Random random = new Random(1);
    List<byte[]> frames = sample(2);
    List<Consumer<byte[]>> readers =
        List.of(
            CommonSettings::decode,
            Introduction::decode,
            message -> Batch.decode(message, 41, new Packet[] {new Packet()}),
            Report::decode);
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
        readers.get(trial % 4).accept(payload(sealed(garbage)));
      } catch (Malformed expected) {
        refused++;
      }
    }
    assertThat(refused).isBetween(20_000, 39_000);
  }

  /** Puts the right checksum at the end of a frame. */
  private static byte[] sealed(byte[] frame) {
    CRC32C crc = new CRC32C();
    crc.update(frame, 0, frame.length - 4);
    ByteBuffer.wrap(frame).putInt(frame.length - 4, (int) crc.getValue());
    return frame;
  }

  private static byte[] payload(byte[] frame) {
    return Frame.decode(frame).payload();
  }

  private static List<byte[]> sample(int version) throws IOException {
    try (InputStream in = WireTest.class.getResourceAsStream("/wire-version-" + version + ".hex")) {
      return new String(in.readAllBytes(), StandardCharsets.US_ASCII)
          .lines()
          .map(HexFormat.of()::parseHex)
          .toList();
    }
  }
}
