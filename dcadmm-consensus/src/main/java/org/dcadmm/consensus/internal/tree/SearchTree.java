package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;

/** The breadth-first tree from one agent of a strongly connected network. */
final class SearchTree {
  /** The agents, each after its parent. */
  final int[] order;

  /** Each agent's parent. The root is its own. */
  final int[] parent;

  final int depth;

  SearchTree(int[][] links, int root) {
    int agents = links.length;
    order = new int[agents];
    parent = new int[agents];
    Arrays.fill(parent, -1);
    order[0] = root;
    parent[root] = root;
    for (int head = 0, tail = 1; tail < agents; head++) {
      if (head == tail) {
        throw new IllegalStateException("The network is not strongly connected.");
      }
      for (int next : links[order[head]]) {
        if (parent[next] < 0) {
          parent[next] = order[head];
          order[tail++] = next;
        }
      }
    }
    int hops = 0;
    for (int agent = order[agents - 1]; agent != root; agent = parent[agent]) {
      hops++;
    }
    depth = hops;
  }

  /** Returns each agent's height above the deepest leaf under it. */
  int[] heights() {
    int[] height = new int[order.length];
    for (int k = order.length - 1; k > 0; k--) {
      int agent = order[k];
      height[parent[agent]] = Math.max(height[parent[agent]], height[agent] + 1);
    }
    return height;
  }
}
