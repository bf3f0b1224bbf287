package org.dcadmm.problems.internal.partition;

import java.util.Arrays;
import java.util.Random;

/**
 * Splits a hypergraph into parts of similar weight that cut few nets, by multilevel recursive
 * bisection. A checkpoint fits one partition only, so the same hypergraph must give the same parts
 * on every machine and in every release.
 */
public final class Partitioner {
  /** The greatest weight of a part, relative to an even share and before rounding up. */
  private static final double IMBALANCE = 1.2;

  private static final int COARSEST = 80;
  private static final int STARTS = 8;

  /** A larger net says little about which vertices belong together, and is slow to rate. */
  private static final int LARGEST_RATED_NET = 50;

  private final Random random = new Random(1);
  private final double imbalancePerLevel;

  private Partitioner(int parts) {
    int levels = Integer.SIZE - Integer.numberOfLeadingZeros(parts - 1);
    imbalancePerLevel = StrictMath.pow(IMBALANCE, 1.0 / levels);
  }

  /** Returns each vertex's part. Given parts that are fairly even stay, unless others cut less. */
  public static int[] improve(Hypergraph graph, int count, int[] given) {
    int cut = graph.cut(given);
    if (cut == 0 || count >= graph.size()) {
      return given;
    }
    int[] parts = new Partitioner(count).split(graph, count);
    return graph.cut(parts) < cut || !isEven(given, count) ? byFirstVertex(parts, count) : given;
  }

  private static boolean isEven(int[] parts, int count) {
    int[] sizes = new int[count];
    int largest = 0;
    for (int part : parts) {
      largest = Math.max(largest, ++sizes[part]);
    }
    return largest <= Math.ceil(IMBALANCE * parts.length / count);
  }

  private static int[] byFirstVertex(int[] parts, int count) {
    int[] numbers = new int[count];
    int[] renumbered = new int[parts.length];
    for (int v = 0, seen = 0; v < parts.length; v++) {
      if (numbers[parts[v]] == 0) {
        numbers[parts[v]] = ++seen;
      }
      renumbered[v] = numbers[parts[v]] - 1;
    }
    return renumbered;
  }

  private int[] split(Hypergraph graph, int count) {
    int n = graph.size();
    int[] parts = new int[n];
    if (count == 1) {
      return parts;
    }
    int[] shares = {count / 2, count - count / 2};
    int[] capacities = new int[2];
    for (int side = 0; side < 2; side++) {
      double even = (double) n * shares[side] / count;
      int roomy = (int) Math.max(Math.ceil(even), even * imbalancePerLevel);
      capacities[side] = Math.min(roomy, n - shares[1 - side]);
    }
    int[] sides = bisect(graph, capacities);
    for (int side = 0; side < 2; side++) {
      // A net that is cut already costs no more if it is cut again, so each half goes without it.
      int[] images = new int[n];
      int size = 0;
      for (int v = 0; v < n; v++) {
        images[v] = sides[v] == side ? size++ : Hypergraph.ABSENT;
      }
      int[] inner =
          shares[side] == 1 ? new int[size] : split(graph.mapped(images, size), shares[side]);
      for (int v = 0; v < n; v++) {
        if (sides[v] == side) {
          parts[v] = side * shares[0] + inner[images[v]];
        }
      }
    }
    return parts;
  }

  private int[] bisect(Hypergraph graph, int[] capacities) {
    int n = graph.size();
    int[] clusters = new int[n];
    int count =
        n <= COARSEST
            ? n
            : cluster(graph, 2 * (capacities[0] + capacities[1]) / COARSEST, clusters);
    if (count > 0.9 * n) {
      return bestOfSeveral(graph, capacities);
    }
    int[] coarse = bisect(graph.mapped(clusters, count), capacities);
    int[] sides = new int[n];
    for (int v = 0; v < n; v++) {
      sides[v] = coarse[clusters[v]];
    }
    return new Bisection(graph, sides, capacities).refined().sides;
  }

