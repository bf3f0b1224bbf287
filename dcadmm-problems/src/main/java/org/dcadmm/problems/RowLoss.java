package org.dcadmm.problems;

import java.util.Optional;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;
import org.jspecify.annotations.Nullable;

/** f(x) = Σ φ_r(a_rᵀx), with derivatives from those of each row's loss by the chain rule. */
abstract class RowLoss extends SmoothLoss implements Objective.SampleLoss {
  RowLoss(Samples samples, double curvatureBound) {
    super(samples, curvatureBound);
  }

  @Override
  public final Matrix matrix() {
    return a;
  }

  @Override
  public Optional<SampleLoss> sampleLoss() {
    return Optional.of(this);
  }

  @Override
  double evaluate(double[] x, double @Nullable [] gradient) {
    double[] slopes = new double[a.rows()];
    double value = evaluate(products(x), slopes, new double[a.rows()]);
    if (gradient != null) {
      Kernels.transposeTimes(a, slopes, gradient);
    }
    return value;
  }

  @Override
  public void full(double[] x, double[] hessian) {
    Kernels.gram(a, curvatures(x), hessian);
  }

  @Override
  public void diagonal(double[] x, double[] diagonal) {
    Kernels.gramDiagonal(a, curvatures(x), diagonal);
  }

  private double[] curvatures(double[] x) {
    double[] curvatures = new double[a.rows()];
    evaluate(products(x), new double[a.rows()], curvatures);
    return curvatures;
  }
}
