package org.dcadmm.core.internal.graph;

import java.util.Arrays;
import org.dcadmm.api.InvalidInputException;

/** Collects the links of a {@link Digraph}. */
public final class LinkList {
  private final int[][] targets;
  private final int[] counts;

  /** Starts a graph of n vertices. */
  public LinkList(int n) {
    Generators.requireAgents(n);
    targets = new int[n][0];
    counts = new int[n];
  }

  /** Adds one link. */
  public void add(int from, int to) {
    if (Math.min(from, to) < 0 || Math.max(from, to) >= counts.length) {
      throw new InvalidInputException(
          "The link from "
              + from
              + " to "
              + to
              + " names an agent that does not exist. Number the agents from 0 to "
              + (counts.length - 1)
              + ".");
    }
    if (counts[from] == targets[from].length) {
      targets[from] = Arrays.copyOf(targets[from], 2 * counts[from] + 2);
    }
    targets[from][counts[from]++] = to;
  }

  /** Adds a link, and its reverse if asked. */
  void add(int from, int to, boolean bothWays) {
    add(from, to);
    if (bothWays) {
      add(to, from);
    }
  }

  /** Returns the graph, without self-loops and repeats. */
  public Digraph build() {
    for (int i = 0; i < counts.length; i++) {
      targets[i] = Arrays.copyOf(targets[i], counts[i]);
    }
    return new Digraph(targets);
  }
}
