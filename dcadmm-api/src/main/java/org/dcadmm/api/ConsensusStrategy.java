package org.dcadmm.api;

import java.util.Set;

/**
 * A way for agents to average their vectors by messages along one-way links.
 *
 * <p>A strategy makes one {@link ConsensusNode} for each agent. The solver supplies whatever else
 * its decisions need.
 *
 * <ul>
 *   <li>S1: every average ends, on any strongly connected network whose links the strategy promises
 *       to survive, for any positive tolerance.
 *   <li>S2: all nodes finish in the same round. Only a strategy that promises {@link
 *       Promise#SURVIVES_LOSS} is excused, and only over imperfect links.
 *   <li>S3: the strategy keeps each of its {@link #promises}.
 *   <li>S4: without {@link Promise#ACCURACY}, repeated {@link ConsensusNode#update updates} with
 *       the same values still tend to their average, so no mass is lost.
 *   <li>S5: a node depends on its context, its values and its inboxes alone: no clock, no shared
 *       state, no unseeded randomness. It changes no array that it is given to read. With {@link
 *       Promise#MASKED} it draws secrets too, which may change its messages but never its results.
 *   <li>S6: a node {@link ConsensusNode#restore restored} from a saved state goes on exactly as the
 *       saved one would. With {@link Promise#MASKED} it saves no secret, and gives the same
 *       results.
 *   <li>S7: with {@link Promise#EXACT}, the bits of an all-reduce depend on the terms and the
 *       network alone, whatever the faults and the earlier exchanges.
 *   <li>S8: with {@link Promise#MASKED}, which needs {@link Promise#EXACT}, no message holds a term
 *       of a sum, and masks are new in every exchange and every run.
 * </ul>
 */
@FunctionalInterface
public interface ConsensusStrategy {
  /** Creates one agent's node. */
  ConsensusNode node(NodeContext context);

  /** Returns what the strategy guarantees. The guarantees of a result follow from this. */
  default Set<Promise> promises() {
    return Set.of(Promise.ACCURACY);
  }

  /**
   * Returns whether its nodes {@link ConsensusNode#reduceByKey reduce by key}, as rule S7 asks of
   * an all-reduce. On a large network, agents then send and store only the variables that they use.
   * It needs {@link Promise#EXACT}, and is not used with {@link Promise#MASKED}.
   */
  default boolean reducesByKey() {
    return false;
  }

  /** Returns the name, with any parameters, that results and errors use. */
  default String name() {
    return getClass().getName();
  }

  /** Something that a strategy may guarantee. */
  enum Promise {
    /**
     * Every result is within the tolerance of the true average in the Euclidean norm, up to
     * rounding error in the values.
     */
    ACCURACY,
    /** All nodes return the same bits. */
    IDENTICAL_RESULTS,
    /** Works when each message arrives once, up to {@link NodeContext#maxDelay} rounds late. */
    SURVIVES_DELAY,
    /** Works under any delay, loss, duplication and reordering, if every link delivers again. */
    SURVIVES_LOSS,
    /**
     * Nodes offer {@link ConsensusNode#reduce}, whose results are exact but for the rounding of
     * additions in a fixed order, and have the same bits at all nodes. Newton steps need this.
     *
     * <p>Where links are not {@link NodeContext#synchronous}, an agent moves on as soon as its node
     * has finished. The message that the node sends next is its last: the solver repeats it until
     * the following all-reduce has finished, so it must be all that its recipients still need.
     */
    EXACT,
    /** No message shows one agent's term in a sum. The solver then asks for nothing but sums. */
    MASKED
  }
}
