package org.dcadmm.api;

/**
 * One agent's part in a series of averages: a state machine with no threads, sockets or clock.
 *
 * <p>An average begins at every node with {@link #start}, or at every node with {@link #update},
 * and with the same tolerance. Each round then calls {@link #send} and {@link #receive}, at least
 * once, until {@link #finished}. An inbox holds messages of the current average only; those still
 * in flight when the next begins are dropped.
 *
 * <p>Over lossy links, nodes begin and finish in different rounds. A finished node then keeps being
 * asked to send and receive, so that it can help the others, and its result must not change.
 */
public interface ConsensusNode {
  /** Begins an average of {@code value}, which the node must copy if it wants to keep it. */
  void start(double[] value, double tolerance);

  /**
   * Begins an average of a value that is near the previous one. A node that keeps its mass can add
   * just the difference, which leaves less disagreement to remove.
   */
  default void update(double[] value, double tolerance) {
    start(value, tolerance);
  }

  /**
   * Begins an all-reduce, in place of an average, if the strategy promises {@link
   * ConsensusStrategy.Promise#EXACT}. The {@link #result} has the length of {@code values}, which
   * may differ from call to call, whatever the context's dimension, and may be 0.
   *
   * @param values the terms of the sums, then of the maxima, then of the minima. The array stays as
   *     it is until the node has finished, so it need not be copied. A NaN spoils its own entry
   *     only
   */
  default void reduce(double[] values, int sums, int maxima) {
    throw new UnsupportedOperationException("This strategy only averages.");
  }

  /**
   * Begins an all-reduce of sums alone, of which the last are needed only modulo 2^46. The solver
   * builds maxima from these under a {@link ConsensusStrategy.Promise#MASKED masked} strategy. A
   * node that reduces them before any peer can read them also hides how the lesser values lie.
   *
   * @param residues how many of the terms, at the end, are whole numbers from 0 to 2^46 − 1
   */
  default void reduceModular(double[] terms, int residues) {
    reduce(terms, terms.length, 0);
  }

  /**
   * Begins a reduction in which each agent has terms for some keys only, if the strategy {@link
   * ConsensusStrategy#reducesByKey does that}. The {@link #result} has an entry for each of this
   * agent's keys, which is arbitrary unless the key is returned. An all-reduce has come before.
   */
  default void reduceByKey(KeyedTerms terms) {
    throw new UnsupportedOperationException("This strategy reduces whole vectors.");
  }

  /**
   * Returns whether this agent is the one root of reductions by key, once an all-reduce has
   * finished.
   */
  default boolean isRoot() {
    return false;
  }

  /** Writes this round's message, which goes to every out-neighbour unless it names some. */
  void send(Message message);

  /** Reads this round's messages. They are valid during this call only. */
  void receive(Inbox inbox);

  /** Returns whether the result is ready. */
  boolean finished();

  /** Overwrites {@code average} with the result. Called only once it is ready. */
  void result(double[] average);

  /** Returns whatever the node carries from a finished average to the next, for a checkpoint. */
  default double[] save() {
    return new double[0];
  }

  /** Puts a new node in the state that {@link #save} returned. */
  default void restore(double[] state) {}
}
