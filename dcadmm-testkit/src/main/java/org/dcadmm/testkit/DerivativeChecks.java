package org.dcadmm.testkit;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** Derivatives against differences: O3 and O4. */
final class DerivativeChecks {
  private static final double[] STEPS = {1e-2, 1e-4, 1e-5, 1e-6, 1e-7};
  private static final int HALVINGS = 20;

  private final ObjectiveProbe f;

  DerivativeChecks(ObjectiveProbe f) {
    this.f = f;
  }

  /**
   * A convex function lies above its tangents at any distance, so no truncation error is excused.
   */
  void gradientMatchesDifferences() {
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] x = f.innerPoint();
      if (!f.isInside(x)) {
        continue;
      }
      double value = f.value(x);
      double[] gradient = f.gradient(x);
      double[] d = f.sampler.direction();
      double slope = Vectors.dot(gradient, d);
      double rounding = f.rounding(value, Vectors.norm(gradient) * f.sampler.size(x));
      for (double step : STEPS) {
        double h = step * f.sampler.size(x);
        double behind = (value - f.value(Vectors.along(x, -h, d))) / h;
        double ahead = (f.value(Vectors.along(x, h, d)) - value) / h;
        f.rule.require(
            behind - rounding / h <= slope && slope <= ahead + rounding / h,
            "at {} the gradient {} has the slope {} along {}, but differences over {} give {} behind and {} ahead",
            x,
            gradient,
            slope,
            d,
            h,
            behind,
            ahead);
      }
    }
  }

  /** Halves a segment towards the steepest rise in slope. Only at a kink does the rise stay. */
  void gradientIsContinuous() {
    for (int trial = 0; trial < Sampler.TRIALS / 4; trial++) {
      double[] x = f.innerPoint();
      double[] y = f.inside(f.sampler.partner(x));
      if (!f.isInside(x) || !f.isInside(y)) {
        continue;
      }
      double[] d = Vectors.unit(Vectors.minus(y, x));
      Segment whole = new Segment(x, slope(x, d), y, slope(y, d));
      Segment narrow = narrowed(whole, d);
      Segment narrower = narrowed(narrow, d);
      double noise =
          1e-7 * (Vectors.norm(f.gradient(x)) + Vectors.norm(f.gradient(y)))
              + f.rounding() / f.sampler.scale();
      f.rule.require(
          narrower.rise() <= 0.9 * narrow.rise() || narrower.rise() <= noise,
          "the slope along {} jumps from {} to {} at {}, so there is a kink; offer a prox or a row sum instead of a gradient",
          d,
          narrower.slopeFrom,
          narrower.slopeTo,
          narrower.from);
    }
  }

  private Segment narrowed(Segment start, double[] d) {
    Segment s = start;
    for (int k = 0; k < HALVINGS; k++) {
      double[] middle = Vectors.along(s.from, 0.5, Vectors.minus(s.to, s.from));
      double slope = slope(middle, d);
      s =
          slope - s.slopeFrom >= s.slopeTo - slope
              ? new Segment(s.from, s.slopeFrom, middle, slope)
              : new Segment(middle, slope, s.to, s.slopeTo);
    }
    return s;
  }

  private double slope(double[] x, double[] d) {
    return Vectors.dot(f.gradient(x), d);
  }

  void hessianMatchesDifferences() {
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] x = f.inside(f.sampler.genericPoint());
      if (!f.isInside(x)) {
        continue;
      }
      int j = f.sampler.index(f.dimension);
      double[] diagonal = {f.hessianDiagonal(x)[j]};
      requireRates("the Hessian's diagonal", x, j, diagonal, y -> new double[] {f.gradient(y)[j]});
      if (f.hasSmallHessian()) {
        double[] full = f.hessian(x);
        double[] column =
            IntStream.range(0, x.length).mapToDouble(i -> full[i * x.length + j]).toArray();
        requireRates("the Hessian", x, j, column, f::gradient);
      }
    }
  }

  /**
   * Compares rates of change in variable j with differences of first derivatives. One step that
   * agrees is enough, since a longer one may cross a jump in curvature.
   */
  void requireRates(
      String what, double[] x, int j, double[] rates, UnaryOperator<double[]> derivatives) {
    double[] axis = Vectors.axis(x.length, j);
    double reach = f.sampler.size(x);
    while (!f.isInside(Vectors.along(x, STEPS[0] * reach, axis))
        || !f.isInside(Vectors.along(x, -STEPS[0] * reach, axis))) {
      reach /= 2;
    }
    if (reach < 1e-6 * Math.abs(x[j])) {
      return; // So near the edge of the domain, differences are all rounding.
    }
    double size = Vectors.norm(f.gradient(x));
    double[] closest = Vectors.unwritten(rates.length);
    boolean agrees = false;
    for (int k = 0; k < STEPS.length && !agrees; k++) {
      double h = STEPS[k] * reach;
      double[] ahead = derivatives.apply(Vectors.along(x, h, axis));
      double[] behind = derivatives.apply(Vectors.along(x, -h, axis));
      double[] expected = Vectors.times(0.5 / h, Vectors.minus(ahead, behind));
      double rounding =
          ObjectiveProbe.ROUNDING * Math.max(size, Vectors.norm(ahead))
              + f.rounding() / f.sampler.scale();
      double error = Vectors.distance(rates, expected);
      agrees = error <= 1e-5 * Vectors.norm(expected) + 0.01 * rounding / h;
      closest = error >= Vectors.distance(rates, closest) ? closest : expected;
    }
    f.rule.require(
        agrees,
        "at {} {} has {} in column {}, but differences of first derivatives give {}",
        x,
        what,
        rates,
        j,
        closest);
  }

  private static final class Segment {
    final double[] from;
    final double slopeFrom;
    final double[] to;
    final double slopeTo;

    Segment(double[] from, double slopeFrom, double[] to, double slopeTo) {
      this.from = from;
      this.slopeFrom = slopeFrom;
      this.to = to;
      this.slopeTo = slopeTo;
    }

    double rise() {
      return slopeTo - slopeFrom;
    }
  }
}
