package org.dcadmm.core.internal.fit;

import java.util.List;
import java.util.stream.IntStream;

/**
 * The step from a point of a fit, which every host finds alike from the same sums.
 *
 * @param target the minimiser of the quadratic model plus the separable terms, with exact zeros
 * @param decrement the fall in the cost that the model's slope predicts: the square of the Newton
 *     decrement
 * @param dualResidual the worst entry of the gradient that the separable terms leave, relative to
 *     its scale
 * @param curvature the Hessian's diagonal, or 0 where the model leaves a variable out
 * @param conclusive whether a negligible step would show that the point is optimal
 */
@SuppressWarnings("ArrayRecordComponent")
record FitStep(
    double[] target,
    double decrement,
    double dualResidual,
    double[] curvature,
    boolean conclusive) {

  /** Returns Σ √Hⱼⱼ·|xⱼ|, which bounds the size of x in the Hessian's norm. */
  static double weightedNorm(double[] x, double[] curvature) {
    return IntStream.range(0, x.length)
        .mapToDouble(j -> Math.sqrt(curvature[j]) * Math.abs(x[j]))
        .sum();
  }

  /** Returns the decrement that rounding error in x alone would give. */
  double noise(double[] x) {
    double weightedNorm = weightedNorm(x, curvature);
    return 1e-30 * weightedNorm * weightedNorm;
  }

  /** Returns the variables that this step moves by more than a share of their size. */
  List<Integer> moving(double[] x, double[] largestSeen, double share) {
    double weightedNorm =
        IntStream.range(0, x.length)
            .mapToDouble(j -> Math.sqrt(curvature[j]) * Math.abs(x[j]))
            .max()
            .orElse(0);
    return IntStream.range(0, x.length)
        .filter(
            j ->
                Math.abs(target[j] - x[j])
                    > share
                        * (Math.abs(x[j])
                            + 0.01 * largestSeen[j]
                            + 1e-5 * weightedNorm / Math.sqrt(curvature[j])))
        .boxed()
        .toList();
  }
}
