package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.KeyedTerms;
import org.dcadmm.api.NodeContext;
import org.jspecify.annotations.Nullable;

/**
 * What an agent keeps of the network. It depends on the links alone, not on how they were learned.
 */
final class Plan {
  private final NodeContext context;
  private final Role role;
  private final int[] rank;

  /** The whole network, where an all-gather pays. */
  private final @Nullable Topology small;

  private final int[][] routes;

  Plan(NodeContext context, Role role) {
    this(context, role, null);
  }

  private Plan(NodeContext context, Role role, @Nullable Topology small) {
    this.context = context;
    this.role = role;
    this.small = small;
    rank = new int[context.inDegree()];
    Arrays.fill(rank, -1);
    for (int k = 0; k < role.children().length; k++) {
      rank[role.children()[k]] = k;
    }
    routes = new int[small == null ? 0 : context.agents()][];
    if (small != null) {
      Arrays.setAll(routes, source -> small.successors(small.treeFrom(source), context.index()));
    }
  }

  static Plan of(NodeContext context, Topology topology) {
    boolean gathers =
        context.agents() <= AllGather.MAX_AGENTS
            && topology.diameter() <= AllGather.MAX_DIAMETER
            && topology.diameter() < topology.steps();
    return new Plan(context, topology.role(context.index()), gathers ? topology : null);
  }

  Reduction reduction(Terms terms) {
    return small != null && terms.values().length <= AllGather.MAX_LENGTH
        ? new AllGather(context, small, routes, terms)
        : new TreeReduction(role, rank, terms, context.synchronous());
  }

  Reduction reduction(KeyedTerms terms) {
    return new KeyedReduction(context, role, rank, terms);
  }

  boolean isRoot() {
    return role.parent().length == 0;
  }

  /** Returns the role, followed by the links if they are kept. */
  double[] save() {
    DoubleStream.Builder state = DoubleStream.builder();
    Arrays.stream(role.pack()).forEach(state);
    for (int agent = 0; small != null && agent < context.agents(); agent++) {
      Arrays.stream(Packed.of(small.outNeighbours(agent))).forEach(state);
    }
    return state.build().toArray();
  }

  static Plan restore(NodeContext context, double[] state) {
    try {
      int at = Packed.length(state, 0);
      if (at == state.length) {
        return new Plan(context, Role.unpack(state, 0));
      }
      int[][] out = new int[context.agents()][];
      for (int agent = 0; agent < out.length; agent++) {
        out[agent] = Packed.unpack(state, at);
        at += Packed.length(state, at);
      }
      return of(context, new Topology(out));
    } catch (RuntimeException e) {
      throw new InvalidInputException(
          "The saved consensus state does not describe this network. Resume with the strategy and"
              + " the network that it was saved from.",
          e);
    }
  }
}
