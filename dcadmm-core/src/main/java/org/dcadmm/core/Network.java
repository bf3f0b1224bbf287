package org.dcadmm.core;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.internal.graph.DiameterSearch;
import org.dcadmm.core.internal.graph.DiameterSearch.Bounds;
import org.dcadmm.core.internal.graph.Digraph;
import org.dcadmm.core.internal.graph.Generators;
import org.dcadmm.core.internal.graph.JGraphT;
import org.dcadmm.core.internal.graph.LinkList;
import org.dcadmm.core.internal.graph.MixingRate;
import org.jgrapht.Graph;
import org.jspecify.annotations.Nullable;

/**
 * Who sends to whom: agents numbered from 0, joined by one-way links. It has at least one agent, no
 * self-loops and no repeated links. It is immutable and safe to share between threads.
 *
 * <p>A network need not be strongly connected, but the solver accepts only one that is. The
 * factories throw {@link InvalidInputException} for arguments that they cannot use.
 */
public final class Network {
  private static final String RANDOM = "er:";
  private static final String UNDIRECTED_RANDOM = "undirected-er:";
  private static final List<String> FIXED_GENERATORS =
      List.of("ring", "exponential", "undirected-ring", "complete", "star");

  /** {@link #diameterBound} may visit each link so often, about the cost of a short solve. */
  private static final long BOUND_PASSES = 1000;

  /** It may always make so many visits in all. */
  private static final long BOUND_VISITS = 30_000_000;

  private final Digraph graph;
  private final @Nullable List<String> names;
  private final boolean stronglyConnected;

  // Computed on demand. Threads that race get the same answers.
  private volatile @Nullable Bounds bounds;
  private volatile int diameter = -1;
  private volatile double mixingRate = -1;

  private Network(Digraph graph, @Nullable List<String> names) {
    this.graph = graph;
    this.names = names;
    stronglyConnected = graph.unreachablePair().isEmpty();
  }

  private Network(Digraph graph) {
    this(graph, null);
  }

  /** Returns the directed ring, in which agent i sends to i + 1, modulo n. */
  public static Network ring(int n) {
    return new Network(Generators.circulant(n, 1));
  }

  /** Returns the network in which agent i sends to i + 2^k, modulo n, for every 2^k below n. */
  public static Network exponential(int n) {
    return new Network(Generators.exponential(n));
  }

  /** Returns the ring with links both ways. */
  public static Network undirectedRing(int n) {
    return new Network(Generators.circulant(n, 1, -1));
  }

  /** Returns the network in which every agent sends to every other. */
  public static Network complete(int n) {
    return new Network(Generators.complete(n));
  }

  /** Returns the network with links both ways between agent 0 and each other agent. */
  public static Network star(int n) {
    return new Network(Generators.star(n));
  }

  /**
   * Returns a network that has each link with the given probability. It is redrawn until it is
   * strongly connected, and refused if a bounded number of draws all fail.
   */
  public static Network random(int n, double probability, long seed) {
    return new Network(Generators.random(n, probability, seed, false));
  }

  /**
   * Returns a network like {@link #random} in which each pair is linked both ways or not at all.
   */
  public static Network undirectedRandom(int n, double probability, long seed) {
    return new Network(Generators.random(n, probability, seed, true));
  }

  /**
   * Returns the network of n agents that a generator's name stands for.
   *
   * @param spec {@code ring}, {@code exponential}, {@code undirected-ring}, {@code complete},
   *     {@code star}, or {@code er:P} or {@code undirected-er:P} with a probability P
   * @param seed used by the last two
   */
  public static Network generate(String spec, int n, long seed) {
    if (spec.startsWith(RANDOM)) {
      return random(n, probability(spec), seed);
    }
    if (spec.startsWith(UNDIRECTED_RANDOM)) {
      return undirectedRandom(n, probability(spec), seed);
    }
    return switch (spec) {
      case "ring" -> ring(n);
      case "exponential" -> exponential(n);
      case "undirected-ring" -> undirectedRing(n);
      case "complete" -> complete(n);
      case "star" -> star(n);
      default ->
          throw new InvalidInputException(
              "There is no network generator '"
                  + spec
                  + "'. Use one of "
                  + String.join(", ", FIXED_GENERATORS)
                  + ", er:P and undirected-er:P.");
    };
  }

  /** Returns whether the text names a generator. Its probability, if any, may still be invalid. */
  public static boolean isGenerator(String spec) {
    return FIXED_GENERATORS.contains(spec)
        || spec.startsWith(RANDOM)
        || spec.startsWith(UNDIRECTED_RANDOM);
  }

