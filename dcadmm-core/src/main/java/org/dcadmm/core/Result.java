package org.dcadmm.core;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * What a run found, and what it cost. Whatever the status, it holds the last iterate. A figure that
 * could not be computed is NaN. The framework implements this.
 */
public interface Result {
  /** Returns how the run ended. */
  Status status();

  /** Returns a sentence on why it ended so, naming the agent or link at fault if there is one. */
  String message();

  /** Returns the answer. */
  double[] x();

  /** Returns the names of the variables. */
  List<String> names();

  /** Returns the whole cost at {@link #x}. */
  double objective();

  /** Returns the worst violation of any row or set at x, relative to the size of its terms. */
  double primalResidual();

  /** Returns the worst entry of the Lagrangian's gradient, relative to the size of its terms. */
  double dualResidual();

  /** Returns the duality gap, relative to the size of the cost. */
  double dualityGap();

  /** Returns how far any agent's own estimate is from x, relative to the size of x. */
  double disagreement();

  /**
   * Returns each agent's multipliers μ, one for each of its rows in the order added, such that the
   * Lagrangian is cost + μᵀAx. Raising a row's right-hand side by one changes the cost by −μ.
   */
  Map<String, double[]> multipliers();

  /** Returns the mean of all iterates, to which the O(1/k) theorem applies; {@code paper} only. */
  Optional<double[]> ergodicAverage();

  /** Returns the evidence for a status of infeasible or unbounded. */
  Optional<Certificate> certificate();

  /** Returns the number of iterations. */
  int iterations();

  /** Returns the rounds of communication, set-up and stopping included. */
  long rounds();

  /** Returns the messages sent, one for each link in each round. */
  long messages();

  /** Returns the numbers in all those messages. */
  long numbersSent();

  /** Returns the time spent solving. */
  double seconds();

  /** Returns which assumptions and theorems hold. */
  List<Guarantee> guarantees();

  /** Returns the settings, with the profile's defaults and the diameter bound filled in. */
  Settings settings();

  /** Returns the state from which another run can go on. */
  WarmStart warmStart();
}
