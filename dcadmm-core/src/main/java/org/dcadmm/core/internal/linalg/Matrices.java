package org.dcadmm.core.internal.linalg;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Status;

/** Operations on matrices that the solver needs and plug-ins do not. */
public final class Matrices {
  private Matrices() {}

  /** Returns a row's product with x as if in twice the precision (Ogita, Rump and Oishi, 2005). */
  public static double compensatedRowTimes(Matrix a, int row, double[] x) {
    double sum = 0;
    double error = 0;
    for (int k = a.rowStart(row); k < a.rowStart(row + 1); k++) {
      double entry = a.values()[k];
      double product = entry * x[a.column(row, k)];
      double next = sum + product;
      double added = next - sum;
      error +=
          Math.fma(entry, x[a.column(row, k)], -product)
              + (sum - (next - added))
              + (product - added);
      sum = next;
    }
    return sum + error;
  }

  /** Returns the matrix that picks the given variables. */
  public static Matrix selection(int dimension, int[] variables) {
    int[] starts = IntStream.rangeClosed(0, variables.length).toArray();
    return Matrix.sparse(dimension, starts, variables, Vectors.filled(variables.length, 1));
  }

  /** Returns the matrices one below another. */
  public static Matrix stacked(int columns, List<Matrix> parts) {
    if (parts.size() == 1) {
      return parts.get(0);
    }
    Matrix.Builder builder = Matrix.builder(parts.stream().mapToInt(Matrix::rows).sum(), columns);
    int offset = 0;
    for (Matrix part : parts) {
      int first = offset;
      forEach(part, (row, column, value) -> builder.add(first + row, column, value));
      offset += part.rows();
    }
    return builder.build();
  }

  /** Returns all entries, row-major. */
  public static double[] dense(Matrix a) {
    double[] entries = new double[Math.multiplyExact(a.rows(), a.columns())];
    forEach(a, (row, column, value) -> entries[row * a.columns() + column] = value);
    return entries;
  }

  /** Visits every entry that is not zero. */
  public static void forEach(Matrix a, EntryVisitor visitor) {
    double[] values = a.values();
    for (int r = 0; r < a.rows(); r++) {
      for (int k = a.rowStart(r), end = a.rowStart(r + 1); k < end; k++) {
        if (values[k] != 0) {
          visitor.visit(r, a.column(r, k), values[k]);
        }
      }
    }
  }

  /** Returns |A|·|x|: the size of the terms in each row of Ax. */
  public static double[] termSizes(Matrix a, double[] x) {
    double[] sizes = new double[a.rows()];
    forEach(a, (row, column, value) -> sizes[row] += Math.abs(value * x[column]));
    return sizes;
  }

  /** Returns the squared length of each row. */
  public static double[] squaredRowNorms(Matrix a) {
    double[] norms = new double[a.rows()];
    forEach(a, (row, column, value) -> norms[row] += value * value);
    return norms;
  }

  /** Adds AᵀWA, for diagonal W, to a dense row-major matrix. */
  public static void addGram(Matrix a, double[] weights, double[] gram) {
    int p = a.columns();
    double[] values = a.values();
    for (int r = 0; r < a.rows(); r++) {
      int end = a.rowStart(r + 1);
      for (int k = a.rowStart(r); k < end; k++) {
        double factor = weights[r] * values[k];
        int offset = a.column(r, k) * p;
        for (int l = a.rowStart(r); factor != 0 && l < end; l++) {
          gram[offset + a.column(r, l)] += factor * values[l];
        }
      }
    }
  }

  /**
   * Factorises a symmetric matrix, raising its diagonal in place if rounding has left it
   * indefinite.
   */
  public static void factorWithRidge(DenseCholesky cholesky, double[] matrix, int order) {
    for (double ridge = 1e-14; !cholesky.factor(matrix); ridge *= 10) {
      if (ridge > 1e3) {
        throw new Halt(
            Status.NUMERICAL_ERROR,
            "the curvature overflowed, or shows a cost that is not convex.");
      }
      for (int j = 0; j < order; j++) {
        matrix[j * order + j] *= 1 + ridge;
      }
    }
  }

  /** Receives one entry. */
  @FunctionalInterface
  public interface EntryVisitor {
    void visit(int row, int column, double value);
  }

  /** Returns the matrix with each row and each column multiplied by a factor. */
  public static Matrix scaled(Matrix a, double[] rowFactors, double[] columnFactors) {
    Matrix.Builder scaled = Matrix.builder(a.rows(), a.columns());
    forEach(
        a,
        (row, column, value) ->
            scaled.add(row, column, rowFactors[row] * value * columnFactors[column]));
    return scaled.build();
  }

  /** Returns Ax. */
  public static Matrix transposed(Matrix a) {
    Matrix.Builder transposed = Matrix.builder(a.columns(), a.rows());
    forEach(a, (row, column, value) -> transposed.add(column, row, value));
    return transposed.build();
  }

  public static Matrix product(Matrix a, Matrix b) {
    Matrix.Builder product = Matrix.builder(a.rows(), b.columns());
    double[] sums = new double[b.columns()];
    int[] touched = new int[b.columns()];
    int[] lastRow = new int[b.columns()];
    for (int r = 0; r < a.rows(); r++) {
      int count = 0;
      for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
        int middle = a.column(r, k);
        for (int l = b.rowStart(middle); l < b.rowStart(middle + 1); l++) {
          int j = b.column(middle, l);
          if (lastRow[j] != r + 1) {
            lastRow[j] = r + 1;
            sums[j] = 0;
            touched[count++] = j;
          }
          sums[j] += a.values()[k] * b.values()[l];
        }
      }
      for (int k = 0; k < count; k++) {
        product.add(r, touched[k], sums[touched[k]]);
      }
    }
    return product.build();
  }

  /** Returns the columns in which a matrix has an entry, ascending. */
  public static int[] columnsOf(Matrix a) {
    BitSet used = new BitSet();
    forEach(a, (row, column, value) -> used.set(column));
    return used.stream().toArray();
  }

  /** Returns some columns, in ascending order, beyond which the matrix has no entry. */
  public static Matrix narrowed(Matrix a, int[] columns) {
    Matrix.Builder narrow = Matrix.builder(a.rows(), columns.length);
    forEach(a, (row, j, value) -> narrow.add(row, Arrays.binarySearch(columns, j), value));
    return narrow.build();
  }

  public static double[] transposeTimes(Matrix a, double[] y) {
    double[] product = new double[a.columns()];
    a.addTransposeTimes(y, product);
    return product;
  }

  public static double[] times(Matrix a, double[] x) {
    double[] product = new double[a.rows()];
    a.times(x, product);
    return product;
  }
}
