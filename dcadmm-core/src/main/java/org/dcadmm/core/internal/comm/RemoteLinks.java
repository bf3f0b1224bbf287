package org.dcadmm.core.internal.comm;

/** The links to and from agents on other hosts. They lose nothing. */
@FunctionalInterface
public interface RemoteLinks {
  /**
   * Sends this round's packets of this host's agents, and waits for those of their in-neighbours.
   *
   * @param packets one for each agent of the network, by its number. Those of remote in-neighbours
   *     are to be filled in, with the recipients of their bodies
   * @throws Halt if the run cannot go on
   */
  void exchange(long round, Packet[] packets);
}
