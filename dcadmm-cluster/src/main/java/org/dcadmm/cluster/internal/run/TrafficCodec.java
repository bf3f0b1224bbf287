package org.dcadmm.cluster.internal.run;

import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.internal.comm.Traffic;

/** Counts of traffic as bytes. The bits are left out if they are 64 for each number. */
final class TrafficCodec {
  private TrafficCodec() {}

  /**
   * A negative count of numbers is the complement of the real one, and says that the bits follow.
   */
  static void write(Encoder out, Traffic traffic) {
    out.int64(traffic.rounds()).int64(traffic.messages());
    if (traffic.bits() == Double.SIZE * traffic.numbers()) {
      out.int64(traffic.numbers());
    } else {
      out.int64(~traffic.numbers()).int64(traffic.bits());
    }
  }

  static Traffic read(Decoder in) {
    long rounds = in.int64();
    long messages = in.int64();
    long numbers = in.int64();
    return numbers < 0
        ? new Traffic(rounds, messages, ~numbers, in.int64())
        : new Traffic(rounds, messages, numbers);
  }
}
