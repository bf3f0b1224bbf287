package org.dcadmm.baselines;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;

/** A method put together from its name, its needs and its peers. */
record Rival(String name, List<Need> needs, Function<PeerContext, Peer> peers) implements Method {
  @Override
  public Optional<String> refusal(Problem problem, Network network) {
    return Stream.concat(Stream.of(Need.COMMON_X), needs.stream())
        .flatMap(need -> need.refusal(problem, network).stream())
        .findFirst();
  }

  @Override
  public Peer peer(PeerContext context) {
    return peers.apply(context);
  }
}
