package org.dcadmm.cluster.internal.run;

import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;

/**
 * How a host of a session asks for a solve.
 *
 * @param delivered the number of the last solve whose answer its user has
 * @param holdsNext whether it holds the answer after that, which was cut off from its user
 * @param changed whether any of its data have changed since its last answer
 * @param description its part in the {@link Posing}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Asking(long delivered, boolean holdsNext, boolean changed, byte[] description) {
  byte[] encode() {
    return new Encoder(64)
        .int64(delivered)
        .int32(holdsNext ? 1 : 0)
        .int32(changed ? 1 : 0)
        .bytes(description)
        .toBytes();
  }

  static Asking decode(byte[] message) {
    Decoder in = new Decoder(message);
    Asking read = new Asking(in.int64(), in.int32() != 0, in.int32() != 0, in.bytes());
    in.end();
    return read;
  }
}
