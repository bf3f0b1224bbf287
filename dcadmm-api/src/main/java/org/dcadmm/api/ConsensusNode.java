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

  /** Writes this round's message, which goes to every out-neighbour. */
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
