package org.dcadmm.consensus.internal.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.dcadmm.api.NodeContext;
import org.jspecify.annotations.Nullable;

/**
 * Passes every agent's terms to every other along shortest paths, which takes about half the steps
 * of the two trees. Each agent adds them in the tree's order, so the bits are the same.
 */
final class AllGather implements Reduction {
  static final int MAX_AGENTS = 8;
  static final int MAX_DIAMETER = 3;
  static final int MAX_LENGTH = 20_000;

  private final Topology topology;
  private final int[][] routes;
  private final Terms terms;
  private final boolean synchronous;
  private final Records records;

  /** Takes for each source the out-neighbours that get its terms from this agent. */
  AllGather(NodeContext context, Topology topology, int[][] routes, Terms terms) {
    this.topology = topology;
    this.routes = routes;
    this.terms = terms;
    synchronous = context.synchronous();
    records = new Records(context.agents(), context.index(), terms.values());
  }

  @Override
  public @Nullable Output send() {
    List<double[]> parts = new ArrayList<>();
    var recipients = new BitSet();
    for (double[] record : records.toSend(synchronous)) {
      int[] route = routes[records.source(record)];
      if (route.length > 0) {
        parts.add(record);
      }
      for (int k : route) {
        recipients.set(k);
      }
    }
    return parts.isEmpty() ? null : new Output(recipients.stream().toArray(), parts);
  }

  @Override
  public void receive(int sender, double[] numbers, int from, int to) {
    records.read(numbers, from, to);
  }

  @Override
  public boolean finished(int steps) {
    return records.complete() && (!synchronous || steps >= topology.diameter());
  }

  @Override
  public double[] total() {
    double[][] values = records.bySource();
    Arrays.setAll(values, i -> Arrays.copyOfRange(values[i], 1, values[i].length));
    return topology.reduce(terms, values);
  }
}
