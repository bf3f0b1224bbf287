package org.dcadmm.problems.internal.partition;

import java.util.Arrays;

/** Weighted vertices, and weighted nets that each join two or more of them, which are its pins. */
public final class Hypergraph {
  static final int ABSENT = -1;

  final int[] weights;
  final int[] netWeights;
  final int[][] pins;

  /** The nets of each vertex. */
  final int[][] nets;

  /** Leaves out repeated pins, and nets that no partition can cut. */
  private Hypergraph(int[] weights, int[][] listed, int[] listedWeights) {
    this.weights = weights;
    int[][] kept = new int[listed.length][];
    int[] keptWeights = new int[listed.length];
    int[] degrees = new int[weights.length];
    int[] lastNet = new int[weights.length];
    int[] distinct = new int[weights.length];
    int count = 0;
    for (int e = 0; e < listed.length; e++) {
      int size = 0;
      for (int v : listed[e]) {
        if (lastNet[v] != e + 1) {
          lastNet[v] = e + 1;
          distinct[size++] = v;
        }
      }
      if (size > 1) {
        kept[count] = Arrays.copyOf(distinct, size);
        keptWeights[count++] = listedWeights[e];
        for (int k = 0; k < size; k++) {
          degrees[distinct[k]]++;
        }
      }
    }
    pins = Arrays.copyOf(kept, count);
    netWeights = Arrays.copyOf(keptWeights, count);
    nets = new int[weights.length][];
    for (int v = 0; v < nets.length; v++) {
      nets[v] = new int[degrees[v]];
    }
    for (int e = count - 1; e >= 0; e--) {
      for (int v : pins[e]) {
        nets[v][--degrees[v]] = e;
      }
    }
  }

  /** Returns a hypergraph whose vertices all weigh 1. */
  public static Hypergraph of(int vertices, int[][] pins, int[] netWeights) {
    int[] ones = new int[vertices];
    Arrays.fill(ones, 1);
    return new Hypergraph(ones, pins, netWeights);
  }

  int size() {
    return weights.length;
  }

  /**
   * Merges the vertices that have the same image. A vertex whose image is {@link #ABSENT} is left
   * out with all its nets.
   */
  Hypergraph mapped(int[] images, int count) {
    int[] merged = new int[count];
    int[][] listed = new int[pins.length][];
    int[] none = {};
    for (int v = 0; v < images.length; v++) {
      if (images[v] != ABSENT) {
        merged[images[v]] += weights[v];
      }
    }
    for (int e = 0; e < pins.length; e++) {
      int[] net = new int[pins[e].length];
      boolean whole = true;
      for (int k = 0; whole && k < net.length; k++) {
        net[k] = images[pins[e][k]];
        whole = net[k] != ABSENT;
      }
      listed[e] = whole ? net : none;
    }
    return new Hypergraph(merged, listed, netWeights);
  }

  /** Returns the weight of the nets that have pins in more than one part. */
  int cut(int[] parts) {
    int cut = 0;
    for (int e = 0; e < pins.length; e++) {
      for (int v : pins[e]) {
        if (parts[v] != parts[pins[e][0]]) {
          cut += netWeights[e];
          break;
        }
      }
    }
    return cut;
  }
}
