package org.dcadmm.api;

/**
 * One agent's part in a {@link ConsensusNode#reduceByKey reduction by key}. Each key has one total
 * over the agents that name it. The framework implements this.
 */
public interface KeyedTerms {
  /** Returns this agent's keys: ascending, and not negative. Do not change the array. */
  long[] keys();

  /** Returns a term for each key. The array stays as it is until the node has finished. */
  double[] values();

  /** Returns the least key whose total goes back to the agents. The root alone needs the others. */
  long firstReturned();

  /** Returns the least key whose total is a maximum. The others' totals are sums. */
  long firstMaximum();

  /**
   * Lets the solver work on all agents' totals, and overwrite them with what is to go back. The
   * root calls it, once, before it returns any.
   */
  void atRoot(long[] keys, double[] totals);
}
