package org.dcadmm.core.internal.graph;

import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;

/**
 * The standard families of graphs.
 *
 * <p>JGraphT's take 8 times as long for a ring of 10,000, and 50 times for a complete 1,000.
 */
public final class Generators {
  private static final long MOST_LINKS = 200_000_000;
  private static final int MOST_DRAWS = 1000;
  private static final int FEWEST_DRAWS = 10;

  /** The vertices and links that all the draws of a large random graph may add up to. */
  private static final double DRAWING_BUDGET = 2e7;

  private Generators() {}

  /** Returns the graph in which each vertex i sends to i + hop, modulo n, for every hop. */
  public static Digraph circulant(int n, int... hops) {
    requireAgents(n);
    requireRoom(n, (double) n * hops.length);
    int[][] targets = new int[n][hops.length];
    for (int i = 0; i < n; i++) {
      for (int k = 0; k < hops.length; k++) {
        targets[i][k] = Math.floorMod(i + hops[k], n);
      }
    }
    return new Digraph(targets);
  }

  public static Digraph exponential(int n) {
    requireAgents(n);
    int[] hops = new int[Integer.SIZE - Integer.numberOfLeadingZeros(n - 1)];
    for (int k = 0; k < hops.length; k++) {
      hops[k] = 1 << k;
    }
    return circulant(n, hops);
  }

  public static Digraph complete(int n) {
    requireAgents(n);
    requireRoom(n, n * (n - 1.0));
    return circulant(n, IntStream.range(1, n).toArray());
  }

  public static Digraph star(int n) {
    var links = new LinkList(n);
    for (int leaf = 1; leaf < n; leaf++) {
      links.add(0, leaf, true);
    }
    return links.build();
  }

  /** Draws Erdős-Rényi graphs until one is strongly connected. */
  public static Digraph random(int n, double probability, long seed, boolean undirected) {
    requireAgents(n);
    if (!(probability > 0 && probability <= 1)) {
      throw new InvalidInputException(
          "The probability of a link is " + probability + ". Give a number above 0 and at most 1.");
    }
    double expectedLinks = probability * n * (n - 1);
    requireRoom(n, expectedLinks);
    int draws =
        (int) Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, DRAWING_BUDGET / (n + expectedLinks)));
    var random = new SplittableRandom(seed);
    for (int draw = 0; draw < draws; draw++) {
      Digraph graph = draw(n, probability, random, undirected);
      if (graph.unreachablePair().isEmpty()) {
        return graph;
      }
    }
    throw new InvalidInputException(
        String.format(
            Locale.ROOT,
            "None of %d random networks of %d agents with link probability %s was strongly connected. Use a probability of about %.2g or more.",
            draws,
            n,
            probability,
            Math.min(1, (Math.log(n) + 2) / n)));
  }

  /** Jumps from one link to the next by geometric gaps, so that absent links cost nothing. */
  private static Digraph draw(
      int n, double probability, SplittableRandom random, boolean undirected) {
    // For the same seed JGraphT draws another graph, and at 10,000 agents takes 1.6 s against 9 ms.
    var links = new LinkList(n);
    double logAbsent = StrictMath.log1p(-probability);
    double pairs = (double) n * n;
    double pair = -1;
    while (true) {
      pair += 1 + Math.floor(StrictMath.log1p(-random.nextDouble()) / logAbsent);
      if (pair >= pairs) {
        return links.build();
      }
      int from = (int) ((long) pair / n);
      int to = (int) ((long) pair % n);
      if (!undirected || from < to) {
        links.add(from, to, undirected);
      }
    }
  }

  static void requireAgents(int n) {
    if (n < 1) {
      throw new InvalidInputException("The network has " + n + " agents. Give it at least one.");
    }
  }

  private static void requireRoom(int n, double links) {
    if (links > MOST_LINKS) {
      throw new InvalidInputException(
          "This network of "
              + n
              + " agents would have "
              + (long) links
              + " links, and the limit is "
              + MOST_LINKS
              + ". Use fewer agents or a sparser network, such as exponential.");
    }
  }
}
