package org.dcadmm.problems;

import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** f(x) = φ(Ax) for a differentiable φ: what the smooth losses share. */
abstract class SmoothLoss implements Objective, Objective.Hessian {
  final Samples samples;
  final Matrix a;
  private final double curvatureBound;
  private final Lazy<Spectrum> spectrum;

  /** Takes an upper bound, which may be +∞, on the second derivative of φ before its weights. */
  SmoothLoss(Samples samples, double curvatureBound) {
    this.samples = samples;
    a = samples.matrix();
    this.curvatureBound = curvatureBound;
    spectrum = new Lazy<>(() -> Spectrum.ofGram(samples.gramFactor()));
  }

  /** Returns f(x), and writes its gradient if asked. */
  abstract double evaluate(double[] x, double @Nullable [] gradient);

  @Override
  public final Optional<Matrix> samples() {
    return Optional.of(a);
  }

  @Override
  public final int dimension() {
    return a.columns();
  }

  @Override
  public final double value(double[] x) {
    return evaluate(x, null);
  }

  @Override
  public final Optional<Gradient> gradient() {
    return Optional.of(this::evaluate);
  }

  @Override
  public final Optional<Hessian> hessian() {
    return Optional.of(this);
  }

  @Override
  public final OptionalDouble lipschitzConstant() {
    return Double.isFinite(curvatureBound)
        ? OptionalDouble.of(curvatureBound * gramSpectrum().greatest())
        : OptionalDouble.empty();
  }

  /** A loss that grows linearly is not strongly convex. */
  @Override
  public OptionalDouble strongConvexity() {
    return OptionalDouble.of(0);
  }

  final Spectrum gramSpectrum() {
    return spectrum.get();
  }

  /** Returns Ax in a new array. */
  final double[] products(double[] x) {
    double[] products = new double[a.rows()];
    Kernels.times(a, x, products);
    return products;
  }
}
