package org.dcadmm.core.internal.newton;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.local.DenseProx;
import org.dcadmm.core.internal.model.Separable;

/** The proximal Newton step from a point, which every host finds alike from the same sums. */
final class FitStep {
  /** Sweeps of coordinate descent come first, as each costs far less than a factorisation. */
  private static final int MOST_SWEEPS = 200;

  /** The minimiser of the quadratic model plus the separable terms. Its zeros are exact. */
  final double[] target;

  /** The fall in the cost that the model's slope predicts: the square of the Newton decrement. */
  final double decrement;

  /** The decrement that rounding error in x alone would give. */
  final double noise;

  /** The worst entry of the gradient that the separable terms leave, relative to its scale. */
  final double dualResidual;

  /** The Hessian's diagonal, or 0 outside the working set. */
  final double[] curvature;

  FitStep(
      double[] x,
      double cost,
      double[] gradient,
      Separable terms,
      int[] working,
      HessianRoot hessian,
      Aliases aliases,
      double[] matrix) {
    int w = working.length;
    double[] from = Arrays.stream(working).mapToDouble(j -> x[j]).toArray();
    Separable model = terms.part(working, gradient);
    boolean unrestrained = IntStream.range(0, x.length).noneMatch(terms::restrains);
    IntStream.range(0, w)
        .filter(k -> unrestrained && aliases.held[k])
        .forEach(k -> model.narrow(k, from[k], from[k], 0));
    DenseProx prox = new DenseProx(model, matrix, w, 1);
    prox.useRoot(hessian.basis);
    double[] to = from.clone();
    prox.approach(from, to, unrestrained ? 0 : MOST_SWEEPS);
    prox.apply(from, to);
    target = x.clone();
    curvature = new double[x.length];
    for (int k = 0; k < w; k++) {
      target[working[k]] = to[k];
      curvature[working[k]] = matrix[k * w + k] + terms.curvature[working[k]];
    }
    decrement = Math.max(0, -model.change(from, to));
    double reach =
        IntStream.range(0, x.length)
            .mapToDouble(j -> Math.sqrt(curvature[j]) * Math.abs(x[j]))
            .sum();
    noise = 1e-30 * reach * reach;
    dualResidual =
        IntStream.range(0, x.length)
            .mapToDouble(
                j -> {
                  double left = Math.abs(gradient[j] + terms.opposing(j, x[j], gradient[j]));
                  return left == 0
                      ? 0
                      : left
                          / (terms.gradientSize(j, x[j])
                              + Math.sqrt(curvature[j])
                                  * (Math.sqrt(Math.abs(cost)) + 1e-7 * reach));
                })
            .max()
            .orElse(0);
  }

  /** Returns the variables that this step moves by more than a share of their size. */
  List<Integer> moving(double[] x, double[] largestSeen, double share) {
    double reach =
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
                            + 1e-5 * reach / Math.sqrt(curvature[j])))
        .boxed()
        .toList();
  }
}
