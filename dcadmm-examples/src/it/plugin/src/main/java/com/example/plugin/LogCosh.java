package com.example.plugin;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;

/** Σ log cosh(x[j] − target[j]): like squares near the target, like absolute values far away. */
public final class LogCosh implements Objective, Objective.Hessian {
  private final double[] target;

  /** Copies the target. */
  public LogCosh(double[] target) {
    if (!Arrays.stream(target).allMatch(Double::isFinite)) {
      throw new InvalidInputException(
          "'target' is " + Arrays.toString(target) + ". Give finite numbers.");
    }
    this.target = target.clone();
  }

  @Override
  public int dimension() {
    return target.length;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int j = 0; j < target.length; j++) {
      // cosh itself would overflow beyond 710.
      double error = Math.abs(x[j] - target[j]);
      sum += error + StrictMath.log1p(StrictMath.expm1(-2 * error) / 2);
    }
    return sum;
  }

  @Override
  public Optional<Gradient> gradient() {
    return Optional.of(
        (x, gradient) -> {
          Arrays.setAll(gradient, j -> StrictMath.tanh(x[j] - target[j]));
          return value(x);
        });
  }

  @Override
  public Optional<Hessian> hessian() {
    return Optional.of(this);
  }

  @Override
  public void full(double[] x, double[] hessian) {
    Arrays.fill(hessian, 0);
    for (int j = 0; j < target.length; j++) {
      hessian[j * target.length + j] = curvature(x[j] - target[j]);
    }
  }

  @Override
  public void diagonal(double[] x, double[] diagonal) {
    Arrays.setAll(diagonal, j -> curvature(x[j] - target[j]));
  }

  private static double curvature(double error) {
    return StrictMath.pow(StrictMath.cosh(error), -2);
  }

  @Override
  public OptionalDouble lipschitzConstant() {
    return OptionalDouble.of(1);
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return Arrays.stream(direction).map(Math::abs).sum();
  }
}
