package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import org.dcadmm.api.InvalidInputException;

/**
 * The breadth-first tree from one agent of a strongly connected network.
 *
 * <p>JGraphT would bring 2.1 MB of jars to a module that needs only the API.
 */
public final class SearchTree {
  /** The agents, each after its parent. */
  final int[] order;

  /** Each agent's parent. The root is its own. */
  final int[] parent;

  /** The hops to the agent furthest from the root. */
  public final int depth;

  /** Searches along each agent's links, and refuses a network where that leaves an agent out. */
  public SearchTree(int[][] links, int root) {
    int agents = links.length;
    order = new int[agents];
    parent = new int[agents];
    Arrays.fill(parent, -1);
    order[0] = root;
    parent[root] = root;
    for (int head = 0, tail = 1; tail < agents; head++) {
      if (head == tail) {
        throw new InvalidInputException(
            "The network is not strongly connected: agent "
                + root
                + " cannot reach agent "
                + Arrays.stream(parent).takeWhile(reachedFrom -> reachedFrom >= 0).count()
                + ". Add links until every agent can reach every other.");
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
