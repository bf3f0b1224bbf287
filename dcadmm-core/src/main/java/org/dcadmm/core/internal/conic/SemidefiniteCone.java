package org.dcadmm.core.internal.conic;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.SquareMatrix;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * The positive semidefinite matrices, as lower triangles with √2 times each entry off the diagonal.
 * The Nesterov-Todd scaling is H = WᵀW, where W takes V to RᵀVR, and RᵀZR = R⁻¹SR⁻ᵀ is a diagonal Λ
 * (Vandenberghe, 2010). A step takes O(n³) time and O(n²) memory for a matrix of order n.
 */
final class SemidefiniteCone implements Cone {
  private static final double ROOT_TWO = Math.sqrt(2);

  private final int order;
  private double[] lambda = {};
  private SquareMatrix r = SquareMatrix.of(0, (i, j) -> 0);
  private SquareMatrix rInverse = r;

  /** R⁻ᵀR⁻¹, with which H⁻¹ takes V to TVT. */
  private SquareMatrix t = r;

  SemidefiniteCone(int size) {
    order = order(size);
  }

  /**
   * Returns the order of a triangle with so many entries, or the row of the entry at that place.
   */
  static int order(int size) {
    return (int) ((Math.sqrt(8.0 * size + 1) - 1) / 2);
  }

  /** Returns the factor of the entry at a place, which keeps the trace inner product. */
  static double weight(int place) {
    return order(place + 1) > order(place) ? 1 : ROOT_TWO;
  }

  @Override
  public int size() {
    return order * (order + 1) / 2;
  }

  @Override
  public int degree() {
    return order;
  }

  @Override
  public double[] identity() {
    return Vectors.of(size(), k -> weight(k) == 1 ? 1 : 0);
  }

  @Override
  public void updateScaling(double[] s, double[] z) {
    SquareMatrix root = unpacked(s).cholesky();
    double[] squares = new double[order];
    SquareMatrix vectors = root.transposed().congruence(unpacked(z)).eigenvectors(squares);
    lambda = Vectors.of(order, i -> Math.sqrt(squares[i]));
    double[] roots = Vectors.of(order, i -> Math.sqrt(lambda[i]));
    r = root.times(SquareMatrix.of(order, (i, j) -> vectors.rows[j][i] / roots[j]));
    rInverse =
        SquareMatrix.of(order, (i, j) -> roots[i] * vectors.rows[i][j])
            .times(root.inverseOfLower());
    t = rInverse.transposed().times(rInverse);
  }

  @Override
  public double[] inverseScaling(double[] v) {
    return Vectors.maxAbs(v) == 0
        ? v.clone()
        : packed(rInverse.transposed().congruence(rInverse.congruence(unpacked(v))));
  }

  @Override
  public double[] centralSlack() {
    return packed(SquareMatrix.of(order, (i, j) -> r.rows[i][j] / lambda[j]).times(r.transposed()));
  }

  @Override
  public double[] secondOrder(double[] ds, double[] dz) {
    double[][] product =
        rInverse.congruence(unpacked(ds)).times(r.transposed().congruence(unpacked(dz))).rows;
    return packed(
        r.congruence(
            SquareMatrix.of(
                order, (i, j) -> (product[i][j] + product[j][i]) / (lambda[i] + lambda[j]))));
  }

  /** For each column F it finds only the entries of TFT in which some column has one. */
  @Override
  public double[] condense(Matrix g) {
    int n = g.columns();
    Matrix columns = Matrices.transposed(g);
    int[] places = Matrices.columnsOf(columns);
    int[] rowOf = Arrays.stream(places).map(SemidefiniteCone::order).toArray();
    double[] weights = Arrays.stream(places).mapToDouble(SemidefiniteCone::weight).toArray();
    double[] scaled = new double[size()];
    double[] product = new double[n * n];
    for (int c = 0; c < n; c++) {
      Map<Integer, double[]> ft = new TreeMap<>();
      Matrices.forEach(
          columns.slice(c, c + 1),
          (unused, place, entry) -> {
            int i = order(place);
            int j = place - i * (i + 1) / 2;
            double half = i == j ? entry / 2 : entry / ROOT_TWO;
            Vectors.addScaled(half, t.rows[j], ft.computeIfAbsent(i, row -> new double[order]));
            Vectors.addScaled(half, t.rows[i], ft.computeIfAbsent(j, row -> new double[order]));
          });
      Arrays.stream(places).forEach(place -> scaled[place] = 0);
      ft.forEach(
          (k, row) -> {
            double[] ofT = t.rows[k];
            for (int e = 0; e < places.length; e++) {
              int i = rowOf[e];
              scaled[places[e]] += weights[e] * ofT[i] * row[places[e] - i * (i + 1) / 2];
            }
          });
      System.arraycopy(Matrices.times(columns, scaled), 0, product, c * n, n);
    }
    return product;
  }

  @Override
  public double inverseMaxStep(double[] v, double[] dv) {
    return Math.max(
        0, -unpacked(v).cholesky().inverseOfLower().congruence(unpacked(dv)).leastEigenvalue());
  }

  private SquareMatrix unpacked(double[] v) {
    return SquareMatrix.of(
        order,
        (i, j) ->
            v[Math.max(i, j) * (Math.max(i, j) + 1) / 2 + Math.min(i, j)]
                / (i == j ? 1 : ROOT_TWO));
  }

  private double[] packed(SquareMatrix matrix) {
    double[] v = new double[size()];
    for (int i = 0, k = 0; i < order; i++) {
      for (int j = 0; j <= i; j++) {
        v[k++] = (matrix.rows[i][j] + matrix.rows[j][i]) / (i == j ? 2 : ROOT_TWO);
      }
    }
    return v;
  }
}
