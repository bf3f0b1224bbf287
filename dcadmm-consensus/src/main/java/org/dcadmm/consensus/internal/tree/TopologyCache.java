package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The last network that a strategy's nodes learned. Each learns it by its own messages, but those
 * in one process search for its root only once, which is most of the work in a small solve.
 */
public final class TopologyCache {
  private double[][] records = {};
  private @Nullable Topology topology;

  /** Takes each agent's record, with its packed out-neighbours at index 1. */
  synchronized Topology of(double[][] learned) {
    if (topology == null || !hasLinksOf(learned)) {
      topology =
          new Topology(
              Arrays.stream(learned).map(record -> Packed.unpack(record, 1)).toArray(int[][]::new));
      records =
          Arrays.stream(learned)
              .map(record -> Arrays.copyOf(record, 1 + Packed.length(record, 1)))
              .toArray(double[][]::new);
    }
    return topology;
  }

  private boolean hasLinksOf(double[][] learned) {
    boolean same = learned.length == records.length;
    for (int agent = 0; same && agent < learned.length; agent++) {
      int end = records[agent].length;
      same =
          learned[agent].length >= end
              && Arrays.equals(records[agent], 1, end, learned[agent], 1, end);
    }
    return same;
  }
}
