package org.dcadmm.core.internal.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/** The map from x to Ax + b. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record AffineMap(Matrix matrix, double[] offset) {
  /** Refuses a map that does not lead into the space of a term or a set. */
  public static AffineMap into(int dimension, Matrix a, double[] b) {
    if (a.rows() != dimension || b.length != dimension || !Vectors.isFinite(b)) {
      throw new InvalidInputException(
          "A term or a set of "
              + dimension
              + " variables is applied to Ax + b, where A has "
              + a.rows()
              + " rows and b has "
              + b.length
              + " entries. Give A a row, and b a finite number, for each of its variables.");
    }
    return new AffineMap(a, b.clone());
  }

  public double[] apply(double[] x) {
    return shifted(Matrices.times(matrix, x));
  }

  /** Returns the same map without its offset. */
  AffineMap linear() {
    return new AffineMap(matrix, new double[offset.length]);
  }

  /** Returns the map on some variables, beyond which it uses none. */
  AffineMap on(int[] columns) {
    return new AffineMap(Matrices.narrowed(matrix, columns), offset);
  }

  /** Returns the map that applies a matrix after this. */
  AffineMap then(Matrix next) {
    return new AffineMap(Matrices.product(next, matrix), Matrices.times(next, offset));
  }

  double[] shifted(double[] product) {
    return Vectors.of(offset.length, r -> product[r] + offset[r]);
  }

  /** Returns a prox in the image as one in Ax. */
  Objective.Prox unshifted(Objective.Prox prox) {
    return (v, step, z) -> {
      PlugInCalls.prox(prox, shifted(v), step, z);
      if (Vectors.isFinite(z)) {
        Vectors.addScaled(-1, offset, z);
      }
    };
  }

  /** Returns whether each entry of the image depends on one variable at most. */
  boolean isSeparable() {
    return Vectors.maxAbs(entriesByRow()) <= 1;
  }

  /** Returns whether A only picks distinct variables. */
  public boolean picks() {
    return Arrays.stream(entriesByRow()).allMatch(count -> count == 1)
        && Matrices.columnsOf(matrix).length == offset.length
        && Arrays.stream(matrix.values()).allMatch(entry -> entry == 0 || entry == 1);
  }

  /** Returns a bound on the greatest eigenvalue of AᵀA, which is exact if A picks variables. */
  public static double squaredNormBound(Matrix a) {
    double[] rowSums = new double[a.rows()];
    Map<Integer, Double> columnSums = new HashMap<>();
    Matrices.forEach(a, (row, j, entry) -> rowSums[row] += Math.abs(entry));
    Matrices.forEach(
        a, (row, j, entry) -> columnSums.merge(j, Math.abs(entry) * rowSums[row], Double::sum));
    return columnSums.values().stream().mapToDouble(sum -> sum).max().orElse(1);
  }

  /** Returns the rows that keep the image in a box. */
  public Rows within(ConstraintSet.Bounds box) {
    return Rows.between(
        matrix,
        Vectors.of(offset.length, r -> box.lower(r) - offset[r]),
        Vectors.of(offset.length, r -> box.upper(r) - offset[r]));
  }

  /** Returns a quadratic in the image as one in x. */
  QuadraticForm compose(QuadraticForm form) {
    AffineMap bent = then(form.matrix());
    double[] linear = form.linear();
    Matrix half = Matrices.product(Matrices.transposed(matrix), bent.matrix);
    Matrix.Builder symmetric = Matrix.builder(half.rows(), half.rows());
    Matrices.forEach(half, (i, j, entry) -> symmetric.add(i, j, entry / 2).add(j, i, entry / 2));
    return new QuadraticForm(
        symmetric.build(),
        Matrices.transposeTimes(matrix, bent.shifted(linear)),
        form.constant() + Vectors.dot(offset, linear) + Vectors.dot(offset, bent.offset) / 2);
  }

  /** Returns a form in the image as one in x, with the same auxiliary variables, rows and cones. */
  ConicForm compose(ConicForm form) {
    int auxiliaries = form.columns() - offset.length;
    Matrix.Builder whole = Matrix.builder(form.columns(), matrix.columns() + auxiliaries);
    Matrices.forEach(matrix, whole::add);
    IntStream.range(0, auxiliaries)
        .forEach(k -> whole.add(offset.length + k, matrix.columns() + k, 1));
    AffineMap map = new AffineMap(whole.build(), Arrays.copyOf(offset, form.columns()));
    ConicForm bare = ConicForm.of(map.matrix.columns());
    ConicForm composed = form.cost().map(map::compose).map(bare::minimising).orElse(bare);
    for (ConicForm.Linear block : form.rows()) {
      AffineMap rows = map.then(block.matrix());
      composed =
          composed.subjectTo(
              rows.matrix,
              Vectors.difference(block.lower(), rows.offset),
              Vectors.difference(block.upper(), rows.offset));
    }
    return composed.subjectTo(
        form.conicConstraints().stream()
            .map(
                cone -> {
                  AffineMap rows = map.then(cone.matrix());
                  return cone.with(rows.matrix, rows.shifted(cone.offset()));
                })
            .toArray(ConicConstraint[]::new));
  }

  private double[] entriesByRow() {
    double[] counts = new double[offset.length];
    Matrices.forEach(matrix, (row, j, entry) -> counts[row]++);
    return counts;
  }
}
