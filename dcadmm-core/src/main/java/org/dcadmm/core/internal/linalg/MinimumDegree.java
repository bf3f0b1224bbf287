package org.dcadmm.core.internal.linalg;

import java.util.Arrays;

/**
 * An approximate minimum degree order, after Amestoy, Davis and Duff (1996).
 *
 * <p>Eliminating a variable joins its neighbours in a clique. The quotient graph keeps that clique
 * as one <em>element</em>, named after the pivot, so it never outgrows the matrix. Variables with
 * the same neighbours merge into one, whose size counts them. Dense rows are set aside and go last.
 */
final class MinimumDegree {
  private static final int NONE = -1;
  private static final int[] EMPTY = {};

  private final int n;

  /** The variables from this one on count as neighbours, but are never eliminated. */
  private final int eliminated;

  private final int[] order;
  private int ordered;
  private int remaining;

  /** How many variables are to be eliminated, and not set aside. */
  private int sparse;

  // Variables. A size of 0 marks one that is eliminated, merged or set aside.
  private final int[] size;
  private final int[] degree;
  private final int[][] neighbours;
  private final int[] neighbourCount;
  private final int[][] elements;
  private final int[] elementCount;
  private final int[] nextMerged;
  private final int[] lastMerged;
  private final Buckets byDegree;

  // Elements. One that has been absorbed has no members.
  private final int[][] members;
  private final int[] elementSize;

  // Scratch for one pivot. A mark is current if it equals the stamp.
  private final int[] front;
  private int frontLength;
  private final int[] sizeOutsideFront;
  private final int[] hash;
  private final Buckets byHash;
  private final long[] mark;
  private long stamp;

  private MinimumDegree(int[][] adjacency, int eliminated) {
    n = adjacency.length;
    this.eliminated = eliminated;
    order = new int[n];
    size = new int[n];
    degree = new int[n];
    neighbours = new int[n][];
    neighbourCount = new int[n];
    elements = new int[n][];
    elementCount = new int[n];
    nextMerged = new int[n];
    lastMerged = new int[n];
    byDegree = new Buckets(n);
    members = new int[n][];
    elementSize = new int[n];
    front = new int[n];
    sizeOutsideFront = new int[n];
    hash = new int[n];
    byHash = new Buckets(n);
    mark = new long[n];
    Arrays.fill(elements, EMPTY);
    Arrays.fill(members, EMPTY);
    Arrays.fill(nextMerged, NONE);
    Arrays.setAll(lastMerged, i -> i);
    setAsideDenseRows(adjacency);
    for (int i = n - 1; i >= 0; i--) {
      if (size[i] > 0) {
        neighbours[i] = adjacency[i].clone();
        neighbourCount[i] = adjacency[i].length;
        for (int j : adjacency[i]) {
          degree[i] += size[j];
        }
        enqueue(i);
      }
    }
  }

  /** Returns the variables in the order to eliminate them, given each one's neighbours. */
  static int[] order(int[][] adjacency) {
    return order(adjacency, adjacency.length);
  }

  /** Orders the first variables only. The others keep their places, after them. */
  static int[] order(int[][] adjacency, int eliminated) {
    var graph = new MinimumDegree(adjacency, eliminated);
    while (graph.ordered < graph.sparse) {
      graph.eliminate(graph.byDegree.removeLowest());
    }
    return graph.order;
  }

  private void setAsideDenseRows(int[][] adjacency) {
    double dense = Math.max(16, 10 * Math.sqrt(n));
    sparse = eliminated;
    for (int i = 0; i < n; i++) {
      if (i >= eliminated) {
        order[i] = i;
      } else if (adjacency[i].length > dense) {
        order[--sparse] = i;
      }
      size[i] = adjacency[i].length > dense ? 0 : 1;
      remaining += size[i];
    }
  }

  private void enqueue(int i) {
    if (i < eliminated) {
      byDegree.add(i, degree[i]);
    }
  }

  private void eliminate(int pivot) {
    emit(pivot);
    gatherFront(pivot);
    measureElements();
    for (int k = 0; k < frontLength; k++) {
      prune(front[k], pivot);
    }
    for (int k = 0; k < frontLength; k++) {
      if (size[front[k]] > 0) {
        mergeTwins(hash[front[k]]);
      }
    }
    formElement(pivot);
  }

  private void emit(int variable) {
    for (int i = variable; i != NONE; i = nextMerged[i]) {
      order[ordered++] = i;
    }
    remaining -= size[variable];
    size[variable] = 0;
  }

  /** Collects and marks all that the pivot touches, and absorbs its elements. */
  private void gatherFront(int pivot) {
    stamp++;
    frontLength = 0;
    addToFront(neighbours[pivot], neighbourCount[pivot]);
    for (int k = 0; k < elementCount[pivot]; k++) {
      int element = elements[pivot][k];
      addToFront(members[element], members[element].length);
      members[element] = EMPTY;
    }
    neighbours[pivot] = EMPTY;
    elements[pivot] = EMPTY;
  }