  private static double probability(String spec) {
    try {
      return Double.parseDouble(spec.substring(spec.indexOf(':') + 1));
    } catch (NumberFormatException e) {
      throw new InvalidInputException(
          "The network '" + spec + "' needs a probability after the colon, as in er:0.2.", e);
    }
  }

  /**
   * Copies a graph. The agents are its vertices, in its own order and named by {@code toString}. An
   * undirected edge is two links. Self-loops, repeated edges and weights are dropped.
   */
  public static <V, E> Network of(Graph<V, E> graph) {
    return new Network(JGraphT.links(graph), JGraphT.names(graph));
  }

  /** Returns n agents with the links {@code {from, to}}. Self-loops and repeats are dropped. */
  public static Network of(int n, int[]... fromTo) {
    var links = new LinkList(n);
    for (int[] link : fromTo) {
      if (link.length != 2) {
        throw new InvalidInputException(
            "The link " + Arrays.toString(link) + " is not a pair. Give each as {from, to}.");
      }
      links.add(link[0], link[1]);
    }
    return new Network(links.build());
  }

  /** Returns the number of agents. */
  public int size() {
    return graph.size();
  }

  /** Returns the number of one-way links. */
  public int links() {
    return graph.links();
  }

  /**
   * Returns the agents' names, if the network came from a graph. The solver matches them to the
   * problem's agents if those have the same set of names, and otherwise goes by position.
   */
  public Optional<List<String>> names() {
    return Optional.ofNullable(names);
  }

  /** Returns the agents that send to this one, in ascending order. */
  public int[] inNeighbours(int agent) {
    return graph.inNeighbours(agent);
  }

  /** Returns the agents that this one sends to, in ascending order. */
  public int[] outNeighbours(int agent) {
    return graph.outNeighbours(agent);
  }

  /** Returns whether every link has its reverse. */
  public boolean isUndirected() {
    return graph.isUndirected();
  }

  /** Returns whether every agent can reach every other. */
  public boolean isStronglyConnected() {
    return stronglyConnected;
  }

  /** Returns agents {@code {from, to}} with no path from the first to the second, if any. */
  public Optional<int[]> unreachablePair() {
    return stronglyConnected ? Optional.empty() : graph.unreachablePair();
  }

  /**
   * Returns the most hops that one agent needs to reach another: 0 for a single agent, and empty if
   * the network is not strongly connected. The first call costs O(agents × links) at worst.
   */
  public OptionalInt diameter() {
    if (!stronglyConnected) {
      return OptionalInt.empty();
    }
    if (diameter < 0) {
      Bounds known = bounds();
      diameter =
          known.lower() == known.upper()
              ? known.upper()
              : DiameterSearch.run(graph, Long.MAX_VALUE, 0).upper();
    }
    return OptionalInt.of(diameter);
  }

  /**
   * Returns an upper bound on the diameter, at a cost linear in the links. It is at most twice the
   * diameter. It is exact for the generators that are not random, and whenever agents × links is
   * below about ten million.
   *
   * @throws IllegalStateException if the network is not strongly connected
   */
  public int diameterBound() {
    if (!stronglyConnected) {
      throw new IllegalStateException("A network that is not strongly connected has no diameter.");
    }
    return bounds().upper();
  }

  /** Returns whether every agent reaches every other within so many hops. */
  public boolean hasDiameterAtMost(int hops) {
    if (!stronglyConnected || hops >= size() - 1) {
      return stronglyConnected;
    }
    if (diameter >= 0) {
      return diameter <= hops;
    }
    Bounds known = bounds();
    return known.upper() <= hops
        || (known.lower() <= hops
            && DiameterSearch.run(graph, Long.MAX_VALUE, hops).upper() <= hops);
  }

  private Bounds bounds() {
    Bounds known = bounds;
    if (known == null) {
      known = DiameterSearch.run(graph, Math.max(BOUND_VISITS, BOUND_PASSES * links()), 0);
      bounds = known;
    }
    return known;
  }

  /**
   * Returns the factor by which a round of push-sum shrinks disagreement in the long run: the
   * second largest eigenvalue modulus of the matrix in which each agent splits equally over itself
   * and its out-neighbours. It is exact for rings and for exponential and complete networks.
   * Otherwise it is iterated to about four digits within a cost linear in the links, so for a
   * large, slow network it is an estimate, and usually too low.
   */
  public double mixingRate() {
    if (mixingRate < 0) {
      mixingRate = MixingRate.of(graph);
    }
    return mixingRate;
  }

  @Override
  public String toString() {
    return "Network[agents=" + size() + ", links=" + links() + "]";
  }
}
