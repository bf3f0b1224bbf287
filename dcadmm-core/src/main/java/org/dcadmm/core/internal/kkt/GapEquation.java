package org.dcadmm.core.internal.kkt;

/**
 * The embedding's last equation, which gives δ, the relative change in τ: δ·(κ + sᵀz − perTau) =
 * constant + the rest of the step's product with the functional (−r.x, r.y, r.z).
 *
 * @param embedded false if τ stays as it is
 * @param gap κ + sᵀz
 * @param perTau the functional's product with the change in the step for a unit of δ
 */
record GapEquation(boolean embedded, double gap, double perTau, double constant) {
  double delta(double product) {
    return changeInDelta(constant + product);
  }

  double changeInDelta(double changeInProduct) {
    return embedded ? changeInProduct / (gap - perTau) : 0;
  }

  GapEquation plus(double term) {
    return new GapEquation(embedded, gap, perTau, constant + term);
  }
}
