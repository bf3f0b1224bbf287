package org.dcadmm.cluster.internal.run;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Malformed;
import org.dcadmm.core.internal.comm.Packet;

/** Gives the fuzzer the cluster's decoders, which are private to this package. */
public final class WireDecoders {
  /** The round of the batch in the stored sample. */
  private static final long ROUND = 41;

  private WireDecoders() {}

  /** Corrects a frame's checksum, which no fuzzer would guess, and reads it as every message. */
  public static void decode(byte[] bytes) {
    byte[] frame = bytes.clone();
    int end = frame.length - Integer.BYTES;
    if (end >= 0) {
      CRC32C crc = new CRC32C();
      crc.update(frame, 0, end);
      ByteBuffer.wrap(frame).putInt(end, (int) crc.getValue());
    }
    refusable(() -> decodeMessage(Frame.decode(frame).payload()));
  }

  private static void decodeMessage(byte[] message) {
    refusable(() -> CommonSettings.decode(message));
    refusable(() -> Introduction.decode(message));
    refusable(() -> Batch.decode(message, ROUND, new Packet[] {new Packet()}));
    refusable(() -> Report.decode(message));
  }

  private static void refusable(Runnable decoder) {
    try {
      decoder.run();
    } catch (Malformed refusal) {
      // The one failure that a decoder may have.
    }
  }
}
