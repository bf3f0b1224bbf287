package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;

/** What an objective's values must satisfy: O1 and O6. */
final class ValueChecks {
  private final ObjectiveProbe f;

  ValueChecks(ObjectiveProbe f) {
    this.f = f;
  }

  void neverNaN() {
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] near = trial % 2 == 0 ? f.point() : f.sampler.point();
      for (double[] x : List.of(near, Vectors.times(f.sampler.magnitude(-12, 12), near))) {
        requireNumber("the value", x, f.value(x));
        if (f.domain.holdsStrictly(x)) {
          otherValuesAreNumbers(x);
        }
      }
    }
  }

  /** A line search reads these values, and shortens a step that gives +∞. */
  private void otherValuesAreNumbers(double[] x) {
    f.objective
        .gradient()
        .ifPresent(
            gradient -> {
              Supplier<Double> call = () -> gradient.evaluate(x.clone(), new double[x.length]);
              requireNumber(
                  "the value that the gradient returns",
                  x,
                  f.rule.attempt(call, "gradient at {}", x));
            });
    if (f.objective.sampleLoss().isPresent()) {
      requireNumber("the sample loss", x, f.sampleLoss(x).value);
    }
  }

  private void requireNumber(String what, double[] x, double value) {
    f.rule.require(
        value > Double.NEGATIVE_INFINITY,
        "{} at {} is {}; return +∞ where it overflows, and outside a domain, which domain() or interiorPoint() must state",
        what,
        x,
        value);
  }

  void convex() {
    for (int trial = 0; trial < 5 * Sampler.TRIALS; trial++) {
      double[] x = f.point();
      belowChord(x, trial % 5 == 0 ? f.point() : f.sampler.partner(x), 0);
    }
    f.rows().forEach(row -> new ValueChecks(row).convexRow());
  }

  private void convexRow() {
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] z = f.point();
      requireNumber("the value", z, f.value(z));
      belowChord(z, f.sampler.partner(z), 0);
    }
  }

  /** Requires f − σ/2·‖·‖² to be no higher midway between x and y than its mean at the two. */
  void belowChord(double[] x, double[] y, double sigma) {
    double atX = f.value(x);
    double atY = f.value(y);
    double[] chord = Vectors.minus(y, x);
    double middle = f.value(Vectors.along(x, 0.5, chord));
    double most = atX / 2 + atY / 2 - sigma / 8 * Vectors.dot(chord, chord);
    f.rule.require(
        middle <= most + 1e3 * f.rounding(atX, atY),
        "midway between {} and {} the value is {}, but {} allows at most {}",
        x,
        y,
        middle,
        sigma == 0 ? "convexity" : "a strong convexity of " + sigma,
        most);
  }

  void matchQuadratic(QuadraticForm form) {
    Matrix p = form.matrix();
    requireColumns("the quadratic form", p.columns());
    requireSymmetric(p);
    double[] q = form.linear();
    match(
        "the quadratic form",
        x -> {
          double[] terms = new double[2 * x.length + 1];
          for (int j = 0; j < x.length; j++) {
            terms[2 * j] = x[j] * p.rowTimes(j, x) / 2;
            terms[2 * j + 1] = q[j] * x[j];
          }
          terms[2 * x.length] = form.constant();
          return terms;
        });
  }

  void matchL1(double[] weights) {
    requireColumns("the l1 form", weights.length);
    match(
        "the l1 form",
        x -> IntStream.range(0, x.length).mapToDouble(j -> weights[j] * Math.abs(x[j])).toArray());
  }

  void matchRowSum(Objective.RowSum sum) {
    Matrix a = sum.matrix();
    requireColumns("the row sum", a.columns());
    match(
        "the row sum",
        x ->
            IntStream.range(0, a.rows())
                .mapToDouble(r -> sum.value(r, a.rowTimes(r, x)))
                .toArray());
  }

  void match(String form, UnaryOperator<double[]> termsAt) {
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] x = f.inside(f.point());
      double[] terms = f.rule.attempt(() -> termsAt.apply(x), "{} at {}", form, x);
      double sum = Arrays.stream(terms).sum();
      double value = f.value(x);
      f.rule.require(
          sum == value
              || (Double.isFinite(sum) && Math.abs(sum - value) <= 100 * f.rounding(terms)),
          "at {} the value is {}, but {} gives {}",
          x,
          value,
          form,
          sum);
    }
  }

  void requireColumns(String form, int columns) {
    f.rule.require(
        columns == f.dimension,
        "{} has {} variables, but the objective has {}",
        form,
        columns,
        f.dimension);
  }

  void requireSymmetric(Matrix p) {
    double[] values = p.values();
    for (int i = 0; i < p.rows(); i++) {
      for (int k = p.rowStart(i); k < p.rowStart(i + 1); k++) {
        int j = p.column(i, k);
        double slack = ObjectiveProbe.ROUNDING * (Math.abs(p.get(i, i)) + Math.abs(p.get(j, j)));
        f.rule.require(
            Math.abs(values[k] - p.get(j, i)) <= slack,
            "P is not symmetric: entry ({}, {}) is {} and its mirror image is {}",
            i,
            j,
            values[k],
            p.get(j, i));
      }
    }
  }
}
