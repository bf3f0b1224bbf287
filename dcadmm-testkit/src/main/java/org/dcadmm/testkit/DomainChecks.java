package org.dcadmm.testkit;

import java.util.Optional;

/** O10: the objective says where it is finite, so that the solver can start and stay there. */
final class DomainChecks {
  private static final int HALVINGS = 60;

  private final ObjectiveProbe f;

  DomainChecks(ObjectiveProbe f) {
    this.f = f;
  }

  void run() {
    boolean bounded = f.objective.domain().isPresent();
    if (bounded) {
      infiniteOutsideTheBounds();
    }
    Optional<double[]> interior = f.objective.interiorPoint();
    if (interior.isPresent()) {
      double[] x = interior.get();
      f.rule.require(
          x.length == f.dimension && f.domain.holdsStrictly(x),
          "the interior point is {}; give {} finite numbers, strictly between any bounds of domain()",
          x,
          f.dimension);
      finiteAround(x, "return from interiorPoint() a point further inside the domain");
    } else if (bounded) {
      finiteBetweenTheBounds();
    } else if (f.objective.gradient().isPresent()) {
      // A prox finds its own way into the domain. Gradient steps start from 0.
      finiteAround(
          new double[f.dimension],
          "state where it is finite with domain(), or with interiorPoint() if that is not a box");
    }
  }

  private void infiniteOutsideTheBounds() {
    for (int j = 0; j < f.dimension; j++) {
      double lower = f.domain.lower(j);
      double upper = f.domain.upper(j);
      f.rule.require(
          lower < upper,
          "domain() gives variable {} the bounds {} and {}; leave room between them, and fix a variable with a constraint",
          j,
          lower,
          upper);
    }
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] x = f.domain.reflected(f.sampler.point());
      int j = f.sampler.index(f.dimension);
      double excess = f.sampler.size(x) * f.sampler.magnitude(-6, 0);
      x[j] = trial % 2 == 0 ? f.domain.lower(j) - excess : f.domain.upper(j) + excess;
      if (Double.isFinite(x[j])) {
        double value = f.value(x);
        f.rule.require(
            value == Double.POSITIVE_INFINITY,
            "the value at {}, outside the bounds of domain(), is {}; return +∞ there, or widen the bounds",
            x,
            value);
      }
    }
  }

  private void finiteBetweenTheBounds() {
    double[] start = f.domain.reflected(new double[f.dimension]);
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] x = f.domain.reflected(f.sampler.point());
      double value = f.value(x);
      f.rule.require(
          Double.isFinite(value) || overflowsBetween(start, x),
          "the value at {}, strictly between the bounds of domain(), is {}; tighten the bounds, or give interiorPoint() if the domain is not a box",
          x,
          value);
    }
  }

  /** Before it overflows a value grows huge, as it need not at the edge of a domain. */
  private boolean overflowsBetween(double[] from, double[] to) {
    double[] finite = from;
    double[] infinite = to;
    for (int k = 0; k < HALVINGS; k++) {
      double[] middle = Vectors.along(finite, 0.5, Vectors.minus(infinite, finite));
      if (Double.isFinite(f.value(middle))) {
        finite = middle;
      } else {
        infinite = middle;
      }
    }
    double last = f.value(finite);
    return Double.isFinite(last) && last > ObjectiveProbe.HUGE;
  }

  private void finiteAround(double[] centre, String wayOut) {
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double step = trial == 0 ? 0 : 1e-9 * f.sampler.size(centre);
      double[] x = Vectors.along(centre, step, f.sampler.direction());
      double value = f.value(x);
      f.rule.require(
          Double.isFinite(value),
          "the solver starts at {}, but the value at {} is {}; {}",
          centre,
          x,
          value,
          wayOut);
    }
  }
}
