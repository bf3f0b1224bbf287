package org.dcadmm.core.internal.fit;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Selection;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * The memory of L-BFGS, for use on a set of free variables that changes from step to step. Its
 * arithmetic gives the same bits on every host.
 */
final class CorrectionPairs {
  private static final int MEMORY = 10;

  /** The last changes in the point and in the gradient, oldest first. */
  private final List<double[]> steps = new ArrayList<>();

  private final List<double[]> changes = new ArrayList<>();
  private double[] lastPoint = {};
  private double[] lastGradient = {};

  void add(double[] point, double[] gradient) {
    if (steps.size() == MEMORY) {
      steps.remove(0);
      changes.remove(0);
    }
    if (lastPoint.length > 0) {
      steps.add(Vectors.difference(point, lastPoint));
      changes.add(Vectors.difference(gradient, lastGradient));
    }
    lastPoint = point.clone();
    lastGradient = gradient.clone();
  }

  /**
   * Returns an estimate of H⁻¹·gradient, by the two-loop recursion. All arrays are over the free
   * variables.
   *
   * @param diagonal the positive diagonal of H, which the last pair scales
   */
  double[] solve(Selection free, double[] diagonal, double[] gradient) {
    Deque<Consumer<double[]>> corrections = new ArrayDeque<>();
    double[] direction = gradient.clone();
    double scale = 1;
    for (int k = steps.size() - 1; k >= 0; k--) {
      double[] step = free.gather(steps.get(k));
      double[] change = free.gather(changes.get(k));
      double curvature = dot(step, change);
      if (curvature > 1e-10 * Vectors.weightedSquares(diagonal, step)) {
        if (corrections.isEmpty()) {
          scale = curvature / dot(change, divided(change, diagonal));
        }
        double share = dot(step, direction) / curvature;
        Vectors.addScaled(-share, change, direction);
        corrections.push(v -> Vectors.addScaled(share - dot(change, v) / curvature, step, v));
      }
    }
    double[] solution = divided(direction, diagonal);
    Vectors.scale(scale, solution);
    corrections.forEach(correction -> correction.accept(solution));
    return solution;
  }

  private static double dot(double[] a, double[] b) {
    return Kernels.portableDot(a, 0, b, 0, a.length);
  }

  private static double[] divided(double[] a, double[] divisors) {
    double[] quotients = new double[a.length];
    Arrays.setAll(quotients, j -> a[j] / divisors[j]);
    return quotients;
  }

  void transfer(StateCodec codec) {
    lastPoint = codec.resized(lastPoint);
    lastGradient = codec.resized(lastGradient);
    for (int size = Math.min(MEMORY, codec.count(steps.size())); steps.size() < size; ) {
      steps.add(new double[lastPoint.length]);
      changes.add(new double[lastPoint.length]);
    }
    steps.forEach(codec::numbers);
    changes.forEach(codec::numbers);
  }
}
