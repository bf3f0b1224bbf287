package org.dcadmm.consensus.internal.tree;

import org.dcadmm.api.NodeContext;
import org.jspecify.annotations.Nullable;

/**
 * Finds at agent 0 the length of a path to it from every agent, such that each of the others has an
 * out-neighbour with a shorter one.
 */
sealed interface HopCounts {
  static HopCounts of(NodeContext context) {
    return context.synchronous() ? new Reachability(context) : new DistanceVector(context);
  }

  /** Returns what to send to all out-neighbours in this step, if anything. */
  double @Nullable [] send();

  void receive(double[] numbers, int from);

  /** Returns the packed counts once all are known. Only agent 0 may ask. */
  double @Nullable [] table();

  /** In lock step a bit for each agent is enough: the step in which it arrives is the distance. */
  final class Reachability implements HopCounts {
    private final long[] seen;
    private final long[] recorded;
    private final int[] hops;
    private int missing;
    private int step;
    private boolean changed = true;

    Reachability(NodeContext context) {
      seen = new long[(context.agents() + Packed.BITS - 1) / Packed.BITS];
      recorded = new long[context.index() == 0 ? seen.length : 0];
      hops = new int[context.index() == 0 ? context.agents() : 0];
      missing = context.agents();
      seen[context.index() / Packed.BITS] = 1L << (context.index() % Packed.BITS);
      record();
    }

    @Override
    public double @Nullable [] send() {
      step++;
      if (!changed) {
        return null;
      }
      changed = false;
      double[] words = new double[seen.length];
      for (int w = 0; w < seen.length; w++) {
        words[w] = (double) seen[w];
      }
      return words;
    }

    @Override
    public void receive(double[] numbers, int from) {
      long news = 0;
      for (int w = 0; w < seen.length; w++) {
        long word = (long) numbers[from + w];
        news |= word & ~seen[w];
        seen[w] |= word;
      }
      changed |= news != 0;
      record();
    }

    @Override
    public double @Nullable [] table() {
      return missing == 0 ? Packed.of(hops) : null;
    }

    private void record() {
      for (int w = 0; w < recorded.length; w++) {
        for (long bits = seen[w] & ~recorded[w]; bits != 0; bits &= bits - 1) {
          hops[w * Packed.BITS + Long.numberOfTrailingZeros(bits)] = step;
          missing--;
        }
        recorded[w] = seen[w];
      }
    }
  }

  /**
   * Bellman–Ford, for links with no common clock. It need not converge: whole tables are sent, so a
   * count never arrives without the smaller count of the next agent on its path.
   */
  final class DistanceVector implements HopCounts {
    /** One more than the hops from each agent to this one, or 0 if no path is known. */
    private final char[] counts;

    private int missing;
    private double @Nullable [] packed;

    DistanceVector(NodeContext context) {
      counts = new char[context.agents()];
      counts[context.index()] = 1;
      missing = counts.length - 1;
    }

    @Override
    public double[] send() {
      if (packed == null) {
        packed = Packed.of(counts.length, agent -> counts[agent]);
      }
      return packed;
    }

    @Override
    public void receive(double[] numbers, int from) {
      if (missing == 0) {
        return;
      }
      int[] theirs = Packed.unpack(numbers, from);
      for (int agent = 0; agent < counts.length; agent++) {
        if (theirs[agent] > 0 && (counts[agent] == 0 || theirs[agent] + 1 < counts[agent])) {
          if (theirs[agent] == Character.MAX_VALUE) {
            throw new IllegalStateException("A path of the network has over 65,534 links.");
          }
          missing -= counts[agent] == 0 ? 1 : 0;
          counts[agent] = (char) (theirs[agent] + 1);
          packed = null;
        }
      }
    }

    @Override
    public double @Nullable [] table() {
      return missing == 0 ? send() : null;
    }
  }
}
