package org.dcadmm.problems.internal.partition;

import java.util.Arrays;
import java.util.List;
import java.util.PriorityQueue;

/** A hypergraph's vertices on two sides, refined by the passes of Fiduccia and Mattheyses. */
final class Bisection {
  private static final int MOST_PASSES = 6;
  private static final int MOST_IDLE_MOVES = 120;
  private static final int NONE = -1;

  /** Each vertex's side, 0 or 1. */
  final int[] sides;

  private final Hypergraph graph;
  private final int[] capacities;
  private final int[] loads = new int[2];

  /** For each side, the number of pins that each net has there. */
  private final int[][] counts;

  /** By how much the cut falls if a vertex changes sides. */
  private final int[] gains;

  private final boolean[] locked;

  /** Each side's vertices by falling gain. An entry whose gain has changed since is skipped. */
  private final List<PriorityQueue<Long>> queues =
      List.of(new PriorityQueue<>(), new PriorityQueue<>());

  private int cut;

  Bisection(Hypergraph graph, int[] sides, int[] capacities) {
    this.graph = graph;
    this.sides = sides;
    this.capacities = capacities;
    counts = new int[2][graph.pins.length];
    gains = new int[sides.length];
    locked = new boolean[sides.length];
    cut = graph.cut(sides);
    for (int v = 0; v < sides.length; v++) {
      loads[sides[v]] += graph.weights[v];
      for (int e : graph.nets[v]) {
        counts[sides[v]][e]++;
      }
    }
  }

  /** Returns what is minimised: first the weight beyond the capacities, and then the cut. */
  long cost() {
    return ((long) Math.max(0, Math.max(excess(0), excess(1))) << Integer.SIZE) + cut;
  }

  Bisection refined() {
    boolean improving = true;
    for (int passes = 0; improving && passes < MOST_PASSES; passes++) {
      improving = pass();
    }
    return this;
  }

  /** Moves each vertex at most once, best first, and goes back to the best state on the way. */
  private boolean pass() {
    begin();
    int[] moved = new int[sides.length];
    int moves = 0;
    int kept = 0;
    long best = cost();
    for (int v = next(); v != NONE && moves - kept < MOST_IDLE_MOVES; v = next()) {
      locked[v] = true;
      updateGains(v);
      move(v);
      moved[moves++] = v;
      if (cost() < best) {
        best = cost();
        kept = moves;
      }
    }
    while (moves > kept) {
      move(moved[--moves]);
    }
    return kept > 0;
  }

  private void begin() {
    Arrays.fill(locked, false);
    queues.get(0).clear();
    queues.get(1).clear();
    for (int v = 0; v < sides.length; v++) {
      int[] here = counts[sides[v]];
      int[] there = counts[1 - sides[v]];
      boolean candidate = excess(sides[v]) > 0 || graph.nets[v].length == 0;
      gains[v] = 0;
      for (int e : graph.nets[v]) {
        gains[v] += here[e] == 1 ? graph.netWeights[e] : there[e] == 0 ? -graph.netWeights[e] : 0;
        candidate |= there[e] > 0;
      }
      if (candidate) {
        enqueue(v);
      }
    }
  }

  /** A side may be overfilled by one vertex, so that a pass can swap two when both are full. */
  private int next() {
    int first = excess(1) > 0 ? NONE : best(0);
    int second = excess(0) > 0 ? NONE : best(1);
    if (first == NONE || second == NONE) {
      return Math.max(first, second);
    } else if (gains[first] == gains[second]) {
      return excess(0) >= excess(1) ? first : second;
    }
    return gains[first] > gains[second] ? first : second;
  }

  private int best(int side) {
    PriorityQueue<Long> queue = queues.get(side);
    for (; !queue.isEmpty(); queue.remove()) {
      long entry = queue.element();
      int v = (int) entry;
      if (!locked[v] && entry == entry(v)) {
        return v;
      }
    }
    return NONE;
  }

  /** Only a net with at most one pin on a side, before or after the move, changes any gain. */
  private void updateGains(int moving) {
    int from = sides[moving];
    for (int e : graph.nets[moving]) {
      int left = counts[from][e] - 1;
      int there = counts[1 - from][e];
      int staying = (there == 0 ? 1 : 0) + (left == 1 ? 1 : 0);
      int across = (there == 1 ? -1 : 0) + (left == 0 ? -1 : 0);
      if (staying != 0 || across != 0) {
        for (int v : graph.pins[e]) {
          int change = sides[v] == from ? staying : across;
          if (change != 0 && !locked[v]) {
            gains[v] += change * graph.netWeights[e];
            enqueue(v);
          }
        }
      }
    }
  }

  private void move(int v) {
    int from = sides[v];
    int to = 1 - from;
    for (int e : graph.nets[v]) {
      cut += counts[to][e]++ == 0 ? graph.netWeights[e] : 0;
      cut -= --counts[from][e] == 0 ? graph.netWeights[e] : 0;
    }
    loads[from] -= graph.weights[v];
    loads[to] += graph.weights[v];
    sides[v] = to;
  }

  private int excess(int side) {
    return loads[side] - capacities[side];
  }

  private void enqueue(int v) {
    queues.get(sides[v]).add(entry(v));
  }

  private long entry(int v) {
    return ((long) -gains[v] << Integer.SIZE) | v;
  }
}
