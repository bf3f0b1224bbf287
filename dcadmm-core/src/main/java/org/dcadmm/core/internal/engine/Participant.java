package org.dcadmm.core.internal.engine;

/** An agent as an engine sees it: a state machine that computes, sends and receives, in turn. */
public interface Participant {
  /** Returns whether there is local computation to do before the next send. */
  boolean hasWork();

  /** Does that computation. */
  void work();

  /** Writes this round's packet. */
  void send(Packet packet);

  /** Reads this round's packets. */
  void receive(Mail mail);

  /** Returns whether the agent has its result. It can still be asked to relay for others. */
  boolean finished();
}
