package org.dcadmm.core.internal.conic;

import org.dcadmm.core.internal.linalg.Vectors;

/** The nonnegative orthant, with H = diag(s/z). */
final class NonnegativeCone implements Cone {
  private final int size;
  private double[] s = {};
  private double[] z = {};

  NonnegativeCone(int size) {
    this.size = size;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public int degree() {
    return size;
  }

  @Override
  public double[] identity() {
    return Vectors.filled(size, 1);
  }

  @Override
  public void updateScaling(double[] slacks, double[] multipliers) {
    s = slacks;
    z = multipliers;
  }

  @Override
  public double[] inverseScaling(double[] v) {
    return Vectors.of(size, i -> v[i] * z[i] / s[i]);
  }

  @Override
  public double[] centralSlack() {
    return Vectors.of(size, i -> 1 / z[i]);
  }

  @Override
  public double[] secondOrder(double[] ds, double[] dz) {
    return Vectors.of(size, i -> ds[i] * dz[i] / z[i]);
  }

  @Override
  public double inverseMaxStep(double[] v, double[] dv) {
    double most = 0;
    for (int i = 0; i < size; i++) {
      most = Math.max(most, -dv[i] / v[i]);
    }
    return most;
  }
}
