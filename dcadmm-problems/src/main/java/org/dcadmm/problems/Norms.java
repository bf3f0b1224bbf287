package org.dcadmm.problems;

import java.util.function.IntToDoubleFunction;
import org.dcadmm.core.internal.kernel.Kernels;

/** Euclidean norms that neither overflow nor underflow on the way. */
final class Norms {
  private Norms() {}

  static double of(double[] x) {
    return of(x, x.length);
  }

  /** Returns the norm of the first entries of x. */
  static double of(double[] x, int length) {
    double squares = Kernels.dot(x, 0, x, 0, length);
    return isSafe(squares) ? Math.sqrt(squares) : rescaled(j -> x[j], length);
  }

  /** Returns the norm of the chosen entries of x. */
  static double of(double[] x, int[] chosen) {
    double squares = 0;
    for (int j : chosen) {
      squares += x[j] * x[j];
    }
    return isSafe(squares) ? Math.sqrt(squares) : rescaled(k -> x[chosen[k]], chosen.length);
  }

  private static boolean isSafe(double squares) {
    return squares > 1e-280 && squares < Double.POSITIVE_INFINITY;
  }

  private static double rescaled(IntToDoubleFunction entry, int length) {
    double largest = 0;
    for (int j = 0; j < length; j++) {
      largest = Math.max(largest, Math.abs(entry.applyAsDouble(j)));
    }
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double squares = 0;
    for (int j = 0; j < length; j++) {
      double scaled = entry.applyAsDouble(j) / largest;
      squares += scaled * scaled;
    }
    return largest * Math.sqrt(squares);
  }
}
