package org.dcadmm.core.internal.linalg;

import java.util.Arrays;
import java.util.Optional;
import org.dcadmm.api.Matrix;

/**
 * PAPᵀ = LDLᵀ for a sparse symmetric quasi-definite matrix. Such a matrix has this factorisation in
 * every order (Vanderbei, 1995), so the order is chosen once, for sparsity alone.
 *
 * <p>Only {@link #analyse} allocates. An instance serves one thread at a time.
 */
public final class SparseLdl {
  /** Leaves room in an array for the unused corners of the wide panels. */
  private static final long MOST_ENTRIES = 1L << 30;

  private final int[] order;
  private final int[] destination;
  private final Elimination elimination;
  private final Substitution substitution;
  private final double[] inversePivots;
  private final double[] work;
  private final long entries;
  private final double flops;
  private int positivePivots;

  private SparseLdl(Matrix upperTriangle, EliminationTree tree, int[] columnCounts) {
    var panels = new Panels(tree, columnCounts);
    order = tree.order;
    elimination = new Elimination(panels);
    substitution = new Substitution(panels, elimination.values);
    inversePivots = new double[order.length];
    work = new double[order.length];
    destination = new int[upperTriangle.values().length];
    long entries = 0;
    double flops = 0;
    for (int row = 0; row < order.length; row++) {
      for (int k = upperTriangle.rowStart(row); k < upperTriangle.rowStart(row + 1); k++) {
        int i = tree.place[row];
        int j = tree.place[upperTriangle.column(row, k)];
        destination[k] = panels.valueIndex(Math.max(i, j), Math.min(i, j));
      }
      entries += columnCounts[row];
      flops += (double) columnCounts[row] * columnCounts[row];
    }
    this.entries = entries;
    this.flops = flops;
  }

  /**
   * Chooses the order and lays out the factor, from the pattern alone.
   *
   * @param upperTriangle a square sparse matrix with no entry below the diagonal
   * @return empty if {@link #factorEntries} would exceed the limit
   */
  public static Optional<SparseLdl> analyse(Matrix upperTriangle, long maxFactorEntries) {
    int[][] adjacency = adjacency(upperTriangle);
    EliminationTree tree =
        new EliminationTree(adjacency, MinimumDegree.order(adjacency), adjacency.length)
            .postordered();
    int[] columnCounts = new int[adjacency.length];
    boolean fits =
        tree.visitEntries(
            Math.min(maxFactorEntries, MOST_ENTRIES), (row, column) -> columnCounts[column]++);
    return fits ? Optional.of(new SparseLdl(upperTriangle, tree, columnCounts)) : Optional.empty();
  }

  static int[][] adjacency(Matrix upper) {
    int n = upper.rows();
    int[] degree = new int[n];
    for (int row = 0; row < n; row++) {
      for (int k = upper.rowStart(row); k < upper.rowStart(row + 1); k++) {
        int column = upper.column(row, k);
        if (column < row || upper.columns() != n) {
          throw new IllegalArgumentException("The matrix is not a square upper triangle.");
        }
        if (column > row) {
          degree[row]++;
          degree[column]++;
        }
      }
    }
    int[][] adjacency = new int[n][];
    Arrays.setAll(adjacency, i -> new int[degree[i]]);
    for (int row = 0; row < n; row++) {
      for (int k = upper.rowStart(row); k < upper.rowStart(row + 1); k++) {
        int column = upper.column(row, k);
        if (column > row) {
          adjacency[row][--degree[row]] = column;
          adjacency[column][--degree[column]] = row;
        }
      }
    }
    return adjacency;
  }

  /**
   * Factors the matrix with these values, given in the order of the analysed one's.
   *
   * @return false if a pivot is zero or not finite; nothing can be solved until a call succeeds
   */
  public boolean factor(double[] values) {
    Arrays.fill(elimination.values, 0);
    for (int k = 0; k < destination.length; k++) {
      elimination.values[destination[k]] = values[k];
    }
    positivePivots = 0;
    if (!elimination.run()) {
      return false;
    }
    for (int i = 0; i < order.length; i++) {
      inversePivots[i] = 1 / elimination.pivots[i];
      positivePivots += elimination.pivots[i] > 0 ? 1 : 0;
    }
    substitution.refresh();
    return true;
  }

  /** Returns how many pivots, and so how many eigenvalues, are positive. */
  public int positivePivots() {
    return positivePivots;
  }

  /** Returns the number of entries in L, the diagonal included. A solve costs 4 flops for each. */
  public long factorEntries() {
    return entries;
  }

  /** Returns about how many additions and multiplications {@link #factor} takes. */
  public double factorFlops() {
    return flops;
  }

  /** Overwrites b with A⁻¹b. */
  public void solve(double[] rhsThenSolution) {
    for (int i = 0; i < work.length; i++) {
      work[i] = rhsThenSolution[order[i]];
    }
    substitution.solveLower(work);
    for (int i = 0; i < work.length; i++) {
      work[i] *= inversePivots[i];
    }
    substitution.solveUpper(work);
    for (int i = 0; i < work.length; i++) {
      rhsThenSolution[order[i]] = work[i];
    }
  }
}
