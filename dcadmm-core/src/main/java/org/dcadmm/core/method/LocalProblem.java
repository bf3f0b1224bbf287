package org.dcadmm.core.method;

import org.dcadmm.core.Rows;

/**
 * One agent's cost s(x) + r(x), with s smooth, and its sets and rows. The cost includes 1/n of the
 * shared cost, and the sets include the shared ones. Not for use by several threads at once. The
 * framework implements this.
 */
public interface LocalProblem {
  /** Returns the number of variables. */
  int dimension();

  /** Overwrites {@code gradient} with ∇s(x). */
  void gradient(double[] x, double[] gradient);

  /**
   * Overwrites {@code subgradient} with one of s + r at x. An l1 term gives its sign, with sign(0)
   * = 0. Any other kink gives the exact subgradient at a point very near x, found by its prox.
   */
  void subgradient(double[] x, double[] subgradient);

  /**
   * Replaces v by the member of the sets that minimises step·r(x) + ½‖x − v‖². Ignores the rows.
   */
  void prox(double[] v, double step);

  /** Replaces v by the nearest member of the sets. Ignores the rows. */
  void project(double[] v);

  /** Returns all the agent's linear rows, of which there may be none. */
  Rows rows();

  /**
   * Moves x to the minimiser of s(x) + r(x) + weight/2·‖x − centre‖² within the sets and rows. The
   * error is a hundredth of how far the centre has moved since the last call, so it vanishes as a
   * method converges.
   */
  void minimiseNear(double[] centre, double weight, double[] x);
}
