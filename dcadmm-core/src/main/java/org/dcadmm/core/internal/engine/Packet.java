package org.dcadmm.core.internal.engine;

import org.dcadmm.api.Message;

/**
 * All that an agent sends in one round, shared by its out-links.
 *
 * @param body what a consensus node or a rival method wrote
 * @param control what the solver floods beside it
 */
public record Packet(Message body, Message control) {
  public Packet() {
    this(new Message(), new Message());
  }

  /** Returns how many numbers cross each link. */
  public int length() {
    return body.length() + control.length();
  }

  void copyFrom(Packet other) {
    copy(other.body, body);
    copy(other.control, control);
  }

  private static void copy(Message from, Message to) {
    System.arraycopy(from.numbers(), 0, to.reserve(from.length()), 0, from.length());
  }
}
