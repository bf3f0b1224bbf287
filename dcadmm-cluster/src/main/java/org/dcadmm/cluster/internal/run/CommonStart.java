package org.dcadmm.cluster.internal.run;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.wire.Decoder;
import org.dcadmm.cluster.internal.wire.Digest;
import org.dcadmm.cluster.internal.wire.Encoder;
import org.dcadmm.core.Problem;
import org.dcadmm.core.WarmStart;
import org.jspecify.annotations.Nullable;

/** Gives every host the same shared point and prices to start from, though some may be new. */
final class CommonStart {
  private CommonStart() {}

  /** Returns this host's start. Only if the hosts' differ does the first that has one send it. */
  static @Nullable WarmStart agree(@Nullable WarmStart own, Job job, Mesh mesh) {
    Problem problem = job.problem();
    Encoder shared = new Encoder(64);
    if (own != null) {
      shared.numbers(own.x(), problem.sharedDimension()).map(own.common(), Encoder::numbers);
    }
    long digest = own == null ? 0 : Digest.of(shared) | 1;
    List<Long> digests =
        mesh.allGather(new Encoder(8).int64(digest).toBytes(), part -> new Decoder(part).int64());
    if (digests.stream().allMatch(other -> other == digest)) {
      return own;
    }
    int first =
        IntStream.range(0, digests.size())
            .filter(host -> digests.get(host) != 0)
            .findFirst()
            .orElseThrow();
    Decoder in =
        mesh.allGather(first == job.self() ? shared.toBytes() : new byte[0], Decoder::new)
            .get(first);
    if (digests.get(first) == digest) {
      return own;
    }
    // Hosts that differ in the shared variables are refused next.
    return WarmStart.of(
        Arrays.copyOf(in.numbers(), problem.dimension()), in.map(Decoder::numbers), Map.of());
  }
}