  /** Joins each vertex to the neighbour or cluster that it is most strongly tied to, per weight. */
  private int cluster(Hypergraph graph, int heaviest, int[] clusters) {
    int n = graph.size();
    int[] leaders = identity(n);
    int[] weights = graph.weights.clone();
    double[] ratings = new double[n];
    int[] rated = new int[n];
    int lastLoner = Hypergraph.ABSENT;
    for (int v : shuffled(n)) {
      if (weights[v] != graph.weights[v]) {
        continue;
      }
      int neighbours = 0;
      for (int e : graph.nets[v]) {
        int[] pins = graph.pins[e];
        for (int k = 0; pins.length <= LARGEST_RATED_NET && k < pins.length; k++) {
          int other = leaders[pins[k]];
          if (other != v) {
            if (ratings[other] == 0) {
              rated[neighbours++] = other;
            }
            ratings[other] += graph.netWeights[e] / (pins.length - 1.0);
          }
        }
      }
      int chosen = v;
      double best = 0;
      for (int k = 0; k < neighbours; k++) {
        int other = rated[k];
        if (ratings[other] / weights[other] > best && weights[other] + weights[v] <= heaviest) {
          best = ratings[other] / weights[other];
          chosen = other;
        }
        ratings[other] = 0;
      }
      if (neighbours == 0) {
        // Vertices without neighbours pair off, or coarsening would stall on them.
        boolean pairs =
            lastLoner != Hypergraph.ABSENT && weights[lastLoner] + weights[v] <= heaviest;
        chosen = pairs ? lastLoner : v;
        lastLoner = pairs ? Hypergraph.ABSENT : v;
      }
      if (chosen != v) {
        leaders[v] = chosen;
        weights[chosen] += weights[v];
      }
    }
    int count = 0;
    for (int v = 0; v < n; v++) {
      clusters[v] = leaders[v] == v ? count++ : Hypergraph.ABSENT;
    }
    for (int v = 0; v < n; v++) {
      clusters[v] = clusters[leaders[v]];
    }
    return count;
  }

  private int[] bestOfSeveral(Hypergraph graph, int[] capacities) {
    Bisection best = grown(graph, capacities);
    for (int start = 1; start < Math.min(STARTS, graph.size()) && best.cost() > 0; start++) {
      Bisection other = grown(graph, capacities);
      best = other.cost() < best.cost() ? other : best;
    }
    return best.sides;
  }

  /** Fills side 1 breadth first from a random vertex, and from another when that runs out. */
  private Bisection grown(Hypergraph graph, int[] capacities) {
    int[] sides = new int[graph.size()];
    boolean[] queued = new boolean[graph.size()];
    boolean[] followed = new boolean[graph.pins.length];
    int[] queue = new int[graph.size()];
    long wanted =
        (long) Arrays.stream(graph.weights).sum() * capacities[1] / (capacities[0] + capacities[1]);
    int head = 0;
    int tail = 0;
    for (int seed : shuffled(graph.size())) {
      if (!queued[seed]) {
        queued[seed] = true;
        queue[tail++] = seed;
      }
      while (head < tail && wanted > 0) {
        int v = queue[head++];
        sides[v] = 1;
        wanted -= graph.weights[v];
        for (int e : graph.nets[v]) {
          for (int k = 0; !followed[e] && k < graph.pins[e].length; k++) {
            int other = graph.pins[e][k];
            if (!queued[other]) {
              queued[other] = true;
              queue[tail++] = other;
            }
          }
          followed[e] = true;
        }
      }
    }
    return new Bisection(graph, sides, capacities).refined();
  }

  /** Collections.shuffle differs in 99 of 100 places, and so would change the parts. */
  private int[] shuffled(int n) {
    int[] order = new int[n];
    for (int k = 0; k < n; k++) {
      int other = random.nextInt(k + 1);
      order[k] = order[other];
      order[other] = k;
    }
    return order;
  }

  private static int[] identity(int n) {
    int[] numbers = new int[n];
    for (int k = 0; k < n; k++) {
      numbers[k] = k;
    }
    return numbers;
  }
}
