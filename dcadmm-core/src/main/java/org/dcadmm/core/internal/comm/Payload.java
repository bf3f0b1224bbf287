package org.dcadmm.core.internal.comm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One agent's parts in an all-reduce, which replaces each in place by its sum or its maximum over
 * all agents. Every agent must name the same parts, in the same order.
 *
 * <p>Where agents hold only their own {@link Keys} of the interface, a part on it is reduced among
 * the holders of each key, and only the root sees all of it.
 */
public final class Payload {
  final Parts gathered = new Parts();
  final Parts sums = new Parts();
  final Parts maxima = new Parts();
  private final boolean masked;
  private final @Nullable Keys keys;
  private final List<Consumer<long[]>> afterwards = new ArrayList<>(0);

  Payload(boolean masked, @Nullable Keys keys) {
    this.masked = masked;
    this.keys = keys;
  }

  public Payload sum(double[] terms) {
    sums.add(terms, terms.length, null, terms.length);
    return this;
  }

  /** Sums the first entries only, which are those of the interface. */
  public Payload sum(double[] terms, int length) {
    return onInterface(sums, terms, length);
  }

  /** As {@link #sum(double[], int)}, for totals that only the steps given to {@link #then} read. */
  public Payload gather(double[] terms, int length) {
    return onInterface(keys == null ? sums : gathered, terms, length);
  }

  /**
   * Likewise for a matrix on the interface, whose entries have these {@link Keys#pair keys}, if
   * any.
   */
  public Payload gatherPairs(double[] terms, long[] pairs) {
    if (keys == null) {
      return sum(terms);
    }
    gathered.add(terms, pairs.length, pairs, (long) keys.range() * keys.range());
    return this;
  }

  /**
   * Adds a step that needs the totals on the whole interface. By key only the root takes it, and
   * the others get the parts as it leaves them.
   */
  public Payload then(Runnable step) {
    return then(unused -> step.run());
  }

  /** As above, with the keys that any agent has named for the gathered parts. */
  public Payload then(Consumer<long[]> step) {
    afterwards.add(step);
    return this;
  }

  private Payload onInterface(Parts parts, double[] values, int length) {
    if (keys == null) {
      parts.add(values, length, null, length);
    } else {
      parts.add(values, keys.held().length, keys.held(), keys.range());
    }
    return this;
  }

  public Payload sum(Scalar... terms) {
    for (Scalar term : terms) {
      sum(term.cell);
    }
    return this;
  }

  /**
   * Takes maxima. Under a masked strategy each is rounded up to one of the {@link Levels}: by less
   * than a factor of 2, and near 1 by less than 0.8%. Zero, infinities, powers of two and whole
   * numbers up to 16 stay exact. So send nothing as a maximum that it is unsafe to overstate.
   */
  public Payload max(double[] values) {
    maxima.add(values, values.length, null, values.length);
    return this;
  }

  /** Takes the maxima of the first entries only. NaN counts as +∞. */
  public Payload max(double[] values, int length) {
    return onInterface(maxima, values, length);
  }

  public Payload max(Scalar... values) {
    for (Scalar value : values) {
      max(value.cell);
    }
    return this;
  }

  /** Shows all agents, exactly, values that one agent holds each. The others offer −∞ for it. */
  public Payload broadcast(double[] values) {
    if (!masked) {
      return max(values);
    }
    // Halves of the bits are exact in any sum, and those of −∞ are made to be zero.
    long absent = Double.doubleToLongBits(Double.NEGATIVE_INFINITY);
    long[] bits =
        Arrays.stream(values).mapToLong(v -> Double.doubleToLongBits(v) ^ absent).toArray();
    double[] high = Arrays.stream(bits).mapToDouble(all -> (int) (all >> Integer.SIZE)).toArray();
    double[] low = Arrays.stream(bits).mapToDouble(all -> (double) (all & 0xffffffffL)).toArray();
    then(
        () ->
            Arrays.setAll(
                values,
                j ->
                    Double.longBitsToDouble(
                        (((long) high[j] << Integer.SIZE) | (long) low[j]) ^ absent)));
    return sum(high).sum(low);
  }

  /** Replaces the parts by their totals, which are the sums and then the maxima. */
  void accept(double[] totals) {
    sums.unpack(totals, 0);
    maxima.unpack(totals, sums.length);
    finish(new long[0]);
  }

  void finish(long[] gatheredKeys) {
    afterwards.forEach(step -> step.accept(gatheredKeys));
  }

  /** The beginnings of some arrays, which travel as one vector. */
  static final class Parts {
    int length;
    private final List<Part> parts = new ArrayList<>();

    /** Its keys are some of a range, or else all of it. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Part(double[] array, int length, long @Nullable [] keys, long range) {}

    private void add(double[] array, int used, long @Nullable [] keys, long range) {
      parts.add(new Part(array, used, keys, range));
      length += used;
    }

    void pack(double[] vector, int from) {
      int at = from;
      for (Part part : parts) {
        System.arraycopy(part.array, 0, vector, at, part.length);
        at += part.length;
      }
    }

    void unpack(double[] vector, int from) {
      int at = from;
      for (Part part : parts) {
        System.arraycopy(vector, at, part.array, 0, part.length);
        at += part.length;
      }
    }

    /** Writes the keys, counted on from one, and returns the key after the last part's range. */
    long packKeys(long[] all, int from, long firstKey) {
      int at = from;
      long first = firstKey;
      for (Part part : parts) {
        long[] keys = part.keys;
        for (int k = 0; k < part.length; k++) {
          all[at++] = first + (keys == null ? k : keys[k]);
        }
        first += part.range;
      }
      return first;
    }
  }
}
