package org.dcadmm.core.internal.model;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/** A sum of terms in one variable each: ½d·x² + q·x + θ·|x|, for x between two bounds. */
public final class Separable {
  public final double[] curvature;
  public final double[] linear;
  public final double[] slope;
  public final double[] lower;
  public final double[] upper;

  /** The constraint that gave each bound. */
  private final int[] lowerFrom;

  private final int[] upperFrom;
  private boolean used;

  public Separable(int dimension) {
    curvature = new double[dimension];
    linear = new double[dimension];
    slope = new double[dimension];
    lowerFrom = new int[dimension];
    upperFrom = new int[dimension];
    lower = Vectors.filled(dimension, Double.NEGATIVE_INFINITY);
    upper = Vectors.filled(dimension, Double.POSITIVE_INFINITY);
  }

  /** Returns whether nothing was added. */
  public boolean isEmpty() {
    return !used;
  }

  /** Returns the minimiser of one variable's terms plus weight/2·(x − centre)². */
  public double prox(int j, double centre, double weight) {
    double pull = Vectors.shrink(weight * centre - linear[j], slope[j]);
    return Vectors.clamp(pull / (weight + curvature[j]), lower[j], upper[j]);
  }

  /** Returns the subgradient at x, bounds included, that best cancels the given gradient. */
  public double opposing(int j, double x, double gradient) {
    double smooth = curvature[j] * x + linear[j];
    double least =
        x <= lower[j] ? Double.NEGATIVE_INFINITY : smooth + (x > 0 ? slope[j] : -slope[j]);
    double most =
        x >= upper[j] ? Double.POSITIVE_INFINITY : smooth + (x < 0 ? -slope[j] : slope[j]);
    return Vectors.clamp(-gradient, least, most);
  }

  /** Returns what {@link #opposing} leaves of the gradient: the sum's subgradient nearest zero. */
  public double leastSubgradient(int j, double x, double gradient) {
    return gradient + opposing(j, x, gradient);
  }

  /** Returns the part of {@link #opposing} that is due to a bound. */
  public double boundMultiplier(int j, double x, double gradient) {
    double smooth = curvature[j] * x + linear[j];
    double force = opposing(j, x, gradient);
    return force
        - Vectors.clamp(
            force,
            smooth + (x > 0 ? slope[j] : -slope[j]),
            smooth + (x < 0 ? -slope[j] : slope[j]));
  }

  /** Returns the constraint whose bound a multiplier of this sign belongs to. */
  public int source(int j, double multiplier) {
    return multiplier > 0 ? upperFrom[j] : lowerFrom[j];
  }

  /** Returns the change in the terms between two points within the bounds. */
  public double change(double[] from, double[] to) {
    double sum = 0;
    for (int j = 0; j < from.length; j++) {
      sum +=
          (to[j] - from[j]) * (linear[j] + curvature[j] * (to[j] + from[j]) / 2)
              + slope[j] * (Math.abs(to[j]) - Math.abs(from[j]));
    }
    return sum;
  }

  /** Returns whether a variable has a penalty or a bound. */
  public boolean restrains(int j) {
    return curvature[j] > 0
        || slope[j] > 0
        || Double.isFinite(lower[j])
        || Double.isFinite(upper[j]);
  }

  /** Returns the terms of some variables, with a gradient added to their linear parts. */
  public Separable part(int[] variables, double[] gradient) {
    Separable part = new Separable(variables.length);
    for (int k = 0; k < variables.length; k++) {
      int j = variables[k];
      part.curvature[k] = curvature[j];
      part.linear[k] = linear[j] + gradient[j];
      part.slope[k] = slope[j];
      part.narrow(k, lower[j], upper[j], 0);
    }
    return part;
  }

  /** Returns the size of the terms in one variable's gradient. */
  public double gradientSize(int j, double x) {
    return Math.abs(curvature[j] * x) + Math.abs(linear[j]) + slope[j];
  }

  /** Moves x into the bounds. */
  public void clip(double[] x) {
    for (int j = 0; j < x.length; j++) {
      x[j] = Vectors.clamp(x[j], lower[j], upper[j]);
    }
  }

  public void addSlope(int j, double weight) {
    used = true;
    slope[j] += weight;
  }

  /** Takes the variables that no cross term couples, and returns the rest of the quadratic. */
  public QuadraticForm takeUncoupled(QuadraticForm form) {
    used = true;
    int p = linear.length;
    boolean[] coupled = new boolean[p];
    Matrices.forEach(form.matrix(), (row, column, value) -> coupled[row] |= row != column);
    Matrix.Builder rest = Matrix.builder(p, p);
    Matrices.forEach(
        form.matrix(),
        (row, column, value) -> {
          if (coupled[row]) {
            rest.add(row, column, value);
          } else {
            curvature[row] += Math.max(0, value);
          }
        });
    double[] q = form.linear();
    for (int j = 0; j < p; j++) {
      if (!coupled[j]) {
        linear[j] += q[j];
        q[j] = 0;
      }
    }
    return new QuadraticForm(rest.build(), q, 0);
  }

  /** Returns whether an interval has a point in common with a variable's bounds. */
  boolean meets(int j, double least, double most) {
    return Math.max(lower[j], least) <= Math.min(upper[j], most);
  }

  public void narrow(int j, double least, double most, int constraint) {
    used = true;
    lowerFrom[j] = least > lower[j] ? constraint : lowerFrom[j];
    upperFrom[j] = most < upper[j] ? constraint : upperFrom[j];
    lower[j] = Math.max(lower[j], least);
    upper[j] = Math.min(upper[j], most);
  }

  /** Returns the variables that have an l1 term or a bound. */
  int[] nonsmoothVariables() {
    return IntStream.range(0, slope.length)
        .filter(j -> slope[j] > 0 || Double.isFinite(lower[j]) || Double.isFinite(upper[j]))
        .toArray();
  }

  /** Returns the l1 terms and the bounds of some variables as a block. */
  IntervalBlock asBlock(int[] variables, IntFunction<String> names, boolean shared) {
    return new IntervalBlock(
        Matrices.selection(slope.length, variables),
        pick(lower, variables),
        pick(upper, variables),
        pick(slope, variables),
        row -> names.apply(variables[row]),
        row -> shared);
  }

  private static double[] pick(double[] values, int[] indices) {
    return Arrays.stream(indices).mapToDouble(j -> values[j]).toArray();
  }
}
