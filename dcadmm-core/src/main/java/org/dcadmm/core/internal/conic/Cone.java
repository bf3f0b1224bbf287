package org.dcadmm.core.internal.conic;

import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;

/**
 * A proper cone with a logarithmically homogeneous barrier f, whose conjugate f* is the dual
 * cone's. A slack s lies in the cone, and its multiplier z in the dual cone.
 *
 * <p>At an iterate it has a positive definite scaling H with Hz = s, and a Newton step towards the
 * central path obeys Δs + HΔz = −s − σμ∇f*(z) − η, for a second-order term η.
 */
public interface Cone {
  /** Returns the length of its vectors. */
  int size();

  /** Returns the barrier's parameter ν, for which sᵀz = νμ on the central path. */
  int degree();

  /** Returns the point e = −∇f(e), which lies well inside both cones. */
  double[] identity();

  /** Sets the scaling at an iterate, to which the next four methods refer. */
  void updateScaling(double[] s, double[] z);

  /** Returns H⁻¹v. */
  double[] inverseScaling(double[] v);

  /** Returns −∇f*(z), the slack that would be central at μ = 1. */
  double[] centralSlack();

  /** Returns η for a predictor. Its product with z is ΔsᵀΔz. */
  double[] secondOrder(double[] ds, double[] dz);

  /** Returns GᵀH⁻¹G, row-major. */
  default double[] condense(Matrix g) {
    int n = g.columns();
    double[] product = new double[n * n];
    double[] unit = new double[n];
    for (int j = 0; j < n; j++) {
      double[] row = new double[n];
      unit[j] = 1;
      g.addTransposeTimes(inverseScaling(Matrices.times(g, unit)), row);
      unit[j] = 0;
      System.arraycopy(row, 0, product, j * n, n);
    }
    return product;
  }

  /** Returns the inverse of the longest step from s inside the cone, or 0 if there is no end. */
  double inverseMaxStep(double[] s, double[] ds);

  /** As {@link #inverseMaxStep}, in the dual cone. */
  default double inverseMaxDualStep(double[] z, double[] dz) {
    return inverseMaxStep(z, dz);
  }
}
