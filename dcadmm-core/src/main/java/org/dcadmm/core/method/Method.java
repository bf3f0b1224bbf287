package org.dcadmm.core.method;

import java.util.Optional;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;

/** A distributed method with all its parameters chosen. Immutable. */
public interface Method {
  /** Returns the name, with its parameters, that reports record. */
  String name();

  /** Returns why the method cannot solve this problem on this network, as a sentence. */
  Optional<String> refusal(Problem problem, Network network);

  /** Returns one agent's part in a new run. Called only if there is no refusal. */
  Peer peer(PeerContext context);
}
