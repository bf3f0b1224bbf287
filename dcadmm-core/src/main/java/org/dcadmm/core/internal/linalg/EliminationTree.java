package org.dcadmm.core.internal.linalg;

import java.util.Arrays;

/**
 * The elimination tree of a symmetric pattern in a given order, from which the pattern of L
 * follows. Rows and columns are numbered by their place in that order.
 */
final class EliminationTree {
  private static final int NONE = -1;

  /** The variable at each place. */
  final int[] order;

  /** The place of each variable. */
  final int[] place;

  /** The first row below the diagonal in each column of L, or -1. */
  final int[] parent;

  private final int[][] adjacency;

  /** The columns from this one on are not eliminated, and are not in the tree. */
  private final int eliminated;

  EliminationTree(int[][] adjacency, int[] order, int eliminated) {
    this.eliminated = eliminated;
    int n = order.length;
    this.adjacency = adjacency;
    this.order = order;
    place = new int[n];
    for (int i = 0; i < n; i++) {
      place[order[i]] = i;
    }
    parent = new int[n];
    int[] ancestor = new int[n];
    Arrays.fill(parent, NONE);
    Arrays.fill(ancestor, NONE);
    for (int row = 0; row < eliminated; row++) {
      for (int variable : adjacency[order[row]]) {
        for (int column = place[variable]; column < row; ) {
          int above = ancestor[column];
          ancestor[column] = row;
          if (above == NONE) {
            parent[column] = row;
            break;
          }
          column = above;
        }
      }
    }
  }

  /** Returns the tree of an order with the same fill, in which every subtree is contiguous. */
  EliminationTree postordered() {
    int n = eliminated;
    int[] subtree = new int[n];
    for (int i = 0; i < n; i++) {
      subtree[i]++;
      if (parent[i] != NONE) {
        subtree[parent[i]] += subtree[i];
      }
    }
    // From the roots down, each subtree takes the last free places of its parent's range.
    int[] end = new int[n];
    int[] postorder = order.clone();
    int rootsEnd = n;
    for (int i = n - 1; i >= 0; i--) {
      if (parent[i] == NONE) {
        end[i] = rootsEnd - 1;
        rootsEnd -= subtree[i];
      } else {
        end[i] = end[parent[i]] - 1;
        end[parent[i]] -= subtree[i];
      }
      postorder[end[i]] = order[i];
    }
    return new EliminationTree(adjacency, postorder, eliminated);
  }

  /**
   * Visits the entries of L row by row, the diagonal included.
   *
   * @return false if it gave up because there are more than {@code limit}
   */
  boolean visitEntries(long limit, Visitor visitor) {
    int[] seenInRow = new int[order.length];
    long entries = 0;
    for (int row = 0; row < order.length && entries <= limit; row++) {
      seenInRow[row] = row;
      visitor.entry(row, row);
      entries++;
      for (int variable : adjacency[order[row]]) {
        for (int column = place[variable];
            column != NONE && column < Math.min(row, eliminated) && seenInRow[column] != row;
            column = parent[column]) {
          seenInRow[column] = row;
          visitor.entry(row, column);
          entries++;
        }
      }
    }
    return entries <= limit;
  }

  interface Visitor {
    void entry(int row, int column);
  }
}
