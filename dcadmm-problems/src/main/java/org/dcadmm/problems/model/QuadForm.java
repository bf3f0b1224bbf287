package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.Objects;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.problems.Objectives;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** uᵀPu, for a positive semidefinite P. */
final class QuadForm implements Atom {
  /** The largest P of a cost that is checked here. The solver checks the others. */
  private static final int LARGEST_CHECKED = 100;

  /** The most variables that P may tie together in a constraint, which needs its dense root. */
  private static final int LARGEST_FACTORED = 2000;

  /** Published matrices are rounded, which can leave an eigenvalue this far below zero. */
  private static final double FORGIVEN = 1e-5;

  /** ½uᵀPu. */
  private final Objective half;

  private QuadForm(Matrix p) {
    half = Objectives.quadratic(p, new double[p.rows()], 0);
  }

  /** Returns its value. A negative semidefinite P makes it concave. */
  static Affine call(Affine u, Affine p, Evaluation evaluation) {
    int n = Algebra.vector(u).length();
    if (!p.isConstant() || p.length() != n || (p.isMatrix() ? p.width != n : n != 1)) {
      throw new InvalidInputException(
          "The vector has "
              + Refusal.entries(n)
              + ". Give P as a "
              + n
              + " x "
              + n
              + " matrix of data.");
    }
    Matrix given = p.matrix();
    int sign = IntStream.range(0, n).anyMatch(j -> given.get(j, j) > 0) ? 1 : -1;
    QuadForm form = new QuadForm(sign > 0 ? given : p.times(-1).matrix());
    if (Arrays.stream(given.values()).allMatch(entry -> entry == 0)) {
      return Affine.constant(0);
    } else if (n <= LARGEST_CHECKED && !u.isConstant()) {
      root(form.matrix());
    }
    return evaluation.call(form, u, sign < 0);
  }

  /** Returns F with FᵀF = P, and refuses a P that is not positive semidefinite. */
  static Affine root(Matrix p) {
    Affine sparse = Affine.of(p);
    int[] tied =
        IntStream.range(0, p.rows())
            .filter(j -> sparse.size(j) > (p.get(j, j) == 0 ? 0 : 1))
            .toArray();
    Affine.Builder rows = new Affine.Builder();
    for (int j = 0; j < p.rows(); j++) {
      boolean alone = Arrays.binarySearch(tied, j) < 0;
      if (p.get(j, j) < 0 || (p.get(j, j) == 0 && !alone)) {
        throw indefinite();
      } else if (alone && p.get(j, j) > 0) {
        rows.add(j, Math.sqrt(p.get(j, j))).endRow();
      }
    }
    if (tied.length > 0) {
      addDenseRoot(p, tied, rows);
    }
    return rows.build(p.rows());
  }

  /** Scales P to a unit diagonal first, so that no variable's units hide a negative direction. */
  private static void addDenseRoot(Matrix p, int[] tied, Affine.Builder rows) {
    int n = tied.length;
    if (n > LARGEST_FACTORED) {
      throw new InvalidInputException(
          "P ties "
              + n
              + " variables together, and a constraint takes at most "
              + LARGEST_FACTORED
              + ". Write sum_squares(F @ x) with a factor F of P.");
    }
    double[] units = Arrays.stream(tied).mapToDouble(j -> Math.sqrt(p.get(j, j))).toArray();
    double[] scaled = new double[n * n];
    Arrays.setAll(scaled, k -> p.get(tied[k / n], tied[k % n]) / units[k / n] / units[k % n]);
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(n, true, true);
    if (Arrays.stream(scaled).anyMatch(entry -> Math.abs(entry) > 2)
        || !eigen.decompose(DMatrixRMaj.wrap(n, n, scaled))) {
      throw indefinite();
    }
    double[] values = IntStream.range(0, n).mapToDouble(i -> eigen.getEigenvalue(i).real).toArray();
    double largest = Reduction.MAX.value(values);
    for (int i = 0; i < n; i++) {
      if (values[i] < -FORGIVEN * Math.min(largest, 100)) {
        throw indefinite();
      } else if (values[i] > n * Math.ulp(largest)) {
        DMatrixRMaj vector = Objects.requireNonNull(eigen.getEigenVector(i));
        for (int k = 0; k < n; k++) {
          rows.add(tied[k], Math.sqrt(values[i]) * vector.get(k) * units[k]);
        }
        rows.endRow();
      }
    }
  }

  private static InvalidInputException indefinite() {
    return new InvalidInputException(
        "P is not semidefinite, so the function is neither convex nor concave. Correct P.");
  }

  private Matrix matrix() {
    return half.quadratic().orElseThrow().matrix();
  }

  @Override
  public boolean isElementwise() {
    return false;
  }

  @Override
  public double value(double[] u) {
    return 2 * half.value(u);
  }

  @Override
  public boolean addCost(Affine u, double[] weights, Draft draft) {
    Matrix doubled = Weighted.scaled(matrix(), 2 * weights[0]);
    draft.cost.add(Objectives.quadratic(doubled, new double[u.length()], 0), u);
    return true;
  }

  @Override
  public void bound(Affine u, Affine t, double size, Draft draft) {
    draft.squaresAtMost(root(matrix()).product(u), t, size);
  }

  @Override
  public boolean limit(Affine u, Affine limit, double factor, Draft draft) {
    return limit.isConstant()
        && Reduction.SUM_SQUARES.limit(root(matrix()).product(u), limit, factor, draft);
  }
}
