package org.dcadmm.core.internal.theory;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.ImageSet;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.PlugInCalls;

/**
 * Tries a plug-in at a few seeded points. The stopping test trusts gradients, proxes and
 * projections, so a wrong one could make a wrong point look optimal. Each test is an inequality
 * that convexity implies, with room for an implementation that is only approximate. Passing proves
 * nothing.
 */
public final class SpotCheck {
  private static final int SAMPLES = 8;
  private static final double ROUNDING = 1e-6;
  private static final double INEXACTNESS = 1e-2;

  private final SplittableRandom random;
  private final int dimension;
  private final String label;

  private SpotCheck(int dimension, String label, long seed) {
    this.dimension = dimension;
    this.label = label;
    random = new SplittableRandom(seed);
  }

  /** Refuses a term that is seen to be not convex, or at odds with its gradient or prox. */
  static void of(Objective term, String label, long seed) {
    SpotCheck check = new SpotCheck(term.dimension(), label, seed);
    for (int s = 0; s < SAMPLES; s++) {
      check.chord(term, scale(s));
    }
    for (int s = 0; s < SAMPLES; s++) {
      if (term.gradient().isPresent()) {
        check.gradient(term, scale(s));
      } else if (term.prox().isPresent()) {
        check.prox(term, term.prox().get(), scale(s));
      }
    }
  }

  /** Refuses any of one owner's sets whose projection is seen not to be the nearest point. */
  public static void ofSets(List<ConstraintSet> sets, String owner, long seed) {
    for (int k = 0; k < sets.size(); k++) {
      ConstraintSet set = sets.get(k) instanceof ImageSet image ? image.set : sets.get(k);
      // An image can be far larger than its variables, and each sample takes four projections.
      int samples =
          sets.get(k) instanceof ImageSet && set.dimension() > LocalModel.SMALL * SAMPLES
              ? 0
              : SAMPLES;
      SpotCheck check = new SpotCheck(set.dimension(), "Set " + (k + 1) + " of " + owner, seed);
      for (int s = 0; s < samples; s++) {
        check.projection(set, 10 * scale(s));
      }
    }
  }

  private static double scale(int sample) {
    return StrictMath.pow(10, sample % 4 - 2);
  }

  private void chord(Objective term, double scale) {
    double[] a = near(new double[dimension], scale);
    double[] b = near(new double[dimension], scale);
    double atA = term.value(a);
    double atB = term.value(b);
    double excess = term.value(Vectors.mean(List.of(a, b))) - (atA + atB) / 2;
    if (excess > ROUNDING * (Math.abs(atA) + Math.abs(atB))) {
      throw ConvexityCheck.notConvex(
          label, "at a midpoint it is " + Verdicts.figure(excess) + " above its chord");
    }
  }

  /** The rise along a step lies between the slopes at its two ends. */
  private void gradient(Objective term, double scale) {
    double[] a = near(new double[dimension], scale);
    double[] b = near(a, scale / 20);
    double[] slope = new double[dimension];
    PlugInCalls.evaluate(term, a, slope);
    boolean sound = isAboveTangent(term, a, slope, b);
    PlugInCalls.evaluate(term, b, slope);
    require(
        sound && isAboveTangent(term, b, slope, a),
        "gradient that does not match its value (rule O3)");
  }

  /** What a prox removes is a subgradient at the point that it returns. */
  private void prox(Objective term, Objective.Prox prox, double scale) {
    double[] v = near(new double[dimension], scale);
    double[] z = new double[dimension];
    double[] other = new double[dimension];
    double step = scale / 4;
    prox.apply(v, step, z);
    prox.apply(near(v, scale), step, other);
    double[] subgradient = Vectors.difference(v, z);
    Vectors.scale(1 / step, subgradient);
    boolean sound =
        isAboveTangent(term, z, subgradient, other) && isAboveTangent(term, z, subgradient, v);
    require(sound || isRounding(z, v), "prox that does not match its value (rule O5)");
  }

  /** No member lies at an acute angle to what the projection removed. */
  private void projection(ConstraintSet set, double scale) {
    double[] v = near(new double[dimension], scale);
    double[] z = new double[dimension];
    PlugInCalls.project(set, v, z);
    double[] normal = Vectors.difference(v, z);
    double[] member = new double[dimension];
    for (int k = 0; k < 3; k++) {
      PlugInCalls.project(set, near(k == 0 ? v : z, Vectors.maxAbs(normal)), member);
      double[] along = Vectors.difference(member, z);
      boolean acute =
          Vectors.dot(normal, along) > INEXACTNESS * Vectors.norm(normal) * Vectors.norm(along);
      require(
          !acute || isRounding(z, v) || isRounding(member, z),
          "projection that is not the nearest point (rule C2)");
    }
  }

  /** NaN and infinity pass: the run reports them if it meets them. */
  private static boolean isAboveTangent(
      Objective term, double[] at, double[] slope, double[] other) {
    double[] step = Vectors.difference(other, at);
    double here = term.value(at);
    double there = term.value(other);
    double room =
        ROUNDING * (Math.abs(here) + Math.abs(there))
            + INEXACTNESS * Vectors.norm(slope) * Vectors.norm(step);
    return isRounding(other, at) || !(here + Vectors.dot(slope, step) > there + room);
  }

  private static boolean isRounding(double[] a, double[] b) {
    return Vectors.distance(a, b) <= 1e-4 * (1 + Vectors.norm(b));
  }

  private double[] near(double[] centre, double scale) {
    return Arrays.stream(centre).map(entry -> entry + scale * random.nextDouble(-1, 1)).toArray();
  }

  private void require(boolean holds, String fault) {
    if (!holds) {
      throw new InvalidInputException(
          label + " has a " + fault + ". Correct it; dcadmm-testkit shows where it fails.");
    }
  }
}
