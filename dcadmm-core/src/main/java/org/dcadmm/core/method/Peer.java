package org.dcadmm.core.method;

import org.dcadmm.api.Inbox;
import org.dcadmm.api.Message;

/**
 * One agent's part in a {@link Method}: a state machine with no I/O. In each round every peer
 * sends, and then every peer receives one message from each in-neighbour.
 */
public interface Peer {
  /** Writes this round's message, which goes to every out-neighbour. */
  void send(Message message);

  /** Does the local update, and returns whether that completed an iteration. */
  boolean receive(Inbox inbox);

  /** Returns the agent's present estimate of the answer. Callers do not change the array. */
  double[] estimate();
}
