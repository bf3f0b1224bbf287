package org.dcadmm.core.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.model.Separable;

/**
 * Chooses the variables of an l1 fit that a Newton step may move: the nonzeros, and the worst
 * violators of optimality.
 */
final class WorkingSet {
  private static final int SMALLEST = 64;
  private static final int LARGEST = 2500;

  /** Each variable's gradient over its l1 weight, or infinity if it must be included. */
  private final double[] urgency;

  private final long needed;
  private final long violators;

  WorkingSet(double[] x, double[] gradient, Separable terms) {
    urgency = new double[x.length];
    Arrays.setAll(
        urgency,
        j ->
            x[j] != 0 || terms.slope[j] == 0
                ? Double.POSITIVE_INFINITY
                : Math.abs(gradient[j] + terms.linear[j]) / terms.slope[j]);
    needed = Arrays.stream(urgency).filter(Double::isInfinite).count();
    violators = Arrays.stream(urgency).filter(u -> u > 1).count();
  }

  private boolean isCoveredBy(int[] working) {
    return working.length == urgency.length
        || (working.length > 0
            && Arrays.stream(working).filter(j -> urgency[j] > 1).count() == violators);
  }

  /** Returns whether a set leaves out a violator, or is far larger than it need be. */
  boolean shouldReplace(int[] working) {
    return !isCoveredBy(working)
        || (working.length < urgency.length && working.length > 2 * violators + SMALLEST);
  }

  /** Returns how many variables are nonzero, lack an l1 term or violate optimality. */
  long violators() {
    return violators;
  }

  /** Returns the most variables that {@link #choose} returns. */
  long size() {
    return Math.min(urgency.length, Math.max(needed + 1, Math.min(desired(), LARGEST)));
  }

  private long desired() {
    return Math.max(SMALLEST, Math.min(2 * needed, violators + violators / 8));
  }

  int[] choose() {
    return IntStream.range(0, urgency.length)
        .filter(j -> urgency[j] > 0.5 || urgency.length <= 2 * desired())
        .boxed()
        .sorted(Comparator.comparingDouble(j -> -urgency[j]))
        .limit(size())
        .mapToInt(j -> j)
        .sorted()
        .toArray();
  }
}
