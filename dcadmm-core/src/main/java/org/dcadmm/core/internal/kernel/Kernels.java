package org.dcadmm.core.internal.kernel;

import org.dcadmm.api.Matrix;
import org.jspecify.annotations.Nullable;

/**
 * The passes over data that solving spends its time in. Matrices may be dense or sparse.
 *
 * <p>Which loops run depends only on sizes, the processor and whether {@code jdk.incubator.vector}
 * is present, so like hosts give the same bits. An output is never the same array as an input.
 */
public final class Kernels {
  // Small work stays on plain loops, which are as quick there and need no warming up.
  private static final int LEAST_VECTOR_LENGTH = 48;
  private static final int LEAST_VECTOR_ENTRIES = 2048;

  private Kernels() {}

  /** Returns the sum of {@code a[aFrom + j] * b[bFrom + j]} over j below {@code length}. */
  public static double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    return length < LEAST_VECTOR_LENGTH
        ? PlainLoops.INSTANCE.dot(a, aFrom, b, bFrom, length)
        : Fastest.LOOPS.dot(a, aFrom, b, bFrom, length);
  }

  /**
   * Returns the same sum with the same bits on every processor. Whatever all agents must compute
   * alike needs this, since their hosts may differ.
   */
  public static double portableDot(double[] a, int aFrom, double[] b, int bFrom, int length) {
    return PlainLoops.INSTANCE.dot(a, aFrom, b, bFrom, length);
  }

  /** Returns aᵀb, over the length of a. */
  public static double dot(double[] a, double[] b) {
    return dot(a, 0, b, 0, a.length);
  }

  /** Adds {@code factor * x[xFrom + j]} to {@code y[yFrom + j]}. The ranges must not overlap. */
  public static void axpy(double factor, double[] x, int xFrom, double[] y, int yFrom, int length) {
    if (length < LEAST_VECTOR_LENGTH) {
      PlainLoops.INSTANCE.axpy(factor, x, xFrom, y, yFrom, length);
    } else {
      Fastest.LOOPS.axpy(factor, x, xFrom, y, yFrom, length);
    }
  }

  /** Adds factor·x to y, over the length of x. */
  public static void axpy(double factor, double[] x, double[] y) {
    axpy(factor, x, 0, y, 0, x.length);
  }

  /** Overwrites {@code product} with Ax. */
  public static void times(Matrix a, double[] x, double[] product) {
    new RowPass(loopsFor(a), a).times(x, product);
  }

  /** Overwrites {@code product} with Aᵀy. */
  public static void transposeTimes(Matrix a, double[] y, double[] product) {
    new RowPass(loopsFor(a), a).transposeTimes(y, product);
  }

  /** Returns Σ log(1 + exp(−y_r·a_rᵀx)) for labels ±1, and writes its gradient if asked. */
  public static double logistic(
      Matrix a, double[] labels, double[] x, double @Nullable [] gradient) {
    return new RowPass(loopsFor(a), a).logistic(labels, x, gradient);
  }

  /** Returns ½‖Ax − b‖², and writes its gradient if asked. */
  public static double squares(Matrix a, double[] b, double[] x, double @Nullable [] gradient) {
    return huber(a, b, Double.POSITIVE_INFINITY, x, gradient);
  }

  /** Returns the Huber loss summed over the entries of Ax − b, and writes its gradient if asked. */
  public static double huber(
      Matrix a, double[] b, double delta, double[] x, double @Nullable [] gradient) {
    return new RowPass(loopsFor(a), a).huber(b, delta, x, gradient);
  }

  /** Overwrites a row-major p × p array with Aᵀ·diag(weights)·A. No weights means ones. */
  public static void gram(Matrix a, double @Nullable [] weights, double[] gram) {
    GramPass.run(loopsFor(a), a, weights == null ? null : row -> weights[row], gram);
  }

  /** Overwrites {@code diagonal} with that of Aᵀ·diag(weights)·A. No weights means ones. */
  public static void gramDiagonal(Matrix a, double @Nullable [] weights, double[] diagonal) {
    GramPass.diagonal(loopsFor(a), a, weights == null ? null : row -> weights[row], diagonal);
  }

  /** Overwrites a row-major p × p array with the logistic loss's Hessian at x, in one pass. */
  public static void logisticHessian(Matrix a, double[] x, double[] hessian) {
    GramPass.run(loopsFor(a), a, new RowPass(loopsFor(a), a).logisticCurvatures(x), hessian);
  }

  /** Overwrites {@code diagonal} with that of the logistic loss's Hessian at x, in one pass. */
  public static void logisticDiagonal(Matrix a, double[] x, double[] diagonal) {
    GramPass.diagonal(loopsFor(a), a, new RowPass(loopsFor(a), a).logisticCurvatures(x), diagonal);
  }

  /** Returns whether large dense passes run on the Vector API. */
  public static boolean vectorised() {
    return !(Fastest.LOOPS instanceof PlainLoops);
  }

  private static Loops loopsFor(Matrix a) {
    return a.values().length < LEAST_VECTOR_ENTRIES ? PlainLoops.INSTANCE : Fastest.LOOPS;
  }

  /** Holds the choice, so that a small problem never loads the Vector API. */
  private static final class Fastest {
    // The module need not be in the boot layer: the command loads it after the JVM has started.
    static final Loops LOOPS =
        ClassLoader.getSystemResource("jdk/incubator/vector/DoubleVector.class") != null
            ? VectorLoops.ifFast()
            : PlainLoops.INSTANCE;
  }
}
