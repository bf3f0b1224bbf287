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

  /** Returns the bits of those numbers: 64 for each, unless the strategy packed it. */
  default long bitsSent() {
    return Double.SIZE * numbersSent();
  }

  /** Returns the time spent solving. */
  double seconds();

  /** Returns which assumptions and theorems hold. */
  List<Guarantee> guarantees();

  /** Returns the settings, with the profile's defaults and the diameter bound filled in. */
  Settings settings();

  /** Returns the state from which another run can go on. */
  WarmStart warmStart();

  /** Returns the method that found the answer: never {@link Profile#AUTO} once a run has begun. */
  default Profile method() {
    return settings().profile();
  }

  /** Returns a sentence on why that method ran. */
  default String methodReason() {
    return "";
  }

  /** Returns how many variables were in the iterations' messages. The others had one user each. */
  default int sharedVariables() {
    return x().length;
  }

  /** Returns each coupling's multipliers by its name, with the sign of {@link #multipliers}. */
  default Map<String, double[]> couplingMultipliers() {
    return Map.of();
  }

  /**
   * Returns, for each agent that has sets, a multiplier for each set in the order added: a normal
   * to the set at the answer, over the agent's vector, which adds to the Lagrangian's gradient. For
   * a box it holds the multipliers of the bounds, positive at an upper one and negative at a lower
   * one.
   */
  default Map<String, List<double[]>> setMultipliers() {
    return Map.of();
  }

  /** Returns the same for the shared sets, over the shared variables. */
  default List<double[]> sharedSetMultipliers() {
    return List.of();
  }

  /** Returns the statistics of a fit that Newton's method solved. */
  default Optional<FitStatistics> fitStatistics() {
    return Optional.empty();
  }

  /** Returns the numbers sent on each link, by the name of its sender and then of its receiver. */
  default Map<String, Map<String, Long>> numbersByLink() {
    return Map.of();
  }
}
