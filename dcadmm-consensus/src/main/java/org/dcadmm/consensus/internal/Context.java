package org.dcadmm.consensus.internal;

import org.dcadmm.api.NodeContext;

/** A node's context as plain values. The neighbours' numbers ascend. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Context(
    int index,
    int agents,
    int dimension,
    int[] outNeighbours,
    int[] inNeighbours,
    int diameter,
    int maxDelay,
    long seed,
    boolean synchronous)
    implements NodeContext {
  @Override
  public int outDegree() {
    return outNeighbours.length;
  }

  @Override
  public int inDegree() {
    return inNeighbours.length;
  }

  @Override
  public int outNeighbour(int k) {
    return outNeighbours[k];
  }

  @Override
  public int inNeighbour(int k) {
    return inNeighbours[k];
  }
}
