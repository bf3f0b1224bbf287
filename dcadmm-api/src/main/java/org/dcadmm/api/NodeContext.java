package org.dcadmm.api;

/** All that a consensus node knows of the network. The framework implements this. */
public interface NodeContext {
  /** Returns this agent's number, from 0. */
  int index();

  /** Returns how many agents there are. */
  int agents();

  /** Returns the length of the vectors to average. */
  int dimension();

  /** Returns how many agents this one sends to, itself not counted. */
  int outDegree();

  /** Returns how many agents send to this one, itself not counted. */
  int inDegree();

  /** Returns D, an upper bound on the network's diameter, and at least 1. */
  int diameter();

  /** Returns how many rounds late a message can be: 0 if each arrives in the round it is sent. */
  int maxDelay();

  /** Returns the run's seed, which is the same at all agents. */
  long seed();

  /** Returns the number of the agent that an inbox calls sender k. They ascend with k. */
  default int inNeighbour(int k) {
    throw new UnsupportedOperationException("This context does not number its neighbours.");
  }

  /** Returns the number of the agent that {@link Message#sendTo} calls k. They ascend with k. */
  default int outNeighbour(int k) {
    throw new UnsupportedOperationException("This context does not number its neighbours.");
  }

  /**
   * Returns whether every message arrives exactly once, and all nodes begin each average in the
   * same round. They must then finish in the same round too, and need never repeat a message.
   */
  default boolean synchronous() {
    return false;
  }
}
