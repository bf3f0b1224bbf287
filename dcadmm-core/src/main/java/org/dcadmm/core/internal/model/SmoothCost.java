package org.dcadmm.core.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/** The differentiable part of an agent's cost: quadratic forms, and terms with a gradient. */
public final class SmoothCost {
  /** Relative step for differences of gradients: near the cube root of the rounding error. */
  private static final double STEP = 1e-5;

  private final int dimension;
  private final List<Form> forms = new ArrayList<>();
  private final List<Term> terms = new ArrayList<>();
  private final double[] linear;
  private final double[] scratch;

  /** The metric and the local step both ask for the Hessian, which costs a pass over the data. */
  private double[] lastHessian = new double[0];

  private double[] lastHessianPoint = new double[0];

  /** The matrix of a quadratic term, and the share of it that this agent holds. */
  public record Form(Matrix matrix, double share) {}

  public SmoothCost(int dimension) {
    this.dimension = dimension;
    linear = new double[dimension];
    scratch = new double[dimension];
  }

  public void add(QuadraticForm form, double share) {
    if (Vectors.maxAbs(form.matrix().values()) > 0) {
      forms.add(new Form(form.matrix(), share));
    }
    Vectors.addScaled(share, form.linear(), linear);
  }

  public void add(Term term) {
    terms.add(term);
  }

  public boolean isQuadratic() {
    return terms.isEmpty();
  }

  public List<Form> forms() {
    return forms;
  }

  /** Returns the sum of the linear terms. Do not change it. */
  public double[] linear() {
    return linear;
  }

  /** As {@link #evaluate}, at a point where the cost must be finite. */
  public double evaluateFinite(double[] x, double[] gradient) {
    double value = evaluate(x, gradient);
    if (!isQuadratic() && !Double.isFinite(value)) {
      throw PlugInCalls.notFinite(x);
    }
    return value;
  }

  /** Returns x if the cost is finite there, and otherwise the other point. */
  public double[] finiteOr(double[] x, double[] other) {
    return terms.stream().allMatch(term -> Double.isFinite(term.evaluate(x, scratch))) ? x : other;
  }

  /**
   * Writes the gradient and returns the value, without the constants of quadratic forms. It is +∞
   * outside the domain.
   */
  public double evaluate(double[] x, double[] gradient) {
    Vectors.copy(linear, gradient);
    double value = Vectors.dot(linear, x);
    for (int f = 0; f < forms.size(); f++) {
      Form form = forms.get(f);
      form.matrix.times(x, scratch);
      Vectors.addScaled(form.share, scratch, gradient);
      value += form.share * Vectors.dot(scratch, x) / 2;
    }
    for (int t = 0; t < terms.size(); t++) {
      Term term = terms.get(t);
      value += term.share() * term.evaluate(x, scratch);
      Vectors.addScaled(term.share(), scratch, gradient);
    }
    return value;
  }

  /**
   * Writes the gradient, and the size of the terms that it sums. At an agent's own optimum a
   * gradient is near zero and says nothing of scale, so its change along x counts too.
   */
  public void gradientAndSize(double[] x, double[] gradient, double[] size) {
    Vectors.copy(linear, gradient);
    Arrays.setAll(size, j -> Math.abs(linear[j]));
    for (Form form : forms) {
      form.matrix.times(x, scratch);
      accumulate(form.share, gradient, size);
    }
    double shrinkage = 1e-3;
    for (Term term : terms) {
      double[] nearer = x.clone();
      Vectors.scale(1 - shrinkage, nearer);
      double[] there = new double[dimension];
      boolean finite = Double.isFinite(term.evaluate(nearer, there));
      if (!Double.isFinite(term.evaluate(x, scratch))) {
        Arrays.fill(scratch, Double.NaN);
      }
      accumulate(term.share(), gradient, size);
      for (int j = 0; finite && j < dimension; j++) {
        size[j] += term.share() * Math.abs(scratch[j] - there[j]) / shrinkage;
      }
    }
  }

  /** Returns the Hessian at x as a dense row-major matrix, which the caller must not change. */
  public double[] hessian(double[] x) {
    if (lastHessian.length == 0 || (!isQuadratic() && !Arrays.equals(x, lastHessianPoint))) {
      lastHessian = computeHessian(x);
      lastHessianPoint = x.clone();
    }
    return lastHessian;
  }

