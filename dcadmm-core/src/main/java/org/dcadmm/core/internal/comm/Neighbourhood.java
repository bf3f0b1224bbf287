package org.dcadmm.core.internal.comm;

import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.NodeContext;
import org.dcadmm.core.Network;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.graph.FaultModel;

/** All that an agent knows of the network, for a node that averages vectors of some length. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record Neighbourhood(
    int index,
    int agents,
    int dimension,
    int[] senders,
    int[] receivers,
    int diameter,
    int maxDelay,
    boolean synchronous,
    long seed)
    implements NodeContext {

  /** Takes settings whose diameter and strategy are filled in. */
  static Neighbourhood of(int index, Network network, FaultModel faults, Settings settings) {
    boolean needsClock =
        !settings
            .consensus()
            .orElseThrow()
            .promises()
            .contains(ConsensusStrategy.Promise.SURVIVES_LOSS);
    return new Neighbourhood(
        index,
        network.size(),
        0,
        network.inNeighbours(index),
        network.outNeighbours(index),
        Math.max(1, settings.diameter().orElseThrow()),
        faults.maxDelay(),
        faults.isPerfect() || needsClock,
        settings.seed());
  }

  Neighbourhood withDimension(int length) {
    return new Neighbourhood(
        index, agents, length, senders, receivers, diameter, maxDelay, synchronous, seed);
  }

  @Override
  public int inDegree() {
    return senders.length;
  }

  @Override
  public int outDegree() {
    return receivers.length;
  }

  @Override
  public int inNeighbour(int k) {
    return senders[k];
  }

  @Override
  public int outNeighbour(int k) {
    return receivers[k];
  }
}
