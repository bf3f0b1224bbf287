package org.dcadmm.problems.internal.grid;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import org.dcadmm.problems.internal.partition.Hypergraph;
import org.dcadmm.problems.internal.partition.Partitioner;

/** Cuts a grid into areas of similar size. Ties go to the lowest index. */
public final class Areas {
  private static final int NONE = -1;

  private final List<List<Integer>> neighbours = new ArrayList<>();
  private final List<List<Integer>> islands = new ArrayList<>();
  private final List<GridData.DcLine> dcLines;

  public Areas(GridData grid) {
    dcLines = grid.dcLines;
    grid.buses.forEach(bus -> neighbours.add(new ArrayList<>()));
    for (GridData.Branch branch : grid.branches) {
      neighbours.get(branch.from()).add(branch.to());
      neighbours.get(branch.to()).add(branch.from());
    }
    int[] hops = unreached();
    for (int bus = 0; bus < hops.length; bus++) {
      if (hops[bus] == Integer.MAX_VALUE) {
        islands.add(spread(bus, hops));
      }
    }
  }

  /** Returns the name of the agent of a numbered area. */
  public static String name(long number) {
    return "area-" + number;
  }

  /** Returns each bus's area, such that few angles and DC flows have users in several. */
  public int[] fewestShared(int count) {
    // A bus's angle is in its own rows, and in those of each bus at the other end of a branch.
    int[][] pins = new int[neighbours.size() + dcLines.size()][];
    for (int bus = 0; bus < neighbours.size(); bus++) {
      List<Integer> next = neighbours.get(bus);
      pins[bus] = new int[next.size() + 1];
      for (int k = 0; k < next.size(); k++) {
        pins[bus][k] = next.get(k);
      }
      pins[bus][next.size()] = bus;
    }
    for (int l = 0; l < dcLines.size(); l++) {
      pins[neighbours.size() + l] = new int[] {dcLines.get(l).from(), dcLines.get(l).to()};
    }
    int[] ones = new int[pins.length];
    Arrays.fill(ones, 1);
    return Partitioner.improve(Hypergraph.of(neighbours.size(), pins, ones), count, cut(count));
  }

  /** Returns the buses of each connected part, its first bus first. */
  public List<List<Integer>> islands() {
    return islands;
  }

  /**
   * Returns each bus's area, which is connected. With more islands than areas, some areas hold
   * several whole islands.
   */
  public int[] cut(int count) {
    int[] areaOf = new int[neighbours.size()];
    Arrays.fill(areaOf, NONE);
    if (islands.size() >= count) {
      dealIslands(count, areaOf);
    } else {
      grow(seeds(Math.min(count, areaOf.length)), areaOf);
    }
    return areaOf;
  }

  private void dealIslands(int count, int[] areaOf) {
    int[] sizes = new int[count];
    PriorityQueue<Integer> smallest = bySize(sizes);
    for (List<Integer> island :
        islands.stream().sorted(Comparator.comparingInt(buses -> -buses.size())).toList()) {
      int area = smallest.remove();
      island.forEach(bus -> areaOf[bus] = area);
      sizes[area] += island.size();
      smallest.add(area);
    }
  }

  /** Shares the areas among the islands by size, and places each seed far from those before it. */
  private List<Integer> seeds(int count) {
    int[] shares = new int[islands.size()];
    Arrays.fill(shares, 1);
    var mostCrowded =
        new PriorityQueue<Integer>(
            Comparator.<Integer>comparingDouble(i -> -(double) islands.get(i).size() / shares[i])
                .thenComparingInt(i -> i));
    IntStream.range(0, shares.length).forEach(mostCrowded::add);
    for (int placed = shares.length; placed < count; placed++) {
      int island = mostCrowded.remove();
      shares[island]++;
      mostCrowded.add(island);
    }
    List<Integer> seeds = new ArrayList<>();
    int[] hops = unreached();
    for (int i = 0; i < shares.length; i++) {
      List<Integer> island = islands.get(i);
      int seed = island.get(island.size() - 1);
      for (int k = 0; k < shares[i]; k++) {
        seeds.add(seed);
        spread(seed, hops);
        seed = Collections.max(island, Comparator.comparingInt(bus -> hops[bus]));
      }
    }
    return seeds;
  }

  /** Lets the smallest area take a free bus next to it, until none is left. */
  private void grow(List<Integer> seeds, int[] areaOf) {
    int[] sizes = new int[seeds.size()];
    List<ArrayDeque<Integer>> borders = new ArrayList<>();
    for (int seed : seeds) {
      areaOf[seed] = borders.size();
      borders.add(new ArrayDeque<>(neighbours.get(seed)));
    }
    for (PriorityQueue<Integer> smallest = bySize(sizes); !smallest.isEmpty(); ) {
      int area = smallest.remove();
      ArrayDeque<Integer> border = borders.get(area);
      Integer bus = border.poll();
      while (bus != null && areaOf[bus] != NONE) {
        bus = border.poll();
      }
      if (bus != null) {
        areaOf[bus] = area;
        border.addAll(neighbours.get(bus));
        sizes[area]++;
        smallest.add(area);
      }
    }
  }

  private static PriorityQueue<Integer> bySize(int[] sizes) {
    var queue =
        new PriorityQueue<Integer>(
            Comparator.<Integer>comparingInt(area -> sizes[area]).thenComparingInt(area -> area));
    IntStream.range(0, sizes.length).forEach(queue::add);
    return queue;
  }

  /**
   * Lowers each bus's hops to its distance from the source, and returns those lowered, nearest
   * first.
   */
  private List<Integer> spread(int source, int[] hops) {
    // From a cold start, JGraphT finds the islands of 10,000 buses in 135 ms, against 20.
    List<Integer> reached = new ArrayList<>(List.of(source));
    hops[source] = 0;
    for (int k = 0; k < reached.size(); k++) {
      int bus = reached.get(k);
      for (int next : neighbours.get(bus)) {
        if (hops[next] > hops[bus] + 1) {
          hops[next] = hops[bus] + 1;
          reached.add(next);
        }
      }
    }
    return reached;
  }

  private int[] unreached() {
    int[] hops = new int[neighbours.size()];
    Arrays.fill(hops, Integer.MAX_VALUE);
    return hops;
  }
}
