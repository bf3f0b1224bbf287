package org.dcadmm.problems.internal.fit;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.problems.internal.OuterProducts;

/**
 * The inverse of the summed Hessian H, held as a triangular B with BᵀHB = I. Forming H squares the
 * condition number, so where a pivot is in doubt the sites sum it again in the basis so far. All
 * that follows from the sums is in plain loops, so that every host takes the same branches.
 */
public final class Covariance {
  private static final int MOST_SUMS = 4;

  /** A pivot below this share of its diagonal entry has too few digits left. */
  private static final double DOUBTFUL = 1e-7;

  /** Below this it has none, and stands for this much. */
  private static final double LOST = 1e-14;

  /** A column is aliased if the others leave less than this share of its squared length. */
  private static final double ALIASED = 1e-22;

  private final int p;
  private final UnaryOperator<double[]> total;
  private final double[][] basis;
  private final boolean[] aliased;

  /** Takes the Hessians that are here, the variables known to be aliased, and a sum over hosts. */
  Covariance(
      int p, List<OuterProducts> hessians, List<Integer> known, UnaryOperator<double[]> total) {
    this.p = p;
    this.total = total;
    basis = new double[p][p];
    aliased = new boolean[p];
    known.forEach(j -> aliased[j] = true);
    IntStream.range(0, p).forEach(j -> basis[j][j] = 1);
    double[][] sum = summed(hessians, false);
    double[] lengths = IntStream.range(0, p).mapToDouble(j -> sum[j][j]).toArray();
    boolean sure = orthonormalise(sum, lengths);
    for (int sums = 1; !sure && sums < MOST_SUMS; sums++) {
      sure = orthonormalise(summed(hessians, true), lengths);
    }
  }

  public boolean isAliased(int j) {
    return aliased[j];
  }

  /** Returns the coefficients that give the same fit as x, with 0 for each that is aliased. */
  public double[] withoutAliased(double[] x) {
    double[] reduced = x.clone();
    for (int j = 0; j < p; j++) {
      for (int i = 0; aliased[j] && i <= j; i++) {
        reduced[i] -= x[j] * basis[i][j] / basis[j][j];
      }
    }
    return reduced;
  }

  /** Returns H⁻¹ on the variables that are not aliased. */
  public double[][] inverse() {
    return timesTranspose(freeBasis(), freeBasis());
  }

  /** Returns H⁻¹MH⁻¹ likewise, where M is the sum of these over all hosts. */
  double[][] sandwich(List<OuterProducts> scores) {
    double[][] free = freeBasis();
    return timesTranspose(timesTranspose(free, summed(scores, true)), free);
  }

  private double[][] freeBasis() {
    return Arrays.stream(basis)
        .map(row -> IntStream.range(0, p).mapToDouble(j -> aliased[j] ? 0 : row[j]).toArray())
        .toArray(double[][]::new);
  }

  private double[][] timesTranspose(double[][] left, double[][] right) {
    double[][] product = new double[p][p];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        product[i][j] = Kernels.portableDot(left[i], 0, right[j], 0, p);
      }
    }
    return product;
  }

  /** Only the upper triangle is sent. */
  private double[][] summed(List<OuterProducts> parts, boolean inBasis) {
    double[] packed = new double[p * (p + 1) / 2];
    double[] full = new double[p * p];
    for (OuterProducts part : parts) {
      if (inBasis) {
        part.write(basis, full);
      } else {
        part.write(full);
      }
      for (int i = 0, at = 0; i < p; i++) {
        for (int j = i; j < p; j++) {
          packed[at++] += full[i * p + j];
        }
      }
    }
    double[] all = total.apply(packed);
    double[][] sum = new double[p][p];
    for (int i = 0, at = 0; i < p; i++) {
      for (int j = i; j < p; j++, at++) {
        sum[i][j] = all[at];
        sum[j][i] = all[at];
      }
    }
    return sum;
  }

  /** Applies Cholesky's elimination of BᵀHB to B, and returns whether no pivot was in doubt. */
  private boolean orthonormalise(double[][] gram, double[] lengths) {
    double[] diagonal = IntStream.range(0, p).mapToDouble(j -> gram[j][j]).toArray();
    boolean sure = true;
    for (int k = 0; k < p; k++) {
      double[] row = gram[k];
      double pivot = Math.max(row[k], LOST * diagonal[k]);
      aliased[k] |= !(pivot > ALIASED * lengths[k] * basis[k][k] * basis[k][k]);
      if (aliased[k]) {
        continue;
      }
      sure &= pivot > DOUBTFUL * diagonal[k];
      boolean lost = pivot > row[k];
      for (int j = k + 1; j < p; j++) {
        row[j] = lost ? 0 : row[j] / pivot;
      }
      for (int i = k + 1; i < p; i++) {
        subtract(gram[i], row[i] * pivot, row, i);
      }
      for (int i = 0; i <= k; i++) {
        subtract(basis[i], basis[i][k], row, k + 1);
        basis[i][k] /= Math.sqrt(pivot);
      }
    }
    return sure;
  }

  private void subtract(double[] row, double factor, double[] other, int from) {
    for (int j = from; factor != 0 && j < p; j++) {
      row[j] -= factor * other[j];
    }
  }
}
