package org.dcadmm.cluster.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dcadmm.api.Message;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.dcadmm.core.internal.comm.Packet;

/**
 * One round's packets from one host to another. Both know whose they are, so they bear no names.
 */
final class Batch {
  private static final int EVERYONE = -1;

  /** Comes before the recipients of a body that has packed numbers. */
  private static final int PACKED = -2;

  private Batch() {}

  /** Writes the packets, with the iteration after which hosts are next to save. */
  static byte[] encode(long round, int saveAfter, Packet[] packets, IntPredicate withBody) {
    Encoder out = new Encoder(size(packets, withBody)).int64(round).int32(saveAfter);
    for (int k = 0; k < packets.length; k++) {
      Packet packet = packets[k];
      int[] some = withBody.test(k) ? packet.body.recipients() : new int[0];
      boolean packed = withBody.test(k) && packet.body.packed() > 0;
      IntStream recipients = some == null ? IntStream.of(EVERYONE) : Arrays.stream(some);
      out.list(
          (packed ? IntStream.concat(IntStream.of(PACKED), recipients) : recipients)
              .boxed()
              .toList(),
          Encoder::int32);
      if (packed) {
        writePacked(packet.body, out);
      }
      out.numbers(packet.body.numbers(), withBody.test(k) ? packet.body.length() : 0);
      out.numbers(packet.flood.numbers(), packet.flood.length());
    }
    return out.toBytes();
  }

  /** Returns about the size, so that a large batch is not copied as it grows. */
  private static int size(Packet[] packets, IntPredicate withBody) {
    long size = 0;
    for (int k = 0; k < packets.length; k++) {
      size += 8 + (withBody.test(k) ? packets[k].body.length() : 0) + packets[k].flood.length();
    }
    return (int) Math.min(size * Double.BYTES, Frame.LARGEST_PAYLOAD);
  }

  /** Fills the packets, and returns the iteration after which hosts are next to save. */
  static int decode(byte[] message, long round, Packet[] packets) {
    Decoder in = new Decoder(message);
    if (in.int64() != round) {
      throw new Malformed("its batch is not that of round " + round);
    }
    int saveAfter = in.int32();
    for (Packet packet : packets) {
      List<Integer> some = in.list(Decoder::int32);
      packet.body.clear();
      if (!some.isEmpty() && some.get(0) == PACKED) {
        some = some.subList(1, some.size());
        readPacked(in, packet.body);
      }
      if (some.equals(List.of(EVERYONE))) {
        packet.body.sendToAll();
      } else {
        packet.body.sendTo(some.stream().mapToInt(Integer::intValue).toArray());
      }
      in.numbers(packet.body::reserve);
      in.numbers(packet.flood::reserve);
    }
    in.end();
    return saveAfter;
  }

  private static void writePacked(Message body, Encoder out) {
    long bits = body.bits() - (long) Double.SIZE * body.length();
    byte[] bytes = new byte[Math.toIntExact((bits + Byte.SIZE - 1) / Byte.SIZE)];
    for (int k = 0; k < bytes.length; k++) {
      long at = (long) Byte.SIZE * k;
      bytes[k] = (byte) body.unpack(at, (int) Math.min(Byte.SIZE, bits - at));
    }
    out.int32(body.packed()).int64(bits).bytes(bytes);
  }

  /** The widths are not sent, so the bits are cut into as many numbers of about equal width. */
  private static void readPacked(Decoder in, Message body) {
    int count = in.int32();
    long bits = in.int64();
    byte[] bytes = in.bytes();
    if (count < 1
        || bits < count
        || bits > (long) Long.SIZE * count
        || bytes.length != (bits + Byte.SIZE - 1) / Byte.SIZE) {
      throw new Malformed("the sizes of its packed numbers do not agree");
    }
    Message all = new Message();
    for (byte one : bytes) {
      all.pack(Byte.toUnsignedLong(one), Byte.SIZE);
    }
    for (int left = count; left > 0; left--) {
      int width = (int) ((bits - body.bits()) / left);
      body.pack(all.unpack(body.bits(), width), width);
    }
  }
}
