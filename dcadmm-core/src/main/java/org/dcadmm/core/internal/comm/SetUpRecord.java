package org.dcadmm.core.internal.comm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * What a session keeps of the last solve's set-up: the strategy's nodes, with their trees and keys,
 * and each exchange's terms and totals.
 *
 * <p>A total stands as long as no agent's terms change. So the next solve takes the recorded totals
 * without sending anything, and one exchange at the end finds the first that was out of date, if
 * any. Set-up then starts again, and sends from there on. Its outcome has the bits of a first
 * solve.
 */
public final class SetUpRecord {
  /** Thrown on all hosts alike, when set-up has relied on a total that no longer stands. */
  public static final class Outdated extends RuntimeException {
    private static final long serialVersionUID = 1;

    private Outdated() {
      super(null, null, false, false);
    }
  }

  /** An all-reduce of each agent's terms, of which so many are for sums and the rest for maxima. */
  interface Reduction {
    double[][] reduce(double[][] terms, int sums);
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Exchange(double[][] terms, int sums, double[] totals) {}

  List<ConsensusNode> nodes = List.of();
  private final List<Exchange> exchanges = new ArrayList<>();
  private int next;

  /** Whether the recorded totals are in use, and not yet known to stand. */
  private boolean unconfirmed;

  private boolean open;

  /** How many maxima the last exchange carries. */
  private int lastMaxima;

  /** Begins a solve's set-up. */
  void open() {
    next = 0;
    unconfirmed = !exchanges.isEmpty();
    open = true;
  }

  boolean isOpen() {
    return open;
  }

  /** Returns the totals of the set-up's next exchange. */
  double[][] reduce(double[][] terms, int sums, Reduction network) {
    if (next < exchanges.size()) {
      Exchange recorded = exchanges.get(next);
      if (recorded.sums == sums && Arrays.deepEquals(recorded.terms, terms)) {
        next++;
        return Stream.generate(() -> recorded.totals).limit(terms.length).toArray(double[][]::new);
      }
    }
    if (unconfirmed) {
      confirm(new double[terms.length][lastMaxima], false, network);
    }
    double[][] own = Arrays.stream(terms).map(double[]::clone).toArray(double[][]::new);
    double[][] totals = network.reduce(terms, sums);
    exchanges.add(new Exchange(own, sums, totals[0].clone()));
    next++;
    return totals;
  }

  /** Ends the set-up with some maxima that are always sent, and returns those. */
  double[] close(double[][] values, Reduction network) {
    double[] maxima = values[0];
    if (unconfirmed) {
      boolean same = next == exchanges.size() && maxima.length == lastMaxima;
      maxima = confirm(same ? values : new double[values.length][lastMaxima], same, network);
    } else if (maxima.length > 0) {
      maxima = network.reduce(values, 0)[0];
    }
    lastMaxima = maxima.length;
    open = false;
    return maxima;
  }

  /** Sums a flag for each exchange, raised where a host's terms first differed from the record. */
  private double[] confirm(double[][] values, boolean same, Reduction network) {
    int flags = exchanges.size() + 1;
    double[][] terms = new double[values.length][];
    Arrays.setAll(terms, k -> Vectors.joined(new double[flags], values[k]));
    terms[0][next] = same ? 0 : 1;
    double[] totals = network.reduce(terms, flags)[0];
    unconfirmed = false;
    for (int first = 0; first < flags; first++) {
      if (totals[first] > 0) {
        exchanges.subList(first, exchanges.size()).clear();
        next = 0;
        throw new Outdated();
      }
    }
    return Arrays.copyOfRange(totals, flags, totals.length);
  }
}
