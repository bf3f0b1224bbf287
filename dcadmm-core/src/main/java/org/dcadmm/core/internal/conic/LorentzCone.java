package org.dcadmm.core.internal.conic;

import java.util.Arrays;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * The second-order cone, with the Nesterov-Todd scaling H = W², for which Wz = W⁻¹s = λ
 * (Vandenberghe, 2010).
 */
final class LorentzCone implements Cone {
  private final double[] w;
  private double[] lambda;
  private double eta = 1;

  LorentzCone(int size) {
    w = new double[size];
    lambda = w;
  }

  @Override
  public int size() {
    return w.length;
  }

  @Override
  public int degree() {
    return 1;
  }

  @Override
  public double[] identity() {
    return Vectors.of(size(), i -> i == 0 ? 1 : 0);
  }

  @Override
  public void updateScaling(double[] s, double[] z) {
    double sLength = Math.sqrt(determinant(s));
    double zLength = Math.sqrt(determinant(z));
    double gamma = Math.sqrt((1 + Vectors.dot(s, z) / sLength / zLength) / 2);
    Arrays.setAll(w, i -> (s[i] / sLength + (i == 0 ? 1 : -1) * z[i] / zLength) / (2 * gamma));
    eta = Math.sqrt(sLength / zLength);
    lambda = apply(z, 1);
  }

  @Override
  public double[] inverseScaling(double[] v) {
    return apply(apply(v, -1), -1);
  }

  @Override
  public double[] centralSlack() {
    return slackFor(identity());
  }

  /** This is W(λ \ (W⁻¹Δs ∘ WΔz)), in the Jordan product ∘. */
  @Override
  public double[] secondOrder(double[] ds, double[] dz) {
    double[] a = apply(ds, -1);
    double[] b = apply(dz, 1);
    return slackFor(
        Vectors.of(size(), i -> i == 0 ? Vectors.dot(a, b) : a[0] * b[i] + b[0] * a[i]));
  }

  @Override
  public double inverseMaxStep(double[] v, double[] dv) {
    double length = Math.sqrt(determinant(v));
    double head = (2 * v[0] * dv[0] - Vectors.dot(v, dv)) / length;
    double shift = (head + dv[0]) / (v[0] + length);
    double tail = Vectors.norm(Vectors.of(size() - 1, i -> dv[i + 1] - shift * v[i + 1]));
    return Math.max(0, (tail - head) / length);
  }

  /** Returns the change in s that gives a change in λ ∘ λ by itself. */
  private double[] slackFor(double[] product) {
    double head = (2 * lambda[0] * product[0] - Vectors.dot(lambda, product)) / determinant(lambda);
    return apply(
        Vectors.of(size(), i -> i == 0 ? head : (product[i] - head * lambda[i]) / lambda[0]), 1);
  }

  /** Returns Wv, or W⁻¹v for the power −1. */
  private double[] apply(double[] v, int power) {
    double along = power * (Vectors.dot(w, v) - w[0] * v[0]);
    double factor = power > 0 ? eta : 1 / eta;
    double shift = power * (v[0] + along / (1 + w[0]));
    return Vectors.of(size(), i -> factor * (i == 0 ? w[0] * v[0] + along : v[i] + shift * w[i]));
  }

  private static double determinant(double[] v) {
    double tail = Vectors.norm(Arrays.copyOfRange(v, 1, v.length));
    return (v[0] - tail) * (v[0] + tail);
  }
}
