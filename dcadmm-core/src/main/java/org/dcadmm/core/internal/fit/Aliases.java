package org.dcadmm.core.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.linalg.Vectors;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.QRDecomposition;

/**
 * The columns of a fit that get no estimate. As in R, a column gives way to those before it, and an
 * intercept counts as the first although it is stored last.
 */
final class Aliases {
  /** A column takes part in a dependence if its term is this share of the intercept's. */
  private static final double INVOLVED = 1e-6;

  final boolean[] held;
  private final double[][] root;

  Aliases(HessianRoot hessian, boolean endsInIntercept) {
    root = hessian.root;
    held = hessian.aliased.clone();
    int last = held.length - 1;
    if (!endsInIntercept || last < 1 || !held[last]) {
      return;
    }
    double[] dependence = new double[held.length];
    dependence[last] = 1;
    for (int k = last - 1; k >= 0; k--) {
      dependence[k] = -Vectors.dot(root[k], dependence) / root[k][k];
    }
    for (int k = last - 1; k >= 0 && held[last]; k--) {
      if (!held[k] && Math.abs(dependence[k]) * length(k) > INVOLVED * length(last)) {
        held[k] = true;
        held[last] = false;
      }
    }
  }

  List<Integer> columns() {
    return IntStream.range(0, held.length).filter(k -> held[k]).boxed().toList();
  }

  /** Returns the diagonal of the inverse Hessian on the other columns, and NaN for these. */
  double[] inverseDiagonal() {
    int[] free = IntStream.range(0, held.length).filter(k -> !held[k]).toArray();
    double[][] upper =
        Arrays.stream(root)
            .map(row -> Arrays.stream(free).mapToDouble(j -> row[j]).toArray())
            .toArray(double[][]::new);
    if (free.length > 0 && free.length < held.length) {
      QRDecomposition<DMatrixRMaj> qr = DecompositionFactory_DDRM.qr();
      qr.decompose(new DMatrixRMaj(upper));
      upper = qr.getR(null, true).get2DData();
    }
    double[] diagonal = Vectors.filled(held.length, Double.NaN);
    for (int k = 0; k < free.length; k++) {
      double[] row = HessianRoot.inverseRow(k, upper);
      diagonal[free[k]] = Vectors.dot(row, row);
    }
    return diagonal;
  }

  private double length(int column) {
    return Vectors.norm(Arrays.stream(root).mapToDouble(row -> row[column]).toArray());
  }
}
