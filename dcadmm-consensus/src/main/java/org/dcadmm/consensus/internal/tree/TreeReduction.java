package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Passes partial sums up one tree and the total down the other, in 2(n − 1) messages.
 *
 * <p>The order of the additions depends on the links alone. Over faulty links, an agent repeats its
 * partial sum until it has the total, and the total until the next exchange ends.
 */
final class TreeReduction implements Reduction {
  private static final double[] PARTIAL = {0};
  private static final double[] TOTAL = {1};

  private final Role role;
  private final int[] rank;
  private final Terms terms;
  private final boolean synchronous;

  /** Partial sums that came before their turn, by rank. */
  private final Map<Integer, double[]> early = new HashMap<>();

  /** The caller's array until there is something to write, so that a leaf sends without a copy. */
  private double[] sum;

  private int added;
  private boolean hasTotal;
  private boolean sent;

  /** Takes for each in-neighbour its place among the role's children, or −1. */
  TreeReduction(Role role, int[] rank, Terms terms, boolean synchronous) {
    this.role = role;
    this.rank = rank;
    this.terms = terms;
    this.synchronous = synchronous;
    hasTotal = role.steps() == 0;
    sum = hasTotal ? terms.values().clone() : terms.values();
  }

  @Override
  public @Nullable Output send() {
    if ((sent && synchronous) || added < role.children().length) {
      return null;
    }
    sent = true;
    int[] recipients = hasTotal ? role.successors() : role.parent();
    return recipients.length == 0
        ? null
        : new Output(recipients, List.of(hasTotal ? TOTAL : PARTIAL, sum));
  }

  @Override
  public void receive(int sender, double[] numbers, int from, int to) {
    if (hasTotal) {
      return;
    }
    if (numbers[from] == TOTAL[0]) {
      sum = writable();
      System.arraycopy(numbers, from + 1, sum, 0, sum.length);
      hasTotal = true;
      sent = false;
    } else if (rank[sender] == added) {
      add(numbers, from + 1);
      for (double[] next = early.remove(added); next != null; next = early.remove(added)) {
        add(next, 0);
      }
      hasTotal = added == role.children().length && role.parent().length == 0;
    } else if (rank[sender] > added) {
      early.computeIfAbsent(rank[sender], unused -> Arrays.copyOfRange(numbers, from + 1, to));
    }
  }

  @Override
  public boolean finished(int steps) {
    return hasTotal && (!synchronous || steps >= role.steps());
  }

  @Override
  public double[] total() {
    return sum;
  }

  private void add(double[] numbers, int from) {
    double[] into = writable();
    terms.combine(sum, numbers, from, into);
    sum = into;
    added++;
  }

  private double[] writable() {
    return added == 0 ? new double[sum.length] : sum;
  }
}
