package org.dcadmm.core.internal.runtime;

import org.dcadmm.core.Verification;
import org.dcadmm.core.internal.model.Residuals;

/** What the verifier made of a stored answer. */
record Verified(boolean holds, Residuals residuals) implements Verification {
  @Override
  public double objective() {
    return residuals.objective();
  }

  @Override
  public double primalResidual() {
    return residuals.primal();
  }

  @Override
  public double dualResidual() {
    return residuals.dual();
  }

  @Override
  public double dualityGap() {
    return residuals.gap();
  }
}
