package org.dcadmm.core;

import java.util.List;
import java.util.Optional;

/**
 * What Newton's method knows of an unconstrained smooth cost at its answer: the makings of standard
 * errors. The framework implements this.
 */
public interface FitStatistics {
  /** Returns the number of samples over all agents, leaving out those of weight 0. */
  long samples();

  /**
   * Returns the diagonal of the inverse Hessian: the variances, if the cost is a negative
   * log-likelihood. It is NaN for an aliased variable, and empty if there is a penalty or a bound.
   */
  Optional<double[]> variances();

  /**
   * Returns the variables whose columns depend on earlier ones. They keep their starting values.
   */
  List<Integer> aliased();

  /**
   * Returns the variables that have no finite best value, as when a line separates the classes. The
   * cost is then within the tolerance of an infimum that no point attains.
   */
  List<Integer> diverging();
}
