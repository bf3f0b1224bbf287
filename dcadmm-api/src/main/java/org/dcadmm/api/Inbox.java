package org.dcadmm.api;

/**
 * The messages that reach an agent in one round. Over perfect links there is exactly one from each
 * in-neighbour that addressed this agent, in order; otherwise there may be none or several. The
 * framework implements this.
 */
public interface Inbox {
  /** Returns the number of messages. */
  int size();

  /** Returns which in-neighbour sent the k-th message, from 0 to the in-degree, exclusive. */
  int sender(int k);

  /** Returns the k-th message. */
  Message message(int k);
}
