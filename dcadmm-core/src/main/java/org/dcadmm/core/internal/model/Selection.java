package org.dcadmm.core.internal.model;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.linalg.Matrices;

/**
 * Where the variables of a term or a set are among an agent's. One that the term does not depend on
 * may be absent, and then counts as zero.
 */
public final class Selection {
  public static final int ABSENT = -1;

  private final int[] positions;
  private final int dimension;
  private final boolean identity;

  /** Takes each variable's position, or {@link #ABSENT}, among so many. */
  public Selection(int[] positions, int dimension) {
    this.positions = positions;
    this.dimension = dimension;
    identity =
        positions.length == dimension
            && IntStream.range(0, dimension).allMatch(j -> positions[j] == j);
  }

  /** Returns where some of these variables are. */
  Selection part(int[] chosen) {
    return new Selection(Arrays.stream(chosen).map(k -> positions[k]).toArray(), dimension);
  }

  public static Selection all(int dimension) {
    return new Selection(IntStream.range(0, dimension).toArray(), dimension);
  }

  /** Returns the number of the term's variables. */
  public int size() {
    return positions.length;
  }

  public int position(int variable) {
    return positions[variable];
  }

  public boolean isIdentity() {
    return identity;
  }

  /** Returns the term's variables, which may be x itself. */
  public double[] gather(double[] x) {
    if (identity) {
      return x;
    }
    double[] part = new double[positions.length];
    Arrays.setAll(part, k -> positions[k] == ABSENT ? 0 : x[positions[k]]);
    return part;
  }

  /** Returns a vector over the term's variables as one over the agent's, which may be the same. */
  public double[] scatter(double[] part) {
    if (identity) {
      return part;
    }
    double[] x = new double[dimension];
    forEach((k, j) -> x[j] = part[k]);
    return x;
  }

  /** Returns a matrix with a column for each of the agent's variables. */
  public Matrix columns(Matrix a) {
    if (identity) {
      return a;
    }
    Matrix.Builder moved = Matrix.builder(a.rows(), dimension);
    Matrices.forEach(
        a,
        (row, k, value) -> {
          if (positions[k] != ABSENT) {
            moved.add(row, positions[k], value);
          }
        });
    return moved.build();
  }

  /** Returns a quadratic form over the agent's variables, without its constant. */
  public QuadraticForm form(QuadraticForm form) {
    if (identity) {
      return form;
    }
    Matrix.Builder moved = Matrix.builder(dimension, dimension);
    Matrices.forEach(
        form.matrix(),
        (k, l, value) -> {
          if (positions[k] != ABSENT && positions[l] != ABSENT) {
            moved.add(positions[k], positions[l], value);
          }
        });
    return new QuadraticForm(moved.build(), scatter(form.linear()), 0);
  }

  /** Returns the matrix that picks the term's variables, none of which may be absent. */
  public Matrix matrix() {
    return Matrices.selection(dimension, positions);
  }

  /** Visits each variable that is present. */
  public void forEach(Visitor visitor) {
    for (int k = 0; k < positions.length; k++) {
      if (positions[k] != ABSENT) {
        visitor.visit(k, positions[k]);
      }
    }
  }

  /** Receives a variable's index in the term, and its position at the agent. */
  @FunctionalInterface
  public interface Visitor {
    void visit(int index, int position);
  }
}
