package org.dcadmm.cluster.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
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

  private Batch() {}

  /** Writes the packets, with the iteration after which hosts are next to save. */
  static byte[] encode(long round, int saveAfter, Packet[] packets, IntPredicate withBody) {
    Encoder out = new Encoder(size(packets, withBody)).int64(round).int32(saveAfter);
    for (int k = 0; k < packets.length; k++) {
      Packet packet = packets[k];
      int[] some = withBody.test(k) ? packet.body.recipients() : new int[0];
      out.list(
          some == null ? List.of(EVERYONE) : Arrays.stream(some).boxed().toList(), Encoder::int32);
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
}
