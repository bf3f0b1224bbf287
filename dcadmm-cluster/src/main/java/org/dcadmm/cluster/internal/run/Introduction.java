package org.dcadmm.cluster.internal.run;

import java.util.List;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.cluster.internal.wire.Malformed;

/**
 * What a host tells the others at the start of a session. It holds none of its agents' data.
 *
 * @param shared the fingerprint of the shared part
 * @param held the checkpoints that it can resume from
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Introduction(List<String> agents, List<Host.Link> links, double[] shared, List<Held> held) {
  /**
   * One sound checkpoint.
   *
   * @param run the session in which its run began, the same at all hosts
   * @param layout the digest of that run's agents and links
   * @param session the one that wrote it. Two may reach an iteration with different settings
   * @param previous the iteration of the checkpoint before it, or 0
   */
  record Held(int iteration, long run, long layout, long session, int previous) {}

  byte[] encode() {
    return new Encoder(256)
        .list(agents, Encoder::text)
        .list(links, (out, link) -> out.text(link.from()).text(link.to()))
        .numbers(shared)
        .list(
            held,
            (out, one) ->
                out.int32(one.iteration)
                    .int64(one.run)
                    .int64(one.layout)
                    .int64(one.session)
                    .int32(one.previous))
        .toBytes();
  }

  static Introduction decode(byte[] message) {
    Decoder in = new Decoder(message);
    Introduction read =
        new Introduction(
            in.list(Decoder::text),
            in.list(link -> new Host.Link(link.text(), link.text())),
            in.numbers(),
            in.list(
                one -> new Held(one.int32(), one.int64(), one.int64(), one.int64(), one.int32())));
    in.end();
    if (read.agents.isEmpty()) {
      throw new Malformed("it has no agents");
    }
    return read;
  }
}
