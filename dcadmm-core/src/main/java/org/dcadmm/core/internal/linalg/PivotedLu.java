package org.dcadmm.core.internal.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * A dense LU factorisation, with partial pivoting, of a symmetric matrix that may be indefinite.
 */
public final class PivotedLu {
  private static final int SCALING_PASSES = 8;

  private final int order;
  private final double[] scales;
  private final LinearSolverDense<DMatrixRMaj> solver;

  public PivotedLu(int order) {
    this.order = order;
    scales = new double[order];
    solver = LinearSolverFactory_DDRM.lu(order);
  }

  /**
   * Factorises the matrix with these values in an upper triangle's places, after Ruiz's scaling.
   */
  public void factor(Matrix upper, double[] values) {
    DMatrixRMaj dense = new DMatrixRMaj(order, order);
    for (int i = 0; i < order; i++) {
      for (int k = upper.rowStart(i); k < upper.rowStart(i + 1); k++) {
        dense.set(i, upper.column(i, k), values[k]);
        dense.set(upper.column(i, k), i, values[k]);
      }
    }
    Arrays.fill(scales, 1);
    for (int pass = 0; pass < SCALING_PASSES; pass++) {
      double[] factors =
          IntStream.range(0, order)
              .mapToDouble(
                  i ->
                      Math.scalb(
                          1.0,
                          -Math.getExponent(
                                  Vectors.maxAbs(
                                      Arrays.copyOfRange(dense.data, i * order, (i + 1) * order)))
                              / 2))
              .toArray();
      for (int i = 0; i < order; i++) {
        for (int j = 0; j < order; j++) {
          dense.data[i * order + j] = dense.data[i * order + j] * factors[i] * factors[j];
        }
      }
      Arrays.setAll(scales, i -> scales[i] * factors[i]);
    }
    if (order > 0) {
      solver.setA(dense);
    }
  }

  /** Returns the solution, which is not finite if the matrix is singular. */
  public double[] solve(double[] b) {
    DMatrixRMaj x = new DMatrixRMaj(order, 1);
    if (order > 0) {
      solver.solve(
          DMatrixRMaj.wrap(
              order, 1, IntStream.range(0, order).mapToDouble(i -> b[i] * scales[i]).toArray()),
          x);
    }
    return IntStream.range(0, order).mapToDouble(i -> x.data[i] * scales[i]).toArray();
  }
}
