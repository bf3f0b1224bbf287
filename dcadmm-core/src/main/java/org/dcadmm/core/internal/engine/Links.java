package org.dcadmm.core.internal.engine;

/** Carries each round's packets to the agents that should get them. */
interface Links {
  /** Takes the packets just sent. */
  void carry(long round);

  /** Returns what reaches an agent in this round. */
  Mail mail(int agent);
}
