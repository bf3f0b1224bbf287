package org.dcadmm.problems;

import org.dcadmm.api.InvalidInputException;

/**
 * f(x) = Σ w_r·max(τ·e_r, (τ − 1)·e_r), with e = b − Ax − offset: the check loss, whose fit leaves
 * a share τ of the targets below it.
 */
final class Quantile extends PiecewiseLinearLoss {
  private final double tau;

  Quantile(Samples samples, double[] b, double tau) {
    super(samples, samples.targets(b));
    if (!(tau > 0 && tau < 1)) {
      throw new InvalidInputException(
          "'tau' is " + tau + ". Give a share strictly between 0 and 1, such as 0.9.");
    }
    this.tau = tau;
  }

  @Override
  double costAbove(int row) {
    return 1 - tau;
  }

  @Override
  double costBelow(int row) {
    return tau;
  }
}
