package org.dcadmm.cluster.internal.run;

import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.dcadmm.cluster.internal.wire.Subject;
import org.dcadmm.core.internal.engine.Packet;

/**
 * One round's packets from one host to another. Both know whose they are, so they bear no names.
 */
final class Batch {
  private Batch() {}

  /** Writes the packets, with the iteration after which hosts are next to save. */
  static byte[] encode(long round, int saveAfter, Packet[] packets) {
    long size = Long.BYTES + Integer.BYTES;
    for (Packet packet : packets) {
      size += 2 * Integer.BYTES + (long) Double.BYTES * packet.length();
    }
    Encoder out = Subject.BATCH.letter(Math.toIntExact(size)).int64(round).int32(saveAfter);
    for (Packet packet : packets) {
      out.numbers(packet.body().numbers(), packet.body().length());
      out.numbers(packet.control().numbers(), packet.control().length());
    }
    return out.toBytes();
  }

  /** Fills the packets, and returns the iteration after which hosts are next to save. */
  static int decode(byte[] letter, long round, Packet[] packets) {
    Decoder in = Subject.BATCH.read(letter);
    if (in.int64() != round) {
      throw new Malformed("its batch is not that of round " + round);
    }
    int saveAfter = in.int32();
    for (Packet packet : packets) {
      in.numbers(packet.body()::reserve);
      in.numbers(packet.control()::reserve);
    }
    in.end();
    return saveAfter;
  }
}
