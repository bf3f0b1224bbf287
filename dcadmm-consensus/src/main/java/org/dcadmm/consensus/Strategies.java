package org.dcadmm.consensus;

import java.util.Set;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.dcadmm.api.NodeContext;
import org.dcadmm.consensus.internal.BoxNode;
import org.dcadmm.consensus.internal.EpsilonNode;

/**
 * The built-in consensus strategies. Each is immutable, and is also found by its name through
 * {@link org.dcadmm.api.ConsensusStrategyProvider}.
 *
 * <p>Below, p is the length of the vectors and D the bound on the diameter. A tolerance may be
 * infinite; one that is below the rounding error of the values is raised to it.
 */
public final class Strategies {
  private Strategies() {}

  /**
   * Returns {@code epsilon}: push-sum that stops when every agent's ball of known radius holds the
   * average (Khatana and Salapaka, Algorithm 1). An average takes a multiple of D rounds, at least
   * 2D, and a message has at most p + 5 numbers. Needs perfect links.
   */
  public static ConsensusStrategy epsilon() {
    return new Named("epsilon", Set.of(Promise.ACCURACY), EpsilonNode::new);
  }

  /**
   * Returns {@code box}: push-sum that stops when the box around all estimates is small, and gives
   * every agent its midpoint. A message has about p numbers, or 3p during the D rounds that flood a
   * box. Needs perfect links.
   */
  public static ConsensusStrategy box() {
    return new Named("box", Set.of(Promise.ACCURACY, Promise.IDENTICAL_RESULTS), BoxNode::new);
  }

  private record Named(String name, Set<Promise> promises, ConsensusStrategy nodes)
      implements ConsensusStrategy {
    @Override
    public ConsensusNode node(NodeContext context) {
      return nodes.node(context);
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
