package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;

/** An objective under one rule's test, with calls that cannot spoil the test's own arrays. */
final class ObjectiveProbe {
  /** The rounding allowed in a value, relative to the size of what went into it. */
  static final double ROUNDING = 1e-12;

  /** A value above this is about to overflow, or its gradient's norm is. */
  static final double HUGE = 1e120;

  /** The solver never asks for a full Hessian much larger than this. */
  private static final int LARGEST_FULL_HESSIAN = 200;

  private static final int MOST_ROWS = 20;

  final Rule rule;
  final Objective objective;
  final Sampler sampler;
  final int dimension;
  final Domain domain;
  private double usualValue = Double.NaN;

  ObjectiveProbe(Rule rule, Objective objective, double scale) {
    this.rule = rule;
    this.objective = objective;
    dimension = objective.dimension();
    sampler = new Sampler(dimension, scale);
    domain = new Domain(objective, scale);
  }

  double value(double[] x) {
    return rule.attempt(() -> objective.value(x.clone()), "value at {}", x);
  }

  /** Returns whether derivatives may be taken at x. */
  boolean isInside(double[] x) {
    return domain.holdsStrictly(x) && Math.abs(value(x)) < HUGE;
  }

  /** Moves x well inside the domain, unless the objective gives no way to find it. */
  double[] inside(double[] x) {
    double[] y = domain.reflected(x);
    double[] centre =
        objective
            .interiorPoint()
            .filter(point -> point.length == dimension)
            .orElseGet(() -> domain.reflected(new double[dimension]));
    if (isInside(y) || !isInside(centre)) {
      return y;
    }
    double[] offset = Vectors.minus(y, centre);
    double share = 0.5;
    while (share > 0 && !isInside(Vectors.along(centre, share, offset))) {
      share /= 2;
    }
    return Vectors.along(centre, 0.9 * share, offset);
  }

  /** Returns a point at which to take a gradient. A prox may give one at the edge of a domain. */
  double[] innerPoint() {
    boolean hasEdge = objective.domain().isPresent() || objective.interiorPoint().isPresent();
    return inside(hasEdge ? sampler.point() : point());
  }

  /**
   * Returns the gradient, once the value that came with it has been checked. Where the solver would
   * not use one, it is NaN.
   */
  double[] gradient(double[] x) {
    double[] gradient = Vectors.unwritten(dimension);
    if (!isInside(x)) {
      return gradient;
    }
    double returned =
        rule.attempt(
            () -> objective.gradient().orElseThrow().evaluate(x.clone(), gradient),
            "gradient at {}",
            x);
    double value = value(x);
    rule.require(
        Vectors.isFinite(gradient),
        "the gradient at {} is {}; overwrite every entry with a finite number",
        x,
        gradient);
    double slack = rounding(value, Vectors.norm(gradient) * Vectors.norm(x));
    rule.require(
        Math.abs(returned - value) <= slack,
        "at {} the value is {}, but the gradient returns {}",
        x,
        value,
        returned);
    return gradient;
  }

  double[] products(Matrix a, double[] x) {
    double[] z = new double[a.rows()];
    return rule.attempt(
        () -> {
          a.times(x, z);
          return z;
        },
        "multiplying its matrix by {}",
        x);
  }

  RowDerivatives sampleLoss(double[] x) {
    Objective.SampleLoss loss = objective.sampleLoss().orElseThrow();
    double[] z = products(loss.matrix(), x);
    return rule.attempt(() -> new RowDerivatives(loss, z), "the sample loss at {}", x);
  }

  double[] prox(double[] v, double step) {
    return rule.attempt(() -> rawProx(v.clone(), step), "prox of {} with step {}", v, step);
  }

  boolean hasSmallHessian() {
    return objective.hessian().isPresent() && dimension <= LARGEST_FULL_HESSIAN;
  }

  double[] hessian(double[] x) {
    return rule.attempt(() -> rawHessian(x.clone()), "Hessian at {}", x);
  }

  double[] hessianDiagonal(double[] x) {
    return rule.attempt(() -> rawDiagonal(x.clone()), "Hessian's diagonal at {}", x);
  }

  /** Returns a point, often one that the prox gives: those lie on kinks and in the domain. */
  double[] point() {
    double[] x = domain.reflected(sampler.point());
    if (objective.prox().isPresent() && sampler.index(2) == 0) {
      double[] z = prox(x, sampler.magnitude(-2, 1));
      return Vectors.isFinite(z) ? z : x;
    }
    return x;
  }

  /** Returns the rounding allowed in a sum of these terms. A small value may hide large parts. */
  double rounding(double... terms) {
    if (Double.isNaN(usualValue)) {
      usualValue = usualValue();
    }
    return ROUNDING * (usualValue + Arrays.stream(terms).map(Math::abs).sum());
  }

