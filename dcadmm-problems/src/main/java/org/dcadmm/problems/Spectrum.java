package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.kernel.Kernels;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Bounds on the eigenvalues of a positive semidefinite matrix, widened to cover rounding.
 *
 * @param least a lower bound, or empty if nothing better than 0 is known and 0 may not be attained
 * @param greatest an upper bound
 */
record Spectrum(OptionalDouble least, double greatest) {
  /** The largest order whose eigenvalues are computed. Beyond it, bounds come from one pass. */
  private static final int SMALL = 200;

  /** The most multiplications spent on forming AᵀA only to bound it. */
  private static final double GRAM_BUDGET = 2e8;

  private static final double EPSILON = Math.ulp(1.0);

  /** Bounds a symmetric matrix. */
  static Spectrum of(Matrix p) {
    int n = p.rows();
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    boolean diagonal = true;
    boolean singular = false;
    for (int r = 0; r < n; r++) {
      double centre = p.get(r, r);
      double radius = 0;
      for (int k = p.rowStart(r); k < p.rowStart(r + 1); k++) {
        radius += p.column(r, k) == r ? 0 : Math.abs(p.values()[k]);
      }
      diagonal &= radius == 0;
      singular |= centre <= 0;
      radius += radius == 0 ? 0 : n * EPSILON * (radius + Math.abs(centre));
      least = Math.min(least, centre - radius);
      greatest = Math.max(greatest, Math.abs(centre) + radius);
    }
    var gershgorin =
        new Spectrum(
            least > 0 || singular ? OptionalDouble.of(Math.max(least, 0)) : OptionalDouble.empty(),
            greatest);
    if (diagonal || n > SMALL) {
      return gershgorin;
    }
    double[] dense = new double[n * n];
    Quadratic.writeDense(p, dense);
    return computed(dense, n, 0).orElse(gershgorin);
  }

  /** Bounds AᵀA. */
  static Spectrum ofGram(Matrix a) {
    int p = a.columns();
    var coarse =
        new Spectrum(
            a.rows() < p ? OptionalDouble.of(0) : OptionalDouble.empty(), squaredNormBound(a));
    if (p > SMALL || (double) a.values().length * p > GRAM_BUDGET) {
      return coarse;
    }
    double[] gram = new double[p * p];
    Kernels.gram(a, null, gram);
    return computed(gram, p, a.rows()).orElse(coarse);
  }

  /** Returns the lesser of the squared Frobenius norm and the largest row sum of |A|ᵀ|A|. */
  private static double squaredNormBound(Matrix a) {
    double[] values = a.values();
    double[] rowSums = new double[a.columns()];
    for (int r = 0; r < a.rows(); r++) {
      int end = a.rowStart(r + 1);
      double size = 0;
      for (int k = a.rowStart(r); k < end; k++) {
        size += Math.abs(values[k]);
      }
      for (int k = a.rowStart(r); k < end; k++) {
        rowSums[a.column(r, k)] += size * Math.abs(values[k]);
      }
    }
    double bound = Math.min(Kernels.dot(values, values), Arrays.stream(rowSums).max().orElse(0));
    return bound * (1 + (values.length + 2.0) * EPSILON);
  }

  /** Computes the eigenvalues of a matrix whose entries are rounded sums of so many terms. */
  private static Optional<Spectrum> computed(double[] symmetric, int n, int terms) {
    double scale = Arrays.stream(symmetric).map(Math::abs).max().orElse(0);
    if (scale == 0 || !Double.isFinite(scale)) {
      return Optional.empty();
    }
    Arrays.setAll(symmetric, k -> symmetric[k] / scale);
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, false, true);
    if (!eigen.decompose(DMatrixRMaj.wrap(n, n, symmetric))) {
      return Optional.empty();
    }
    double least = Double.POSITIVE_INFINITY;
    double greatest = 0;
    for (int i = 0; i < n; i++) {
      least = Math.min(least, eigen.getEigenvalue(i).real);
      greatest = Math.max(greatest, Math.abs(eigen.getEigenvalue(i).real));
    }
    double rounding = EPSILON * n * (terms + 16 * greatest);
    return Optional.of(
        new Spectrum(
            OptionalDouble.of(scale * Math.max(0, least - rounding)),
            scale * (greatest + rounding)));
  }
}