  private double[] computeHessian(double[] x) {
    double[] sum = new double[dimension * dimension];
    for (Form form : forms) {
      Matrices.forEach(
          form.matrix, (row, column, value) -> sum[row * dimension + column] += form.share * value);
    }
    for (Term term : terms) {
      double[] hessian = new double[sum.length];
      Optional<Objective.Hessian> exact = term.objective().hessian();
      Selection own = term.selection();
      if (exact.isEmpty() || own.size() > Math.max(dimension, LocalModel.SMALL)) {
        differenceHessian(term, x, hessian);
      } else if (own.isIdentity()) {
        exact.get().full(x, hessian);
      } else {
        double[] part = new double[own.size() * own.size()];
        exact.get().full(own.gather(x), part);
        own.forEach(
            (k, i) -> own.forEach((l, j) -> hessian[i * dimension + j] = part[k * own.size() + l]));
      }
      Vectors.addScaled(term.share(), requireFinite(hessian), sum);
    }
    return sum;
  }

  /** Returns the diagonal of the Hessian at x, of the terms that are not quadratic. */
  public double[] curvedDiagonal(double[] x) {
    double[] sum = new double[dimension];
    for (Term term : terms) {
      double[] diagonal = new double[dimension];
      Optional<Objective.Hessian> exact = term.objective().hessian();
      if (exact.isEmpty()) {
        differenceDiagonal(term, x, diagonal);
      } else {
        double[] part = new double[term.selection().size()];
        exact.get().diagonal(term.selection().gather(x), part);
        Vectors.copy(term.selection().scatter(part), diagonal);
      }
      requireFinite(diagonal);
      for (int j = 0; j < dimension; j++) {
        sum[j] += term.share() * Math.max(0, diagonal[j]);
      }
    }
    return sum;
  }

  /** Returns the diagonal of the Hessian at x. */
  public double[] diagonal(double[] x) {
    double[] sum = curvedDiagonal(x);
    for (Form form : forms) {
      for (int j = 0; j < dimension; j++) {
        sum[j] += form.share * Math.max(0, form.matrix.get(j, j));
      }
    }
    return sum;
  }

  private void accumulate(double share, double[] gradient, double[] size) {
    for (int j = 0; j < dimension; j++) {
      gradient[j] += share * scratch[j];
      size[j] += share * Math.abs(scratch[j]);
    }
  }

  private void differenceHessian(Term term, double[] x, double[] hessian) {
    double[] base = new double[dimension];
    term.evaluate(x, base);
    for (int j = 0; j < dimension; j++) {
      double[] column = differenceColumn(term, x, base, j);
      for (int k = 0; k < dimension; k++) {
        hessian[j * dimension + k] += column[k] / 2;
        hessian[k * dimension + j] += column[k] / 2;
      }
    }
  }

  /** Takes a gradient for each variable if they are few, and otherwise one curvature for all. */
  private void differenceDiagonal(Term term, double[] x, double[] diagonal) {
    double[] base = new double[dimension];
    term.evaluate(x, base);
    if (dimension <= LocalModel.SMALL) {
      Arrays.setAll(diagonal, j -> differenceColumn(term, x, base, j)[j]);
      return;
    }
    SplittableRandom signs = new SplittableRandom(dimension);
    double step = STEP * Math.max(1, Vectors.maxAbs(x));
    double[] moved = x.clone();
    Arrays.setAll(moved, j -> x[j] + (signs.nextBoolean() ? step : -step));
    if (!Double.isFinite(term.evaluate(moved, scratch))) {
      return;
    }
    double rise = Vectors.dot(Vectors.difference(scratch, base), Vectors.difference(moved, x));
    Arrays.fill(diagonal, rise / (step * step * dimension));
  }

  /** Widens the step until the gradient moves by more than rounding, as the units are unknown. */
  private double[] differenceColumn(Term term, double[] x, double[] base, int j) {
    double[] moved = x.clone();
    double[] column = new double[dimension];
    double step = STEP * (x[j] == 0 ? 1e-3 : Math.abs(x[j]));
    for (int tries = 0; tries < 5; tries++, step *= 1e3) {
      moved[j] = x[j] + step;
      if (!Double.isFinite(term.evaluate(moved, column))) {
        moved[j] = x[j] - step;
        if (!Double.isFinite(term.evaluate(moved, column))) {
          return new double[dimension];
        }
      }
      if (Math.abs(column[j] - base[j]) > 1e-8 * Math.abs(base[j])) {
        break;
      }
    }
    Arrays.setAll(column, k -> (column[k] - base[k]) / (moved[j] - x[j]));
    return column;
  }

  private static double[] requireFinite(double[] derivatives) {
    if (!Vectors.isFinite(derivatives)) {
      throw new Halt(Status.NUMERICAL_ERROR, "an objective's Hessian is NaN or infinite.");
    }
    return derivatives;
  }
}
