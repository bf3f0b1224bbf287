package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.Objective.SampleLoss;
import org.jspecify.annotations.Nullable;

/**
 * f(x) = Σ w[j]·φ(x[j]) for a φ that is smooth on the positive numbers and +∞ on the negative ones.
 * A variable of weight 0 is free. Each of the others is a row of the row sum and the sample loss.
 */
abstract class PositiveSeparable
    implements Objective, Objective.Hessian, Objective.RowSum, Objective.SampleLoss {
  private final double[] weights;
  private final int[] priced;
  private final Matrix selection;

  PositiveSeparable(double[] weights) {
    Require.dimension(weights.length);
    this.weights = Require.weights("weight", weights);
    priced = IntStream.range(0, weights.length).filter(j -> weights[j] > 0).toArray();
    Matrix.Builder rows = Matrix.builder(priced.length, weights.length);
    for (int r = 0; r < priced.length; r++) {
      rows.add(r, priced[r], 1);
    }
    selection = rows.build();
  }

  /** Returns φ(t), for t ≥ 0. */
  abstract double cost(double t);

  /** Returns φ′(t), for t > 0. */
  abstract double slope(double t);

  /** Returns φ″(t), for t > 0. */
  abstract double curvature(double t);

  /** Returns argmin step·φ(t) + ½(t − v)², for a positive step. */
  abstract double minimiser(double v, double step);

  /** Returns the constraint φ(t) ≤ u, for the variables in two of so many columns. */
  abstract ConicConstraint epigraph(int t, int u, int columns);

  /** Returns the limit of φ(t)/t as t grows. */
  abstract double limitingSlope();

  @Override
  public final int dimension() {
    return weights.length;
  }

  @Override
  public final double value(double[] x) {
    return evaluate(x, null);
  }

  @Override
  public final double value(int row, double z) {
    return z < 0 ? Double.POSITIVE_INFINITY : weights[priced[row]] * cost(z);
  }

  @Override
  public final Optional<ConstraintSet.Bounds> domain() {
    double[] lower =
        Arrays.stream(weights).map(w -> w > 0 ? 0 : Double.NEGATIVE_INFINITY).toArray();
    double[] upper = new double[weights.length];
    Arrays.fill(upper, Double.POSITIVE_INFINITY);
    return Optional.of(new Box(lower, upper));
  }

  @Override
  public final Optional<Gradient> gradient() {
    return Optional.of(this::evaluate);
  }

  private double evaluate(double[] x, double @Nullable [] gradient) {
    if (gradient != null) {
      for (int j = 0; j < weights.length; j++) {
        gradient[j] = weights[j] > 0 ? weights[j] * slope(x[j]) : 0;
      }
    }
    var sum = new CompensatedSum();
    for (int r = 0; r < priced.length; r++) {
      sum.add(value(r, x[priced[r]]));
    }
    return sum.value();
  }

  @Override
  public final double evaluate(double[] z, double[] slopes, double[] curvatures) {
    var sum = new CompensatedSum();
    for (int r = 0; r < priced.length; r++) {
      slopes[r] = weights[priced[r]] * slope(z[r]);
      curvatures[r] = weights[priced[r]] * curvature(z[r]);
      sum.add(value(r, z[r]));
    }
    return sum.value();
  }

  @Override
  public final Optional<Hessian> hessian() {
    return Optional.of(this);
  }

  @Override
  public final void full(double[] x, double[] hessian) {
    int p = weights.length;
    Arrays.fill(hessian, 0, p * p, 0);
    for (int j : priced) {
      hessian[j * p + j] = weights[j] * curvature(x[j]);
    }
  }

  @Override
  public final void diagonal(double[] x, double[] diagonal) {
    Arrays.fill(diagonal, 0, weights.length, 0);
    for (int j : priced) {
      diagonal[j] = weights[j] * curvature(x[j]);
    }
  }

  @Override
  public final Optional<Prox> prox() {
    return Optional.of(
        (v, step, result) -> {
          System.arraycopy(v, 0, result, 0, weights.length);
          for (int r = 0; r < priced.length; r++) {
            result[priced[r]] = prox(r, v[priced[r]], step);
          }
        });
  }

  /** The minimiser is positive, and stays so even where it underflows. */
  @Override
  public final double prox(int row, double v, double step) {
    double weighted = step * weights[priced[row]];
    return Math.max(Double.MIN_NORMAL, weighted > 0 ? minimiser(v, weighted) : v);
  }

  @Override
  public final Optional<RowSum> rowSum() {
    return Optional.of(this);
  }

  @Override
  public final Optional<SampleLoss> sampleLoss() {
    return Optional.of(this);
  }

  @Override
  public final Optional<ConicForm> conicForm() {
    int p = weights.length;
    double[] cost = new double[p + priced.length];
    IntStream.range(0, priced.length).forEach(r -> cost[p + r] = weights[priced[r]]);
    return Optional.of(
        ConicForms.linear(cost)
            .subjectTo(
                IntStream.range(0, priced.length)
                    .mapToObj(r -> epigraph(priced[r], p + r, cost.length))
                    .toArray(ConicConstraint[]::new)));
  }

  @Override
  public final Matrix matrix() {
    return selection;
  }

  @Override
  public final OptionalDouble strongConvexity() {
    return OptionalDouble.of(0);
  }

  @Override
  public final double slopeAtInfinity(double[] direction) {
    double sum = 0;
    for (int j : priced) {
      if (direction[j] != 0) {
        sum +=
            direction[j] < 0
                ? Double.POSITIVE_INFINITY
                : weights[j] * direction[j] * limitingSlope();
      }
    }
    return sum;
  }
}
