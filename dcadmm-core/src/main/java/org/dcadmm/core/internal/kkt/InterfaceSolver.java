package org.dcadmm.core.internal.kkt;

import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.PivotedLu;
import org.dcadmm.core.internal.linalg.Vectors;

/** Solves with the sum of all agents' Schur complements. A host does so once for all its agents. */
abstract class InterfaceSolver {
  final Matrix pattern;

  private InterfaceSolver(Matrix pattern) {
    this.pattern = pattern;
  }

  /** Returns a sparse LDLᵀ in a fixed order, which relies on the regularisation. */
  static InterfaceSolver sparse(InterfaceLayout layout) {
    return new InterfaceSolver(layout.pattern) {
      @Override
      void factor(double[] values, double[] leastPivots) {
        layout.ldl.factor(values, leastPivots, (rows, column, from, to, offset) -> {});
      }

      @Override
      double[] solve(double[] b) {
        return layout.ldl.backward(layout.ldl.forward(b));
      }
    };
  }

  /** Returns a dense LU with pivoting, which can tell nearly parallel rows apart. */
  static InterfaceSolver pivoted(InterfaceLayout layout) {
    PivotedLu lu = new PivotedLu(layout.pattern.rows());
    return new InterfaceSolver(layout.pattern) {
      @Override
      void factor(double[] values, double[] leastPivots) {
        lu.factor(pattern, values);
      }

      @Override
      double[] solve(double[] b) {
        return lu.solve(b);
      }
    };
  }

  /**
   * Regularises and factorises the sum.
   *
   * @param regularisation for the shared variables and the couplings; the kept rows have their own
   * @param leastForRows the least size of a kept row's pivot
   */
  final void factor(double[] sum, double[] regularisation, double leastForRows) {
    double[] leastPivots = Vectors.filled(pattern.rows(), -leastForRows);
    Vectors.copy(regularisation, leastPivots);
    for (int k = 0; k < regularisation.length; k++) {
      sum[pattern.rowStart(k)] += regularisation[k];
    }
    factor(sum, leastPivots);
  }

  abstract void factor(double[] values, double[] leastPivots);

  abstract double[] solve(double[] b);
}
