package org.dcadmm.problems.study;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;

/** The logistic loss of samples that are too many to store, summed block by block. */
final class RegeneratedLogistic implements Objective, Objective.Gradient, Objective.Hessian {
  private final Samples samples;

  RegeneratedLogistic(Samples samples) {
    this.samples = samples;
  }

  @Override
  public int dimension() {
    return samples.dimension();
  }

  @Override
  public double value(double[] x) {
    double[] value = {0};
    samples.forEachBlock(block -> value[0] += block.value(x));
    return value[0];
  }

  @Override
  public Optional<Gradient> gradient() {
    return Optional.of(this);
  }

  @Override
  public Optional<Hessian> hessian() {
    return Optional.of(this);
  }

  @Override
  public OptionalDouble strongConvexity() {
    return OptionalDouble.of(0);
  }

  @Override
  public double evaluate(double[] x, double[] gradient) {
    double[] value = {0};
    sum(gradient, (block, part) -> value[0] += block.gradient().orElseThrow().evaluate(x, part));
    return value[0];
  }

  @Override
  public void full(double[] x, double[] hessian) {
    sum(hessian, (block, part) -> block.hessian().orElseThrow().full(x, part));
  }

  @Override
  public void diagonal(double[] x, double[] diagonal) {
    sum(diagonal, (block, part) -> block.hessian().orElseThrow().diagonal(x, part));
  }

  private void sum(double[] total, BiConsumer<Objective, double[]> writePart) {
    double[] part = new double[total.length];
    Arrays.fill(total, 0);
    samples.forEachBlock(
        block -> {
          writePart.accept(block, part);
          Kernels.axpy(1, part, total);
        });
  }
}
