package org.dcadmm.testkit;

/** O7: declared constants. A random direction seldom shows a false one, so these search. */
final class ConstantChecks {
  private static final int SEARCHES = 20;
  private static final int SEARCH_STEPS = 40;

  private final ObjectiveProbe f;

  ConstantChecks(ObjectiveProbe f) {
    this.f = f;
  }

  void lipschitz(double declared) {
    f.rule.require(declared >= 0, "the Lipschitz constant is {}", declared);
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] x = f.innerPoint();
      boolean search = trial < SEARCHES && f.objective.gradient().isPresent();
      double[] y = f.inside(search ? beside(x, mostCurved(x, 0)) : f.sampler.partner(x));
      requireLittleCurvature(x, y, declared);
      if (f.objective.gradient().isPresent() && f.isInside(x) && f.isInside(y)) {
        requireSlowGradient(x, y, declared);
      }
    }
  }

  private void requireSlowGradient(double[] x, double[] y, double declared) {
    double[] atX = f.gradient(x);
    double[] atY = f.gradient(y);
    double change = Vectors.distance(atX, atY);
    double distance = Vectors.distance(x, y);
    double rounding =
        ObjectiveProbe.ROUNDING
            * (Vectors.norm(atX) + Vectors.norm(atY) + declared * (f.sampler.size(x) + distance));
    f.rule.require(
        declared == Double.POSITIVE_INFINITY || change <= declared * distance + rounding,
        "from {} to {} the gradient changes at the rate {}, above the Lipschitz constant {}",
        x,
        y,
        change / distance,
        declared);
  }

  /** This needs no gradient: f sags below a chord by at most L/8 times its squared length. */
  private void requireLittleCurvature(double[] x, double[] y, double declared) {
    double[] chord = Vectors.minus(y, x);
    double atX = f.value(x);
    double atY = f.value(y);
    double sag = atX / 2 + atY / 2 - f.value(Vectors.along(x, 0.5, chord));
    double squared = Vectors.dot(chord, chord);
    f.rule.require(
        declared == Double.POSITIVE_INFINITY
            || sag <= declared / 8 * squared + 1e3 * f.rounding(atX, atY),
        "between {} and {} the curvature is {}, above the Lipschitz constant {}",
        x,
        y,
        8 * sag / squared,
        declared);
  }

  void strongConvexity(double declared) {
    f.rule.require(
        declared >= 0 && Double.isFinite(declared), "the strong convexity is {}", declared);
    ValueChecks values = new ValueChecks(f);
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] x = f.point();
      boolean search = trial < SEARCHES && f.objective.gradient().isPresent();
      values.belowChord(x, search ? beside(x, leastCurved(x)) : f.sampler.partner(x), declared);
    }
  }

  /** Differences rise to the slope at infinity, so each of them must be below the bound. */
  void slopeAtInfinity() {
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] d = Vectors.times(f.sampler.magnitude(-1, 1), f.sampler.direction());
      double declared =
          f.rule.attempt(
              () -> f.objective.slopeAtInfinity(d.clone()), "slopeAtInfinity along {}", d);
      double[] x = f.point();
      double atX = f.value(x);
      f.rule.require(
          declared > Double.NEGATIVE_INFINITY, "the slope at infinity along {} is {}", d, declared);
      if (Double.isFinite(declared) && Double.isFinite(atX)) {
        double t = f.sampler.size(x) * f.sampler.magnitude(0, 6);
        double slope = (f.value(Vectors.along(x, t, d)) - atX) / t;
        double slack =
            1e3 * f.rounding(atX, declared * t) / t + 1e3 * f.rounding() / f.sampler.scale();
        f.rule.require(
            slope <= declared + slack,
            "from {} along {} the slope over {} is {}, above the declared slope at infinity {}",
            x,
            d,
            t,
            slope,
            declared);
      }
    }
  }

  private double[] leastCurved(double[] x) {
    return mostCurved(x, Vectors.norm(curvature(x, mostCurved(x, 0))));
  }

  /** Runs the power method on the Hessian less a multiple of the identity. */
  private double[] mostCurved(double[] x, double shift) {
    double[] d = Vectors.unit(f.sampler.genericPoint());
    for (int k = 0; k < SEARCH_STEPS; k++) {
      double[] next = Vectors.along(curvature(x, d), -shift, d);
      double length = Vectors.norm(next);
      if (!(length > Double.MIN_NORMAL && Double.isFinite(length))) {
        break;
      }
      d = Vectors.unit(next);
    }
    return d;
  }

  /** Returns the Hessian times d, by a difference. */
  private double[] curvature(double[] x, double[] d) {
    return Vectors.times(1 / reach(x), Vectors.minus(f.gradient(beside(x, d)), f.gradient(x)));
  }

  private double[] beside(double[] x, double[] d) {
    return Vectors.along(x, reach(x), d);
  }

  private double reach(double[] x) {
    return 1e-2 * f.sampler.size(x);
  }
}
