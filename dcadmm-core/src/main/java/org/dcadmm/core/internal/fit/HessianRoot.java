package org.dcadmm.core.internal.fit;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * An upper triangular R with RᵀR equal to the summed Hessian, accurate even where that is not.
 *
 * <p>AᵀA squares the condition number, so it loses a Unix time beside an intercept. When a pivot is
 * in doubt, agents sum the Hessian again in the basis that the factor gives, where it is near the
 * identity, and the two factors multiply (CholeskyQR2; Fukaya and others, 2020).
 */
final class HessianRoot {
  /** A pivot below this share of its diagonal entry has too few digits left. */
  private static final double DOUBTFUL = 1e-9;

  /** Below this it has none, and stands for this much. */
  private static final double LOST = 1e-14;

  /** A column is aliased if telling it from the earlier ones magnifies rounding error so much. */
  private static final double ALIASED = 1e12;

  final int size;

  /** An aliased column keeps the pivot that stands for none, which acts as a tiny ridge. */
  final boolean[] aliased;

  /** The basis in which agents sum, as the R that makes it; none for the variables themselves. */
  double[][] basis = {};

  double[][] root = {};

  HessianRoot(int size) {
    this.size = size;
    aliased = new boolean[size];
  }

  /**
   * Factorises a packed upper triangle, and returns false if it must be summed again in a new
   * basis.
   */
  boolean factor(double[] packed) {
    double[][] upper = new double[size][size];
    double[] magnification = magnification();
    boolean sure = true;
    for (int i = 0, at = 0; i < size; at += size - i++) {
      double[] row = upper[i];
      System.arraycopy(packed, at, row, i, size - i);
      double diagonal = row[i];
      for (int k = 0; k < i; k++) {
        subtract(row, upper[k][i], upper[k], i);
      }
      boolean lost = !(row[i] > LOST * diagonal);
      aliased[i] |=
          !(diagonal > 0)
              || magnification[i] > ALIASED * Math.sqrt(Math.max(row[i], LOST * diagonal));
      sure &= aliased[i] || row[i] > DOUBTFUL * diagonal;
      double pivot = aliased[i] ? 1 : Math.sqrt(lost ? LOST * diagonal : row[i]);
      for (int j = i + 1; j < size; j++) {
        row[j] = lost || aliased[i] ? 0 : row[j] / pivot;
      }
      row[i] = pivot;
    }
    root = basis.length == 0 ? upper : product(upper, basis);
    basis = sure && basis.length == 0 ? basis : root;
    return sure;
  }

  /**
   * Returns a packed triangle as a row-major matrix, with a ridge that rounding cannot outweigh.
   */
  static double[] withRidge(double[] packed, int size) {
    double[] matrix = new double[size * size];
    for (int i = 0, at = 0; i < size; i++) {
      for (int j = i; j < size; j++, at++) {
        matrix[i * size + j] = i == j ? (1 + 1e-11) * packed[at] + Double.MIN_NORMAL : packed[at];
        matrix[j * size + i] = matrix[i * size + j];
      }
    }
    return matrix;
  }

  /** Returns RᵀR, row-major. */
  double[] matrix() {
    double[] matrix = new double[size * size];
    double[] row = new double[size];
    for (int i = 0; i < size; i++) {
      Arrays.fill(row, 0);
      for (int k = 0; k <= i; k++) {
        subtract(row, -root[k][i], root[k], i);
      }
      for (int j = i; j < size; j++) {
        matrix[i * size + j] = row[j];
        matrix[j * size + i] = row[j];
      }
    }
    return matrix;
  }

  /** Replaces a row by its coordinates in a basis: aᵀR⁻¹. */
  static void transform(double[] row, double[][] basis) {
    for (int i = 0; i < basis.length; i++) {
      row[i] /= basis[i][i];
      subtract(row, row[i], basis[i], i + 1);
    }
  }

  /** Returns by how much the basis magnifies the rounding error in the data, in each coordinate. */
  private double[] magnification() {
    double[] magnification = new double[size];
    for (int i = 0; i < basis.length; i++) {
      int column = i;
      double length = Vectors.norm(Arrays.stream(basis).mapToDouble(row -> row[column]).toArray());
      double[] row = inverseRow(i, basis);
      Arrays.setAll(magnification, j -> magnification[j] + length * Math.abs(row[j]));
    }
    return magnification;
  }

  static double[] inverseRow(int i, double[][] upper) {
    double[] row = new double[upper.length];
    row[i] = 1;
    transform(row, upper);
    return row;
  }

  private double[][] product(double[][] left, double[][] right) {
    double[][] product = new double[size][size];
    for (int i = 0; i < size; i++) {
      for (int k = i; k < size; k++) {
        subtract(product[i], -left[i][k], right[k], k);
      }
    }
    return product;
  }

  private static void subtract(double[] row, double factor, double[] other, int from) {
    for (int j = from; factor != 0 && j < row.length; j++) {
      row[j] -= factor * other[j];
    }
  }

  void transfer(StateCodec codec) {
    boolean inBasis = codec.flag(basis.length > 0);
    root = codec.isReading() || root.length == 0 ? new double[size][size] : root;
    codec.numbers(root);
    basis = inBasis ? root : basis;
    IntStream.range(0, size).forEach(j -> aliased[j] = codec.flag(aliased[j]));
  }
}