  private void addToFront(int[] variables, int count) {
    for (int k = 0; k < count; k++) {
      int i = variables[k];
      if (size[i] > 0 && mark[i] != stamp) {
        mark[i] = stamp;
        front[frontLength++] = i;
        if (i < eliminated) {
          byDegree.remove(i, degree[i]);
        }
      }
    }
  }

  private void measureElements() {
    for (int f = 0; f < frontLength; f++) {
      int i = front[f];
      for (int k = 0; k < elementCount[i]; k++) {
        int element = elements[i][k];
        if (mark[element] != stamp) {
          mark[element] = stamp;
          sizeOutsideFront[element] = elementSize[element];
        }
        sizeOutsideFront[element] -= size[i];
      }
    }
  }

  /** Drops from a variable's lists what the new element covers, and bounds the degree left. */
  private void prune(int i, int pivot) {
    long outside = 0;
    long sum = 0;
    int kept = 0;
    for (int k = 0; k < elementCount[i]; k++) {
      int element = elements[i][k];
      if (sizeOutsideFront[element] == 0) {
        members[element] = EMPTY;
      } else if (members[element].length > 0) {
        outside += sizeOutsideFront[element];
        sum += element;
        elements[i][kept++] = element;
      }
    }
    if (kept == elements[i].length) {
      elements[i] = Arrays.copyOf(elements[i], 2 * kept + 2);
    }
    elements[i][kept] = pivot;
    elementCount[i] = kept + 1;
    kept = 0;
    for (int k = 0; k < neighbourCount[i]; k++) {
      int j = neighbours[i][k];
      if (size[j] > 0 && mark[j] != stamp) {
        outside += size[j];
        sum += j;
        neighbours[i][kept++] = j;
      }
    }
    neighbourCount[i] = kept;
    if (i >= eliminated) {
      return;
    } else if (outside == 0) {
      emit(i); // it touches nothing beyond the front, so it adds no fill
    } else {
      degree[i] = (int) Math.min(degree[i], outside);
      hash[i] = (int) (sum % n);
      byHash.add(i, hash[i]);
    }
  }

  /** Empties one hash bucket, merging the variables in it that have the same lists. */
  private void mergeTwins(int key) {
    for (int i = byHash.first(key); i != NONE; i = byHash.first(key)) {
      byHash.remove(i, key);
      if (byHash.first(key) == NONE) {
        return;
      }
      stamp++;
      markAll(neighbours[i], neighbourCount[i]);
      markAll(elements[i], elementCount[i]);
      for (int j = byHash.first(key); j != NONE; j = byHash.next(j)) {
        if (neighbourCount[j] == neighbourCount[i]
            && elementCount[j] == elementCount[i]
            && allMarked(neighbours[j], neighbourCount[j])
            && allMarked(elements[j], elementCount[j])) {
          byHash.remove(j, key);
          size[i] += size[j];
          size[j] = 0;
          nextMerged[lastMerged[i]] = j;
          lastMerged[i] = lastMerged[j];
        }
      }
    }
  }

  private void markAll(int[] list, int count) {
    for (int k = 0; k < count; k++) {
      mark[list[k]] = stamp;
    }
  }

  private boolean allMarked(int[] list, int count) {
    for (int k = 0; k < count; k++) {
      if (mark[list[k]] != stamp) {
        return false;
      }
    }
    return true;
  }

  private void formElement(int pivot) {
    int count = 0;
    for (int k = 0; k < frontLength; k++) {
      if (size[front[k]] > 0) {
        elementSize[pivot] += size[front[k]];
        front[count++] = front[k];
      }
    }
    members[pivot] = Arrays.copyOf(front, count);
    for (int i : members[pivot]) {
      degree[i] = Math.min(degree[i] + elementSize[pivot], remaining) - size[i];
      enqueue(i);
    }
  }

  /** Doubly linked lists of variables, one for each key below n. */
  private static final class Buckets {
    private final int[] first;
    private final int[] next;
    private final int[] previous;
    private int lowest;

    Buckets(int n) {
      first = new int[n];
      next = new int[n];
      previous = new int[n];
      Arrays.fill(first, NONE);
    }

    int first(int key) {
      return first[key];
    }

    /** Returns what follows an item, even one that has just been removed. */
    int next(int item) {
      return next[item];
    }

    void add(int item, int key) {
      next[item] = first[key];
      previous[item] = NONE;
      if (first[key] != NONE) {
        previous[first[key]] = item;
      }
      first[key] = item;
      lowest = Math.min(lowest, key);
    }

    void remove(int item, int key) {
      if (previous[item] == NONE) {
        first[key] = next[item];
      } else {
        next[previous[item]] = next[item];
      }
      if (next[item] != NONE) {
        previous[next[item]] = previous[item];
      }
    }

    int removeLowest() {
      while (first[lowest] == NONE) {
        lowest++;
      }
      int item = first[lowest];
      remove(item, lowest);
      return item;
    }
  }
}
