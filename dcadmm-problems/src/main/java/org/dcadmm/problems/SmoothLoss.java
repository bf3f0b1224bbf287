package org.dcadmm.problems;

import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** f(x) = φ(Ax) for a differentiable φ: what the smooth losses share. */
abstract class SmoothLoss implements Objective, Objective.Hessian {
  final Matrix a;
  private final double curvatureBound;
  private final Lazy<Spectrum> spectrum;

  /** Takes A and an upper bound on the second derivative of φ. */
  SmoothLoss(Matrix a, double curvatureBound) {
    this.a = a;
    this.curvatureBound = curvatureBound;
    spectrum = new Lazy<>(() -> Spectrum.ofGram(a));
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
    return OptionalDouble.of(curvatureBound * gramSpectrum().greatest());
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