  private double usualValue() {
    double[] values =
        Stream.generate(() -> Vectors.times(sampler.scale(), sampler.direction()))
            .limit(9)
            .mapToDouble(x -> Math.abs(value(domain.reflected(x))))
            .filter(Double::isFinite)
            .sorted()
            .toArray();
    return values.length == 0 ? 0 : values[values.length / 2];
  }

  /** Returns rows of a row sum, spread over all of them, each as an objective of one variable. */
  List<ObjectiveProbe> rows() {
    if (objective.rowSum().isEmpty()) {
      return List.of();
    }
    Objective.RowSum sum = objective.rowSum().orElseThrow();
    int rows = sum.matrix().rows();
    int count = Math.min(rows, MOST_ROWS);
    return IntStream.range(0, count)
        .mapToObj(k -> row(sum, (int) (k * (rows - 1L) / Math.max(1, count - 1))))
        .toList();
  }

  private ObjectiveProbe row(Objective.RowSum sum, int row) {
    Objective scalar =
        Objective.proximal(
            1, z -> sum.value(row, z[0]), (v, step, z) -> z[0] = sum.prox(row, v[0], step));
    return new ObjectiveProbe(new Rule(rule.id() + ": row " + row), scalar, sampler.scale());
  }

  /** Returns every call that is offered, by name, passing its input on as it is. */
  Map<String, UnaryOperator<double[]>> calls() {
    Map<String, UnaryOperator<double[]>> calls = new LinkedHashMap<>();
    calls.put("value", x -> new double[] {objective.value(x)});
    calls.put("slopeAtInfinity", x -> new double[] {objective.slopeAtInfinity(x)});
    objective.gradient().ifPresent(g -> calls.put("gradient", x -> gradientThenValue(g, x)));
    // The step varies with the point, so that a factorisation kept for one step is exercised.
    objective
        .prox()
        .ifPresent(
            p ->
                calls.put(
                    "prox with step 1, or 2 if v[0] > 0,", v -> rawProx(v, v[0] > 0 ? 2 : 1)));
    objective.hessian().ifPresent(h -> calls.put("Hessian's diagonal", this::rawDiagonal));
    if (hasSmallHessian()) {
      calls.put("Hessian", this::rawHessian);
    }
    objective
        .rowSum()
        .ifPresent(sum -> calls.put("each row's value and prox", x -> rowResults(sum, x)));
    objective
        .sampleLoss()
        .ifPresent(loss -> calls.put("the sample loss", x -> sampleResults(loss, x)));
    return calls;
  }

  private double[] gradientThenValue(Objective.Gradient offered, double[] x) {
    double[] gradient = Vectors.unwritten(dimension);
    double value = offered.evaluate(x, gradient);
    double[] both = Arrays.copyOf(gradient, dimension + 1);
    both[dimension] = value;
    return both;
  }

  private static double[] rowResults(Objective.RowSum sum, double[] x) {
    double[] results = new double[2 * Math.min(sum.matrix().rows(), MOST_ROWS)];
    Arrays.setAll(results, k -> k % 2 == 0 ? sum.value(k / 2, x[0]) : sum.prox(k / 2, x[0], 1));
    return results;
  }

  private double[] sampleResults(Objective.SampleLoss loss, double[] x) {
    double[] z = products(loss.matrix(), x);
    double[] lent = z.clone();
    RowDerivatives rows = new RowDerivatives(loss, lent);
    rule.require(
        Arrays.equals(z, lent), "the sample loss changed its input from {} to {}", z, lent);
    return Stream.of(new double[] {rows.value}, rows.slopes, rows.curvatures)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private double[] rawProx(double[] v, double step) {
    double[] result = Vectors.unwritten(dimension);
    objective.prox().orElseThrow().apply(v, step, result);
    return result;
  }

  private double[] rawHessian(double[] x) {
    double[] hessian = Vectors.unwritten(dimension * dimension);
    objective.hessian().orElseThrow().full(x, hessian);
    return hessian;
  }

  private double[] rawDiagonal(double[] x) {
    double[] diagonal = Vectors.unwritten(dimension);
    objective.hessian().orElseThrow().diagonal(x, diagonal);
    return diagonal;
  }

  /** What one call of a sample loss gives. */
  static final class RowDerivatives {
    final double value;
    final double[] slopes;
    final double[] curvatures;

    RowDerivatives(Objective.SampleLoss loss, double[] z) {
      slopes = Vectors.unwritten(z.length);
      curvatures = Vectors.unwritten(z.length);
      value = loss.evaluate(z, slopes, curvatures);
    }
  }
}
