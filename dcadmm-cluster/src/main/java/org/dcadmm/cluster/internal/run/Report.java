package org.dcadmm.cluster.internal.run;

import java.util.Map;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Traffic;

/**
 * How one host's rounds ended.
 *
 * @param answer the digest of x if its agents ended by themselves
 * @param halted why they did not; empty if they did
 * @param traffic the rounds, and what its own agents sent
 * @param verdicts of the guarantees, by name, as far as its own agents go
 */
record Report(
    Status status,
    long answer,
    String halted,
    Traffic traffic,
    Map<String, Guarantee.Verdict> verdicts) {
  boolean isHalt() {
    return !halted.isEmpty();
  }

  byte[] encode() {
    return new Encoder(256)
        .constant(status)
        .int64(answer)
        .text(halted)
        .one(traffic, TrafficCodec::write)
        .map(verdicts, Encoder::constant)
        .toBytes();
  }

  static Report decode(byte[] message) {
    Decoder in = new Decoder(message);
    Report read =
        new Report(
            in.constant(Status.class),
            in.int64(),
            in.text(),
            TrafficCodec.read(in),
            in.map(verdict -> verdict.constant(Guarantee.Verdict.class)));
    in.end();
    return read;
  }
}
