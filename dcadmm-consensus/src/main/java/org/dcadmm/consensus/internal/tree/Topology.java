package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * A whole network, with its breadth-first trees into and out of the best root.
 *
 * <p>That is the agent for which the two depths together are least. In a large network it is chosen
 * from a sample.
 */
final class Topology {
  /** Bounds the links visited in search of a root. Up to 256 agents, every one is tried. */
  private static final long SEARCH_BUDGET = 20_000_000;

  private final int[][] out;
  private final int[][] in;
  private final SearchTree up;
  private final SearchTree down;
  private final int[][] children;
  private final int diameter;

  /** Takes each agent's out-neighbours, ascending. */
  Topology(int[][] out) {
    this.out = out;
    in = reverse(out);
    int root = 0;
    int fewestSteps = Integer.MAX_VALUE;
    int longest = 1;
    for (int candidate : candidates()) {
      int outward = new SearchTree(out, candidate).depth;
      longest = Math.max(longest, outward);
      int steps = outward + new SearchTree(in, candidate).depth;
      if (steps < fewestSteps) {
        fewestSteps = steps;
        root = candidate;
      }
    }
    diameter = longest;
    up = new SearchTree(in, root);
    down = new SearchTree(out, root);
    int[] height = up.heights();
    children = new int[out.length][];
    Arrays.setAll(children, agent -> children(agent, height));
  }

  /** Returns the diameter, and at least 1. It is exact if every agent was tried as the root. */
  int diameter() {
    return diameter;
  }

  /** Returns the steps up one tree and down the other. */
  int steps() {
    return up.depth + down.depth;
  }

  int[] outNeighbours(int agent) {
    return out[agent];
  }

  SearchTree treeFrom(int agent) {
    return new SearchTree(out, agent);
  }

  Role role(int agent) {
    int[] parent =
        up.parent[agent] == agent
            ? new int[0]
            : new int[] {Arrays.binarySearch(out[agent], up.parent[agent])};
    return new Role(steps(), parent, children[agent], successors(down, agent));
  }

  /** Returns the positions of the out-neighbours that are an agent's children in a tree. */
  int[] successors(SearchTree tree, int agent) {
    return IntStream.range(0, out[agent].length)
        .filter(k -> tree.parent[out[agent][k]] == agent)
        .toArray();
  }

  /** Reduces every agent's values just as the tree would. Overwrites them. */
  double[] reduce(Terms terms, double[][] values) {
    for (int k = out.length - 1; k >= 0; k--) {
      int agent = up.order[k];
      for (int child : children[agent]) {
        terms.combine(values[agent], values[in[agent][child]], 0, values[agent]);
      }
    }
    return values[up.order[0]];
  }

  /** Low subtrees come first. That is the order of arrival, so no partial sum has to be kept. */
  private int[] children(int agent, int[] height) {
    return IntStream.range(0, in[agent].length)
        .filter(k -> up.parent[in[agent][k]] == agent)
        .boxed()
        .sorted(Comparator.comparingInt(k -> height[in[agent][k]]))
        .mapToInt(k -> k)
        .toArray();
  }

  /** Returns evenly spaced agents, and the one with most links. */
  private int[] candidates() {
    long links = 0;
    int hub = 0;
    for (int agent = 0; agent < out.length; agent++) {
      links += out[agent].length;
      if (out[agent].length + in[agent].length > out[hub].length + in[hub].length) {
        hub = agent;
      }
    }
    long stride = 1 + links * out.length / SEARCH_BUDGET;
    int busiest = hub;
    return IntStream.range(0, out.length).filter(i -> i % stride == 0 || i == busiest).toArray();
  }

  private static int[][] reverse(int[][] out) {
    int[] degree = new int[out.length];
    for (int[] targets : out) {
      for (int to : targets) {
        degree[to]++;
      }
    }
    int[][] in = new int[out.length][];
    Arrays.setAll(in, agent -> new int[degree[agent]]);
    for (int from = out.length - 1; from >= 0; from--) {
      for (int to : out[from]) {
        in[to][--degree[to]] = from;
      }
    }
    return in;
  }
}
