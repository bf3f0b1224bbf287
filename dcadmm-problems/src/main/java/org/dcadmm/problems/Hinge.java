package org.dcadmm.problems;

/** f(x) = Σ w_r·max(0, 1 − y_r·η_r), with η = Ax + offset. */
final class Hinge extends PiecewiseLinearLoss {
  private final double[] y;

  Hinge(Samples samples, double[] y) {
    super(samples, samples.targets(Require.labels(y, samples.matrix())));
    this.y = y.clone();
  }

  @Override
  double costAbove(int row) {
    return (1 - y[row]) / 2;
  }

  @Override
  double costBelow(int row) {
    return (1 + y[row]) / 2;
  }
}
