package org.dcadmm.core.method;

/** All that a peer knows before the first round. The framework implements this. */
public interface PeerContext {
  /** Returns this agent's number, from 0. */
  int index();

  /** Returns how many agents there are. */
  int agents();

  /** Returns how many agents this one sends to, itself not counted. */
  int outDegree();

  /** Returns how many agents send to this one, itself not counted. */
  int inDegree();

  /** Returns an upper bound on the network's diameter. */
  int diameter();

  /** Returns the starting point, the same at all agents, in a new array. */
  double[] start();

  /**
   * Returns this agent's row of the Metropolis matrix W, 1/(1 + the larger degree) for each
   * in-neighbour; the remainder is its own. W is doubly stochastic if the network is undirected.
   */
  double[] metropolisWeights();

  /**
   * Returns σ, the second largest singular value of W on an undirected network. It takes time cubic
   * in the number of agents, once.
   */
  double secondSingularValue();

  /** Returns whether all agents have the very same linear rows. */
  boolean rowsAreShared();

  /** Returns the agent's own problem. */
  LocalProblem problem();
}
