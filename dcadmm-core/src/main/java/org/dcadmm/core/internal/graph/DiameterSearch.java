package org.dcadmm.core.internal.graph;

import java.util.Arrays;

/**
 * Closes in on the diameter of a strongly connected graph: the largest eccentricity, which is the
 * distance from a vertex to the one furthest from it.
 *
 * <p>A few landmarks bound every eccentricity by the triangle inequality. The vertices with the
 * highest bounds are then searched from, 64 at a time, until none left could raise the diameter.
 *
 * <p>JGraphT's diameter takes 2 s for 1,000 agents with 20,000 links, against 2 ms.
 */
public final class DiameterSearch {
  private static final int LANDMARKS = 8;

  private final Digraph graph;
  private final int n;
  private final int[] eccentricityBound;
  private int lower;
  private long work;

  /** The diameter lies between these, inclusive. */
  public record Bounds(int lower, int upper) {}

  private DiameterSearch(Digraph graph) {
    this.graph = graph;
    n = graph.size();
    eccentricityBound = new int[n];
    Arrays.fill(eccentricityBound, n - 1);
  }

  /**
   * Returns bounds that are equal, unless the search stopped early.
   *
   * @param budget stop after visiting about this many links
   * @param enough stop once the diameter is known to be at most this
   */
  public static Bounds run(Digraph graph, long budget, int enough) {
    if (graph.isCirculant()) {
      int diameter = largest(Digraph.distances(graph.out, 0)); // all vertices are alike
      return new Bounds(diameter, diameter);
    }
    var search = new DiameterSearch(graph);
    search.placeLandmarks();
    return search.searchFromWorst(budget, enough);
  }

  /**
   * Alternates between central vertices, which bound well, and remote ones, which show where those
   * are.
   */
  private void placeLandmarks() {
    int[] remoteness = new int[n];
    int landmark = 0;
    for (int v = 0; v < n; v++) {
      landmark = graph.out[v].length > graph.out[landmark].length ? v : landmark;
    }
    for (int k = 0; k < LANDMARKS; k++) {
      int[] from = Digraph.distances(graph.out, landmark);
      int[] to = Digraph.distances(graph.in, landmark);
      int eccentricity = largest(from);
      lower = Math.max(lower, Math.max(eccentricity, largest(to)));
      int central = 0;
      int remote = 0;
      for (int v = 0; v < n; v++) {
        eccentricityBound[v] = Math.min(eccentricityBound[v], to[v] + eccentricity);
        remoteness[v] = Math.max(remoteness[v], from[v] + to[v]);
        central = remoteness[v] < remoteness[central] ? v : central;
        remote = eccentricityBound[v] > eccentricityBound[remote] ? v : remote;
      }
      landmark = k % 3 == 2 ? central : remote;
    }
  }

  private Bounds searchFromWorst(long budget, int enough) {
    long[] byBound = new long[n];
    for (int v = 0; v < n; v++) {
      byBound[v] = ((long) eccentricityBound[v] << Integer.SIZE) | v;
    }
    Arrays.sort(byBound);
    for (int left = n; left > 0; left -= Long.SIZE) {
      int upper = Math.max(lower, eccentricityBound[(int) byBound[left - 1]]);
      if (upper == lower || upper <= enough || work > budget) {
        return new Bounds(lower, upper);
      }
      lower = Math.max(lower, largestEccentricity(byBound, Math.max(0, left - Long.SIZE), left));
    }
    return new Bounds(lower, lower);
  }

  /** Runs up to 64 breadth-first searches at once, one in each bit. */
  private int largestEccentricity(long[] sources, int first, int end) {
    long[] seen = new long[n];
    long[] fresh = new long[n];
    long[] arriving = new long[n];
    int[] frontier = new int[n];
    int[] reached = new int[n];
    int count = 0;
    for (int k = first; k < end; k++) {
      int source = (int) sources[k];
      seen[source] = 1L << count;
      fresh[source] = seen[source];
      frontier[count++] = source;
    }
    int depth = -1;
    for (; count > 0; depth++) {
      int reachedCount = 0;
      for (int k = 0; k < count; k++) {
        long searches = fresh[frontier[k]];
        work += 1 + graph.out[frontier[k]].length;
        for (int to : graph.out[frontier[k]]) {
          long news = searches & ~seen[to];
          if (news != 0) {
            if (arriving[to] == 0) {
              reached[reachedCount++] = to;
            }
            arriving[to] |= news;
          }
        }
      }
      for (count = 0; count < reachedCount; count++) {
        int vertex = reached[count];
        frontier[count] = vertex;
        fresh[vertex] = arriving[vertex];
        seen[vertex] |= arriving[vertex];
        arriving[vertex] = 0;
      }
    }
    return depth;
  }

  private static int largest(int[] values) {
    int largest = 0;
    for (int value : values) {
      largest = Math.max(largest, value);
    }
    return largest;
  }
}
