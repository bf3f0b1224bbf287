package org.dcadmm.core.internal.agent;

import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;

/** One profile's iteration at one agent. It keeps each block's point and multiplier current. */
public interface Iteration {
  /** Prepares the first step from a warm start, or from a point with no memory. */
  void begin(Memory memory, Runnable then);

  /** Does one iteration. It fills in the signals and floods them on its average. */
  void step(Signals signals, Runnable then);

  /** Adjusts the method after a step that did not end the run. */
  void adapt(Signals signals, Runnable then);

  /** Returns whether its steps are mere rounding error, and it has nothing left to try. */
  default boolean isSpent() {
    return false;
  }

  /** Returns whether the iteration behaves as it does when the constraints conflict. */
  default boolean seemsInfeasible() {
    return false;
  }

  /** Returns whether it behaves as it does when the cost falls without limit. */
  default boolean seemsUnbounded() {
    return false;
  }

  /** Returns y_i, this agent's estimate of the answer. */
  double[] estimate();

  /** Returns x_i, the result of its local step. */
  double[] localPoint();

  /** Returns the accuracy asked of the last average. */
  double consensusTolerance();

  /** Returns the distance of the local point from the estimate and from the rows. */
  double primalResidual();

  /** Returns the last change in the estimate, times the penalty. */
  double dualResidual();

  /** Stores what a later run needs to start from here. */
  void remember(Memory memory);

  /** Returns what this agent saw that bears on the guarantees. */
  Observations observations();

  void archive(Archive archive);
}
