package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.problems.internal.readers.Provided;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The symmetric positive semidefinite matrices, with every entry a variable, row after row. The
 * projection takes the symmetric part and drops its negative eigenvalues.
 */
final class PsdCone implements ConstraintSet, Provided {
  private final int order;

  PsdCone(int dimension) {
    order = (int) Math.sqrt(Require.dimension(dimension));
    if (order * order != dimension) {
      throw new InvalidInputException(
          "There are "
              + dimension
              + " variables, which is not a square number. Give psd-cone all n x n entries of a matrix, row after row.");
    }
  }

  @Override
  public int dimension() {
    return order * order;
  }

  @Override
  public void project(double[] v, double[] result) {
    int size = dimension();
    double largest = Arrays.stream(v, 0, size).map(Math::abs).max().orElseThrow();
    if (largest == 0 || !Double.isFinite(largest)) {
      System.arraycopy(v, 0, result, 0, size);
      return;
    }
    // Scaling by a power of two is exact, and keeps the decomposition in range.
    int exponent = Math.getExponent(largest);
    double[] symmetric = new double[size];
    Arrays.setAll(
        symmetric,
        k ->
            Math.scalb(v[k], -exponent - 1)
                + Math.scalb(v[k % order * order + k / order], -exponent - 1));
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(order, true, true);
    if (!eigen.decompose(DMatrixRMaj.wrap(order, order, symmetric))) {
      throw new ArithmeticException("The eigenvalues for psd-cone did not converge.");
    }
    Arrays.fill(result, 0, size, 0);
    for (int k = 0; k < order; k++) {
      double eigenvalue = eigen.getEigenvalue(k).real;
      if (eigenvalue > 0) {
        addOuterProduct(eigenvalue, eigen.getEigenVector(k).data, result);
      }
    }
    for (int k = 0; k < size; k++) {
      result[k] = Math.scalb(result[k], exponent);
    }
  }

  /** The sum stays symmetric to the bit. */
  private void addOuterProduct(double factor, double[] u, double[] sum) {
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        sum[i * order + j] += factor * (u[i] * u[j]);
      }
    }
  }

  @Override
  public Optional<Map.Entry<String, Map<String, ?>>> recipe() {
    return Optional.of(Map.entry("psd-cone", Map.of()));
  }

  @Override
  public OptionalDouble diameter() {
    return OptionalDouble.of(Double.POSITIVE_INFINITY);
  }

  @Override
  public Optional<ConicForm> conicForm() {
    int pairs = order * (order - 1) / 2;
    Matrix.Builder symmetry = Matrix.builder(pairs, dimension());
    Matrix.Builder triangle = Matrix.builder(pairs + order, dimension());
    for (int i = 0, place = 0; i < order; i++) {
      for (int j = 0; j <= i; j++, place++) {
        triangle.add(place, i * order + j, 0.5).add(place, j * order + i, 0.5);
        if (j < i) {
          symmetry.add(place - i, i * order + j, 1).add(place - i, j * order + i, -1);
        }
      }
    }
    return Optional.of(
        ConicForm.of(dimension())
            .subjectTo(symmetry.build(), new double[pairs], new double[pairs])
            .subjectTo(ConicConstraint.semidefinite(triangle.build(), new double[pairs + order])));
  }
}
