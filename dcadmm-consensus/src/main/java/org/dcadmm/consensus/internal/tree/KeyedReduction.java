package org.dcadmm.consensus.internal.tree;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.dcadmm.api.KeyedTerms;
import org.dcadmm.api.NodeContext;
import org.dcadmm.consensus.internal.tree.Phase.Output;
import org.jspecify.annotations.Nullable;

/**
 * Passes up the union of each subtree's keys, and passes down what the root makes of the totals.
 * Where the two trees are the same, as on two-way links, a subtree gets back its own keys alone.
 * Otherwise no agent knows which keys are wanted below it, and all are passed on.
 */
final class KeyedReduction implements Reduction {
  /** The flags in a message's first number. */
  private static final int DOWN = 1;

  private static final int SAME_TREES = 2;

  private final Role role;
  private final int[] rank;
  private final KeyedTerms terms;
  private final boolean synchronous;
  private final @Nullable Entries[] early;
  private Entries sum;

  /** The keys that the subtrees below have named. */
  private Entries below = new Entries(new long[0], new double[0]);

  private boolean sameTrees;
  private int added;
  private double @Nullable [] total;
  private @Nullable Output output;

  /** Takes for each in-neighbour its place among the role's children, or −1. */
  KeyedReduction(NodeContext context, Role role, int[] rank, KeyedTerms terms) {
    this.role = role;
    this.rank = rank;
    this.terms = terms;
    synchronous = context.synchronous();
    early = new Entries[role.children().length];
    sum = new Entries(terms.keys(), terms.values().clone());
    sameTrees =
        Arrays.equals(
            Arrays.stream(role.children()).map(context::inNeighbour).sorted().toArray(),
            Arrays.stream(role.successors()).map(context::outNeighbour).toArray());
    passUp();
  }

  @Override
  public @Nullable Output send() {
    Output due = output;
    output = synchronous ? null : output;
    return due;
  }

  @Override
  public void receive(int sender, double[] numbers, int from, int to) {
    int flags = (int) numbers[from];
    if (total == null && (flags & DOWN) != 0) {
      sameTrees = (flags & SAME_TREES) != 0;
      passDown(Entries.unpack(numbers, from + 1, to));
    } else if (total == null && rank[sender] >= added && early[rank[sender]] == null) {
      sameTrees &= (flags & SAME_TREES) != 0;
      early[rank[sender]] = Entries.unpack(numbers, from + 1, to);
      for (; added < early.length && early[added] != null; added++) {
        Entries part = Objects.requireNonNull(early[added]);
        sum = sum.merged(part, terms.firstMaximum());
        below = below.merged(part, terms.firstMaximum());
        early[added] = null;
      }
      passUp();
    }
  }

  @Override
  public boolean finished(int steps) {
    return total != null && (!synchronous || steps >= role.steps());
  }

  @Override
  public double[] total() {
    return Objects.requireNonNull(total);
  }

  private void passUp() {
    if (added == early.length && role.parent().length > 0) {
      output = message(role.parent(), 0, sum);
    } else if (added == early.length) {
      terms.atRoot(sum.keys(), sum.values());
      passDown(sum);
    }
  }

  private void passDown(Entries totals) {
    total = totals.at(terms.keys()).values();
    long[] wanted =
        Arrays.stream((sameTrees ? below : totals).keys())
            .filter(key -> key >= terms.firstReturned())
            .toArray();
    output =
        role.successors().length == 0 ? null : message(role.successors(), DOWN, totals.at(wanted));
    sum = below = new Entries(new long[0], new double[0]);
  }

  private Output message(int[] recipients, int direction, Entries entries) {
    return new Output(
        recipients,
        List.of(
            new double[] {direction + (sameTrees ? SAME_TREES : 0)},
            entries.packedKeys(),
            entries.values()));
  }
}
