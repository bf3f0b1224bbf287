package org.dcadmm.core.internal.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;

/** Calls the methods of plug-ins that fill an array, so that a slip is either harmless or named. */
public final class PlugInCalls {
  private static final String NOT_FINITE = "an objective returned NaN or infinity.";

  /** A NaN that no arithmetic gives. */
  private static final double UNWRITTEN = Double.longBitsToDouble(0x7ff8_0000_dcad_0001L);

  private PlugInCalls() {}

  /** Projects on a set. One that writes nothing is taken to mean that the point is a member. */
  public static void project(ConstraintSet set, double[] v, double[] result) {
    Arrays.fill(result, UNWRITTEN);
    set.project(v, result);
    if (!Vectors.isFinite(result) && Arrays.stream(result).allMatch(PlugInCalls::isUnwritten)) {
      Vectors.copy(v, result);
    }
  }

  public static void prox(Objective.Prox prox, double[] v, double step, double[] result) {
    Arrays.fill(result, UNWRITTEN);
    prox.apply(v, step, result);
  }

  /** Returns what is wrong with a result that is not finite, to follow the name of the method. */
  public static String fault(double[] result, String rule) {
    return Arrays.stream(result).anyMatch(PlugInCalls::isUnwritten)
        ? "left entries of its result unwritten (rule "
            + rule
            + "). Write every entry, in every case."
        : "returned NaN or infinity.";
  }

  /**
   * Writes a gradient, whose unwritten entries are zero, and returns the value. That is +∞ outside
   * the domain or after an overflow, from which a line search steps back.
   */
  public static double evaluate(Objective term, double[] x, double[] gradient) {
    Arrays.fill(gradient, 0);
    Optional<ConstraintSet.Bounds> domain = term.domain();
    for (int j = 0; domain.isPresent() && j < x.length; j++) {
      if (!(x[j] > domain.get().lower(j) && x[j] < domain.get().upper(j))) {
        return Double.POSITIVE_INFINITY;
      }
    }
    double value = term.gradient().orElseThrow().evaluate(x, gradient);
    return Double.isFinite(value) && Vectors.isFinite(gradient) ? value : Double.POSITIVE_INFINITY;
  }

  /**
   * Returns the failure of a cost that has no finite value where a method must begin or has been.
   */
  public static Halt notFinite(double[] x) {
    return new Halt(
        Status.NUMERICAL_ERROR, Vectors.isFinite(x) ? NOT_FINITE : "the iterates overflowed.");
  }

  /**
   * Adds the way out to such a failure, which depends on whether a term may have kept its domain to
   * itself.
   */
  public static String advising(String failure, Stream<Objective> terms) {
    if (!failure.endsWith(NOT_FINITE)) {
      return failure;
    }
    return failure
        + (terms.anyMatch(
                term ->
                    term.gradient().isPresent()
                        && term.domain().isEmpty()
                        && term.sampleLoss().isEmpty()
                        && term.quadratic().isEmpty())
            ? " If it is finite only on a domain, have it state its domain() or an interiorPoint()."
            : " Rescale the data, or give a warm start at which the cost is finite.");
  }

  /**
   * Ends the run if a cost is not finite within rounding error of an accepted point, where no
   * shorter step can help.
   */
  public static void requireRoom(double trialValue, double[] accepted, double[] trial) {
    if (!Double.isFinite(trialValue)
        && IntStream.range(0, trial.length)
            .allMatch(j -> Math.abs(trial[j] - accepted[j]) <= 1e-12 * Math.abs(accepted[j]))) {
      throw notFinite(accepted);
    }
  }

  private static boolean isUnwritten(double entry) {
    return Double.doubleToRawLongBits(entry) == Double.doubleToRawLongBits(UNWRITTEN);
  }
}
