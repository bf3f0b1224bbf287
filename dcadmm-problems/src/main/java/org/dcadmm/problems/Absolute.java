package org.dcadmm.problems;

/** f(x) = Σ w_r·|η_r − b_r|, with η = Ax + offset. */
final class Absolute extends PiecewiseLinearLoss {
  Absolute(Samples samples, double[] b) {
    super(samples, samples.targets(b));
  }

  @Override
  double costAbove(int row) {
    return 1;
  }

  @Override
  double costBelow(int row) {
    return 1;
  }
}
