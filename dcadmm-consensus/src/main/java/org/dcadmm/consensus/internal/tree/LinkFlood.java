package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.dcadmm.api.NodeContext;
import org.jspecify.annotations.Nullable;

/**
 * Teaches every agent the whole network, in as many steps as its true diameter. Each agent floods
 * its out-neighbours' numbers, and an attachment.
 */
final class LinkFlood implements Phase {
  /** Beyond this, it costs too much for every agent to hold all links and search for the root. */
  static final int MAX_AGENTS = 256;

  private final boolean synchronous;
  private final Records records;
  private final TopologyCache cache;
  private @Nullable Topology topology;

  LinkFlood(NodeContext context, TopologyCache cache, double[] attachment) {
    this.cache = cache;
    synchronous = context.synchronous();
    double[] links = Packed.of(context.outDegree(), context::outNeighbour);
    records = new Records(context.agents(), context.index(), links, attachment);
  }

  @Override
  public @Nullable Output send() {
    List<double[]> parts = records.toSend(synchronous);
    return parts.isEmpty() ? null : new Output(null, parts);
  }

  @Override
  public void receive(int sender, double[] numbers, int from, int to) {
    records.read(numbers, from, to);
  }

  @Override
  public boolean finished(int steps) {
    if (topology == null && records.complete()) {
      topology = cache.of(records.bySource());
    }
    return topology != null && (!synchronous || steps >= topology.diameter());
  }

  Topology topology() {
    return Objects.requireNonNull(topology);
  }

  /** Returns a copy of every agent's attachment. */
  double[][] attachments() {
    return Arrays.stream(records.bySource())
        .map(record -> Arrays.copyOfRange(record, 1 + Packed.length(record, 1), record.length))
        .toArray(double[][]::new);
  }
}
