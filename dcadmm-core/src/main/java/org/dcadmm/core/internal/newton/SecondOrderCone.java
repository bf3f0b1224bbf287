package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * One second-order cone with its Nesterov-Todd scaling W, for which Wz = W⁻¹s = λ (Vandenberghe,
 * 2010). It works on its own segment of the vectors of slacks and multipliers.
 */
final class SecondOrderCone {
  final int from;
  final int to;

  /** The columns of its rows G, and GᵀJG on them, where J = diag(1, −1, ..., −1). */
  final int[] columns;

  private final Matrix rows;
  private final double[] reflected;
  private final double[] w;
  private double[] lambda;
  private double eta = 1;

  SecondOrderCone(Matrix rows, int from) {
    this.from = from;
    to = from + rows.rows();
    columns = Capabilities.columnsOf(rows);
    Matrix.Builder narrow = Matrix.builder(rows.rows(), columns.length);
    Matrices.forEach(
        rows, (row, j, value) -> narrow.add(row, Arrays.binarySearch(columns, j), value));
    this.rows = narrow.build();
    double[] signs = Vectors.filled(rows.rows(), -1);
    signs[0] = 1;
    reflected = new double[columns.length * columns.length];
    Matrices.addGram(this.rows, signs, reflected);
    w = new double[rows.rows()];
    lambda = w;
  }

  void scale(double[] slacks, double[] multipliers) {
    double[] s = part(slacks);
    double[] z = part(multipliers);
    double sLength = Math.sqrt(determinant(s));
    double zLength = Math.sqrt(determinant(z));
    double gamma = Math.sqrt((1 + Vectors.dot(s, z) / sLength / zLength) / 2);
    Arrays.setAll(w, i -> (s[i] / sLength + (i == 0 ? 1 : -1) * z[i] / zLength) / (2 * gamma));
    eta = Math.sqrt(sLength / zLength);
    lambda = apply(z, 1);
  }

  /** Visits the entries of GᵀW⁻²G. */
  void curvature(Matrices.EntryVisitor visitor) {
    double[] g = new double[columns.length];
    IntStream.range(0, w.length).forEach(i -> rows.addRow(i, i == 0 ? w[0] : -w[i], g));
    for (int a = 0; a < g.length; a++) {
      for (int b = 0; b < g.length; b++) {
        visitor.visit(
            columns[a], columns[b], (2 * g[a] * g[b] - reflected[a * g.length + b]) / (eta * eta));
      }
    }
  }

  /** Returns W⁻²v. */
  double[] weigh(double[] v) {
    return apply(apply(v, -1), -1);
  }

  /** Returns the change in s that gives a change in λ ∘ λ by itself. */
  double[] slackFor(double[] product) {
    double head = (2 * lambda[0] * product[0] - Vectors.dot(lambda, product)) / determinant(lambda);
    double[] quotient = new double[w.length];
    Arrays.setAll(quotient, i -> i == 0 ? head : (product[i] - head * lambda[i]) / lambda[0]);
    return apply(quotient, 1);
  }

  /** Returns the Jordan product (W⁻¹s) ∘ (Wz). */
  double[] product(double[] slacks, double[] multipliers) {
    double[] a = apply(part(slacks), -1);
    double[] b = apply(part(multipliers), 1);
    return IntStream.range(0, w.length)
        .mapToDouble(i -> i == 0 ? Vectors.dot(a, b) : a[0] * b[i] + b[0] * a[i])
        .toArray();
  }

  /**
   * Returns the inverse of the longest step from a point inside the cone, or 0 if there is no end.
   */
  double inverseReach(double[] point, double[] direction) {
    double[] v = part(point);
    double[] d = part(direction);
    double length = Math.sqrt(determinant(v));
    double head = (2 * v[0] * d[0] - Vectors.dot(v, d)) / length;
    double shift = (head + d[0]) / (v[0] + length);
    double tail =
        Vectors.norm(IntStream.range(1, v.length).mapToDouble(i -> d[i] - shift * v[i]).toArray());
    return Math.max(0, (tail - head) / length);
  }

  /** Returns the least eigenvalue of a vector: how far it is inside the cone. */
  double depth(double[] point) {
    return point[from] - Vectors.norm(Arrays.copyOfRange(point, from + 1, to));
  }

  double[] part(double[] all) {
    return Arrays.copyOfRange(all, from, to);
  }

  void put(double[] part, double[] all) {
    System.arraycopy(part, 0, all, from, part.length);
  }

  /** Returns Wv, or W⁻¹v for the power −1. */
  private double[] apply(double[] v, int power) {
    double along = power * (Vectors.dot(w, v) - w[0] * v[0]);
    double factor = power > 0 ? eta : 1 / eta;
    double shift = power * (v[0] + along / (1 + w[0]));
    return IntStream.range(0, v.length)
        .mapToDouble(i -> factor * (i == 0 ? w[0] * v[0] + along : v[i] + shift * w[i]))
        .toArray();
  }

  private static double determinant(double[] v) {
    double tail = Vectors.norm(Arrays.copyOfRange(v, 1, v.length));
    return (v[0] - tail) * (v[0] + tail);
  }
}
