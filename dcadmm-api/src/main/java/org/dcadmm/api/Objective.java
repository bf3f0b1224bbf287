package org.dcadmm.api;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.ToDoubleFunction;

/**
 * A closed convex function f of x in R^p: one term of an agent's cost.
 *
 * <p>Beyond its value, an objective offers what it can, and the solver picks its method by what is
 * offered. A gradient alone, or a prox alone, is enough.
 *
 * <ul>
 *   <li>O1: f is convex. Its value is never NaN in its domain, and is +∞ outside it.
 *   <li>O2: it offers at least one of {@link #gradient}, {@link #prox}, {@link #quadratic}, {@link
 *       #l1Weights} and {@link #rowSum}.
 *   <li>O3: a gradient is offered only if f is differentiable inside its domain, and is its
 *       derivative.
 *   <li>O4: a Hessian, or its diagonal, is the derivative of the gradient where that exists.
 *   <li>O5: a prox returns the minimiser of step·f(z) + ½‖z − v‖².
 *   <li>O6: a quadratic form, l1 weights, a row sum, a sample loss or a conic form describe the
 *       same function as the value.
 *   <li>O7: declared constants are true bounds.
 *   <li>O8: calls change no input, give the same bits for the same input, and may come from several
 *       threads at once.
 *   <li>O9: a method overwrites every entry of an array that it is given to fill.
 *   <li>O10: f is finite strictly between the bounds of its domain, or else at its interior point.
 * </ul>
 */
public interface Objective {
  /** Returns p, the number of variables. */
  int dimension();

  /** Returns f(x). */
  double value(double[] x);

  /** Returns the gradient, if f is differentiable. */
  default Optional<Gradient> gradient() {
    return Optional.empty();
  }

  /** Returns the second derivatives. Without them the solver takes differences of gradients. */
  default Optional<Hessian> hessian() {
    return Optional.empty();
  }

  /** Returns the proximal operator, if it is cheap. */
  default Optional<Prox> prox() {
    return Optional.empty();
  }

  /** Returns f as ½xᵀPx + qᵀx + r, if it is quadratic and P is small or sparse enough to store. */
  default Optional<QuadraticForm> quadratic() {
    return Optional.empty();
  }

  /** Returns w, if f(x) = Σ w[j]·|x[j]|. The solver then finds exact zeros. */
  default Optional<double[]> l1Weights() {
    return Optional.empty();
  }

  /** Returns f as a sum of scalar functions of rows, which suits losses that have a kink. */
  default Optional<RowSum> rowSum() {
    return Optional.empty();
  }

  /**
   * Returns A, if f is a smooth function of Ax with a row for each sample. It is only a hint, from
   * which the solver judges whether a large fit is correlated enough to need its whole Hessian.
   */
  default Optional<Matrix> samples() {
    return sampleLoss().map(SampleLoss::matrix);
  }

  /**
   * Returns f as a smooth loss of Ax. Newton steps then stay accurate on ill-conditioned data, and
   * can work on a few of very many variables.
   */
  default Optional<SampleLoss> sampleLoss() {
    return Optional.empty();
  }

  /** Returns f as the least cost of a conic program, which gives Newton steps to a kinked cost. */
  default Optional<ConicForm> conicForm() {
    return Optional.empty();
  }

  /** Returns bounds outside which f is +∞. The solver takes gradients strictly inside them only. */
  default Optional<ConstraintSet.Bounds> domain() {
    return Optional.empty();
  }

  /** Returns a point strictly inside the domain, if that is not a box and may not hold 0. */
  default Optional<double[]> interiorPoint() {
    return Optional.empty();
  }

  /** Returns L, an upper bound on the gradient's Lipschitz constant, if one is known. */
  default OptionalDouble lipschitzConstant() {
    return OptionalDouble.empty();
  }

  /** Returns σ ≥ 0 such that f − σ/2·‖x‖² is convex, if one is known. */
  default OptionalDouble strongConvexity() {
    return OptionalDouble.empty();
  }

  /**
   * Returns an upper bound on the limit of f(x + t·direction)/t as t grows. A problem can be shown
   * unbounded only if every term that is not quadratic gives a finite one.
   */
  default double slopeAtInfinity(double[] direction) {
    return Double.POSITIVE_INFINITY;
  }

  /** Makes a differentiable objective from a lambda that returns f(x) and writes its gradient. */
  static Objective smooth(int dimension, Gradient gradient) {
    return new Objective() {
      @Override
      public int dimension() {
        return dimension;
      }

      @Override
      public double value(double[] x) {
        return gradient.evaluate(x, new double[dimension]);
      }

      @Override
      public Optional<Gradient> gradient() {
        return Optional.of(gradient);
      }
    };
  }

  /** Makes an objective, smooth or not, from its value and its prox. */
  static Objective proximal(int dimension, ToDoubleFunction<double[]> value, Prox prox) {
    return new Objective() {
      @Override
      public int dimension() {
        return dimension;
      }

      @Override
      public double value(double[] x) {
        return value.applyAsDouble(x);
      }

      @Override
      public Optional<Prox> prox() {
        return Optional.of(prox);
      }
    };
  }

  /** The value and the gradient, from one pass over the data. */
  @FunctionalInterface
  interface Gradient {
    /** Overwrites {@code gradient} with ∇f(x) and returns f(x). */
    double evaluate(double[] x, double[] gradient);
  }

  /** Second derivatives. */
  interface Hessian {
    /** Overwrites all of the row-major p × p array with ∇²f(x). Called only when p is small. */
    void full(double[] x, double[] hessian);

    /** Overwrites {@code diagonal} with the diagonal of ∇²f(x), without forming the matrix. */
    void diagonal(double[] x, double[] diagonal);
  }

  /** A proximal operator. */
  @FunctionalInterface
  interface Prox {
    /** Overwrites {@code result}, never the same array as v, with argmin step·f(z) + ½‖z − v‖². */
    void apply(double[] v, double step, double[] result);
  }

  /**
   * The form f(x) = Σ φ_r(a_rᵀx), over the rows a_r of a matrix, with each φ_r closed and convex.
   */
  interface RowSum {
    /** Returns the matrix whose rows are the a_r. */
    Matrix matrix();

    /** Returns φ_row(z). */
    double value(int row, double z);

    /** Returns argmin step·φ_row(z) + ½(z − v)². */
    double prox(int row, double v, double step);
  }

  /**
   * The form f(x) = Σ φ_r(a_rᵀx), with a row a_r for each sample and each φ_r smooth and convex.
   */
  interface SampleLoss {
    /** Returns the matrix whose rows are the a_r. */
    Matrix matrix();

    /**
     * Returns Σ φ_r(z[r]), and overwrites the other two arrays with each φ_r′ and φ_r″ at z[r]. A
     * value that overflows is +∞, and the arrays are then ignored.
     */
    double evaluate(double[] z, double[] slopes, double[] curvatures);

    /**
     * Returns a z near which φ_row bends. Far from there it may overflow or be flat, so the solver
     * takes its scales there, and may start there.
     */
    default double centre(int row) {
      return 0;
    }
  }
}
