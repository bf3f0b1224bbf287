package org.dcadmm.consensus;

import java.util.EnumSet;
import java.util.Set;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.NodeContext;
import org.dcadmm.consensus.internal.BoxNode;
import org.dcadmm.consensus.internal.EpsilonNode;
import org.dcadmm.consensus.internal.ExactRatioNode;
import org.dcadmm.consensus.internal.QuantisedNode;
import org.dcadmm.consensus.internal.RunningSumNode;
import org.dcadmm.consensus.internal.WeightBalancingNode;
import org.dcadmm.consensus.internal.tree.MaskedNode;
import org.dcadmm.consensus.internal.tree.TopologyCache;
import org.dcadmm.consensus.internal.tree.TreeNode;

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
   * Returns {@code tree}: exact sums, maxima and minima. The agents learn the links in their first
   * exchange. After that, partial sums go up one spanning tree and the total comes down another, in
   * at most 2D rounds and 2(n − 1) messages; a few agents with short vectors pass them all to each
   * other instead, in D rounds. The order of the additions depends on the network alone. It stands
   * any delay, loss, duplication and reordering, if every link delivers again.
   */
  public static ConsensusStrategy tree() {
    TopologyCache cache = new TopologyCache();
    return new Named(
        "tree",
        Set.of(
            Promise.ACCURACY,
            Promise.IDENTICAL_RESULTS,
            Promise.SURVIVES_DELAY,
            Promise.SURVIVES_LOSS,
            Promise.EXACT),
        new ConsensusStrategy() {
          @Override
          public ConsensusNode node(NodeContext context) {
            return new TreeNode(context, cache);
          }

          @Override
          public boolean reducesByKey() {
            return true;
          }
        });
  }

  /**
   * Returns {@code masked}: {@link #tree} on terms that carry pairwise masks, which cancel exactly.
   * It guards against peers who follow the protocol and read what they get. It does not hide the
   * totals. The solver asks it for sums alone; maxima that another caller asks for are not masked.
   *
   * <p>It takes 3 to 128 agents, and 17 numbers for each sum. A total is the exact sum, rounded
   * once, of terms from 1e-100 to 1e102 in size. Smaller terms are rounded to a multiple of 2^−388,
   * and those from 2^340 count as infinite.
   */
  public static ConsensusStrategy masked() {
    Set<Promise> promises = EnumSet.of(Promise.MASKED);
    promises.addAll(tree().promises());
    TopologyCache cache = new TopologyCache();
    return new Named("masked", Set.copyOf(promises), context -> new MaskedNode(context, cache));
  }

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
    return new Named(
        "box",
        Set.of(Promise.ACCURACY, Promise.IDENTICAL_RESULTS),
        context -> new BoxNode(context, 0));
  }

  /** Returns {@link #quantised(int)} with 4 bits. */
  public static ConsensusStrategy quantised() {
    ConsensusStrategy usual = quantised(4);
    return new Named("quantised", usual.promises(), usual);
  }

  /**
   * Returns {@code quantised}: {@link #box} on differences that are rounded to a few bits, with
   * each rounding error kept at its sender. A message has {@code bits}·p + 32 bits, 32 more in an
   * average's first D rounds, and about 10p more while a box floods. Needs perfect links.
   *
   * @throws InvalidInputException unless {@code bits} is from 1 to 32
   */
  public static ConsensusStrategy quantised(int bits) {
    if (bits < 1 || bits > Integer.SIZE) {
      throw new InvalidInputException("'bits' is " + bits + ". Give a whole number from 1 to 32.");
    }
    return new Named(
        "quantised:bits=" + bits,
        Set.of(Promise.ACCURACY, Promise.IDENTICAL_RESULTS),
        context -> new QuantisedNode(context, bits));
  }

  /**
   * Returns {@code exact-ratio}: each agent learns once how to extrapolate push-sum to its limit,
   * after which an average takes at most as many rounds as there are agents (after Jiang and
   * Charalambous). Rounding defeats that on many networks, so the agents test it and fall back on
   * {@link #epsilon}. The test is statistical, so accuracy is not promised. Needs perfect links.
   */
  public static ConsensusStrategy exactRatio() {
    return new Named("exact-ratio", Set.of(), ExactRatioNode::new);
  }

  /**
   * Returns {@code delay-tolerant}: {@link #box} for links on which each message arrives once, up
   * to τ rounds late. A box takes (1 + τ)D rounds to flood.
   */
  public static ConsensusStrategy delayTolerant() {
    return new Named(
        "delay-tolerant",
        Set.of(Promise.ACCURACY, Promise.IDENTICAL_RESULTS, Promise.SURVIVES_DELAY),
        context -> new BoxNode(context, context.maxDelay()));
  }

  /**
   * Returns {@code loss-tolerant}: push-sum by running sums (after Hadjicostis, Vaidya and
   * Domínguez-García), with box termination that needs no common clock. It stands any delay, loss,
   * duplication and reordering, if every link delivers again. A message has at most 6p + 5 numbers.
   */
  public static ConsensusStrategy lossTolerant() {
    return new Named(
        "loss-tolerant",
        Set.of(
            Promise.ACCURACY,
            Promise.IDENTICAL_RESULTS,
            Promise.SURVIVES_DELAY,
            Promise.SURVIVES_LOSS),
        RunningSumNode::new);
  }

  /**
   * Returns {@link #weightBalancing(int)} with ⌈D²/2⌉ rounds, which keeps ADMM stable on directed
   * rings.
   */
  public static ConsensusStrategy weightBalancing() {
    return new Named("weight-balancing", Set.of(), WeightBalancingNode::new);
  }

  /**
   * Returns {@code weight-balancing}: a fixed number of rounds of mixing, with weights that the
   * agents balance as they go (after Rokade and Kalaimani). It ignores the tolerance, and promises
   * only to lose no mass. With too few rounds, ADMM can diverge. Needs perfect links.
   *
   * @throws InvalidInputException if {@code rounds} is not positive
   */
  public static ConsensusStrategy weightBalancing(int rounds) {
    if (rounds < 1) {
      throw new InvalidInputException(
          "'rounds' is " + rounds + ". Give a whole number of at least 1.");
    }
    return new Named(
        "weight-balancing(rounds=" + rounds + ")",
        Set.of(),
        context -> new WeightBalancingNode(context, rounds));
  }

  private record Named(String name, Set<Promise> promises, ConsensusStrategy nodes)
      implements ConsensusStrategy {
    @Override
    public ConsensusNode node(NodeContext context) {
      return nodes.node(context);
    }

    @Override
    public boolean reducesByKey() {
      return nodes.reducesByKey();
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
