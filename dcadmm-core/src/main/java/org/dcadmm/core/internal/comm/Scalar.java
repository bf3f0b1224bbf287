package org.dcadmm.core.internal.comm;

/** One number that an all-reduce can replace. */
public final class Scalar {
  final double[] cell = new double[1];

  public double get() {
    return cell[0];
  }

  public void set(double value) {
    cell[0] = value;
  }

  public void add(double term) {
    cell[0] += term;
  }

  /** Raises the number to a value that is greater, or NaN. */
  public void raise(double value) {
    cell[0] = Math.max(cell[0], value);
  }
}
