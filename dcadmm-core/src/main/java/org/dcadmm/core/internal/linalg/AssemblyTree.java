package org.dcadmm.core.internal.linalg;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;

/**
 * The symbolic part of a multifrontal factorisation: supernodes in postorder, and the rows of each
 * one's frontal matrix. Rows and columns are numbered by their place in the order of elimination.
 */
final class AssemblyTree {
  static final int ROOT = -1;

  /**
   * A column joins the supernode of its child if no more than this share of the front is then zero.
   */
  private static final double RELAXATION = 0.05;

  final int[] order;
  final int[] place;
  final int count;
  final int[] firstColumn;
  final int[] parent;

  /** Each front's rows, ascending: its own columns, and then those of its update matrix. */
  final int[][] rows;

  final long entries;
  final double flops;

  private AssemblyTree(int[][] adjacency, EliminationTree tree, int[] counts, int eliminated) {
    order = tree.order;
    place = tree.place;
    firstColumn = supernodes(tree.parent, counts, eliminated);
    count = firstColumn.length - 1;
    int[] supernodeOf = new int[eliminated];
    IntStream.range(0, count)
        .forEach(s -> Arrays.fill(supernodeOf, firstColumn[s], firstColumn[s + 1], s));
    parent = new int[count];
    rows = new int[count][];
    int[] firstChild = new int[count];
    int[] sibling = new int[count];
    Arrays.fill(firstChild, ROOT);
    int[] seenIn = new int[order.length];
    Arrays.fill(seenIn, ROOT);
    int[] found = new int[order.length];
    long size = 0;
    double work = 0;
    for (int s = 0; s < count; s++) {
      int end = firstColumn[s + 1];
      int length = 0;
      for (int column = firstColumn[s]; column < end; column++) {
        found[length++] = column;
        seenIn[column] = s;
      }
      for (int column = firstColumn[s]; column < end; column++) {
        for (int variable : adjacency[order[column]]) {
          if (place[variable] >= end && seenIn[place[variable]] != s) {
            seenIn[place[variable]] = s;
            found[length++] = place[variable];
          }
        }
      }
      for (int child = firstChild[s]; child != ROOT; child = sibling[child]) {
        for (int row : rows[child]) {
          if (row >= end && seenIn[row] != s) {
            seenIn[row] = s;
            found[length++] = row;
          }
        }
      }
      Arrays.sort(found, width(s), length);
      rows[s] = Arrays.copyOf(found, length);
      parent[s] =
          length > width(s) && found[width(s)] < eliminated ? supernodeOf[found[width(s)]] : ROOT;
      if (parent[s] != ROOT) {
        sibling[s] = firstChild[parent[s]];
        firstChild[parent[s]] = s;
      }
      for (int below = length - width(s); below < length; below++) {
        size += below;
        work += (double) below * below;
      }
    }
    entries = size;
    flops = work;
  }

  /** Orders the first unknowns by minimum degree, unless the factor would have too many entries. */
  static Optional<AssemblyTree> of(Matrix upperTriangle, int eliminated, long mostEntries) {
    int[][] adjacency = adjacency(upperTriangle);
    EliminationTree tree =
        new EliminationTree(adjacency, MinimumDegree.order(adjacency, eliminated), eliminated)
            .postordered();
    int[] counts = new int[adjacency.length];
    return tree.visitEntries(mostEntries, (row, column) -> counts[column]++)
        ? Optional.of(new AssemblyTree(adjacency, tree, counts, eliminated))
        : Optional.empty();
  }

  int width(int supernode) {
    return firstColumn[supernode + 1] - firstColumn[supernode];
  }

  private static int[] supernodes(int[] parents, int[] counts, int eliminated) {
    IntStream.Builder starts = IntStream.builder();
    long zeros = 0;
    for (int j = 0, first = 0; j < eliminated; j++) {
      zeros += j == 0 ? 0 : (long) (j - first) * (counts[j] + 1 - counts[j - 1]);
      if (j == 0 || parents[j - 1] != j || zeros > 2 + RELAXATION * (j - first + 1.0) * counts[j]) {
        starts.add(j);
        first = j;
        zeros = 0;
      }
    }
    return starts.add(eliminated).build().toArray();
  }

  private static int[][] adjacency(Matrix upper) {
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
}
