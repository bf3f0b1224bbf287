package org.dcadmm.core;

/**
 * An immutable view of a run after one iteration, as an observer outside the network sees it. The
 * framework implements this.
 */
public interface Progress {
  /** Returns the iteration, counted from 1. */
  int iteration();

  /** Returns the rounds so far. */
  long rounds();

  /** Returns the numbers sent so far. */
  long numbersSent();

  /** Returns the bits sent so far. */
  default long bitsSent() {
    return Double.SIZE * numbersSent();
  }

  /** Returns the time spent solving so far, without the time spent in listeners. */
  double seconds();

  /** Returns the accuracy asked of this iteration's average; NaN for a method without one. */
  double consensusTolerance();

  /** Returns the largest distance of any agent from consensus or its rows; NaN if not tracked. */
  double primalResidual();

  /** Returns the largest change of any agent's estimate, times the penalty; NaN if not tracked. */
  double dualResidual();

  /** Returns one agent's estimate of the answer. */
  double[] estimate(int agent);

  /** Returns the result of one agent's local step, which is x_i in Algorithm 2. */
  double[] localPoint(int agent);

  /** Returns the mean of the agents' estimates. */
  double[] x();

  /** Returns the whole cost at {@link #x}. This takes a pass over all the data. */
  double objective();
}
