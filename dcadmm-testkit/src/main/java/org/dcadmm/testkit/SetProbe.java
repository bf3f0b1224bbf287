package org.dcadmm.testkit;

import java.util.ArrayList;
import java.util.List;
import org.dcadmm.api.ConstraintSet;

/** A set under one rule's test, with calls that cannot spoil the test's own arrays. */
final class SetProbe {
  private static final double FARTHEST = 1e100;

  final Rule rule;
  final ConstraintSet set;
  final Sampler sampler;
  private final double[] anchor;
  private final boolean bounded;

  SetProbe(Rule rule, ConstraintSet set, double scale) {
    this.rule = rule;
    this.set = set;
    sampler = new Sampler(set.dimension(), scale);
    anchor = project(new double[set.dimension()]);
    bounded = set.diameter().orElse(Double.POSITIVE_INFINITY) < FARTHEST || looksBounded();
  }

  static double[] project(ConstraintSet set, double[] v) {
    double[] result = Vectors.unwritten(v.length);
    set.project(v, result);
    return result;
  }

  double[] project(double[] v) {
    double[] z = rule.attempt(() -> project(set, v.clone()), "projecting {}", v);
    rule.require(
        Vectors.isFinite(z), "{} projects to {}; overwrite every entry with a finite number", v, z);
    return z;
  }

  /** Returns a member that is about as far in a direction as any. */
  double[] extreme(double[] direction) {
    return project(Vectors.along(anchor, 1e12 * sampler.size(anchor), direction));
  }

  /** Returns points near the origin, near the set, beside its boundary, and then ever further. */
  List<double[]> points() {
    List<double[]> points = new ArrayList<>();
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] v = sampler.point();
      points.add(v);
      points.add(Vectors.along(anchor, 1, sampler.point()));
      points.add(sampler.partner(project(v)));
    }
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double distance =
          trial < Sampler.TRIALS / 2
              ? sampler.magnitude(2, 20)
              : sampler.magnitude(20, Math.log10(FARTHEST));
      points.add(Vectors.along(anchor, distance, sampler.direction()));
    }
    return points;
  }

  /** Returns how far z, the projection of v, may be from the exact one. */
  double rounding(double[] v, double[] z) {
    return 1e-10 * sampler.size(z) + (bounded ? 0 : 1e-14 * Vectors.norm(v));
  }

  /** An unbounded set follows a far point out along some axis, in one sense or the other. */
  private boolean looksBounded() {
    for (int j = 0; j < anchor.length; j++) {
      for (double far : new double[] {FARTHEST, -FARTHEST}) {
        if (Vectors.norm(project(Vectors.times(far, Vectors.axis(anchor.length, j))))
            > 1e-8 * FARTHEST) {
          return false;
        }
      }
    }
    return true;
  }
}
