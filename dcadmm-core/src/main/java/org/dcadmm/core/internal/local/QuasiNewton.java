package org.dcadmm.core.internal.local;

import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * Limited-memory BFGS on top of a {@link NewtonSystem}. With a fresh full Hessian it is Newton's
 * method; with a stale or diagonal one, the remembered steps make up the difference. They stay
 * valid from one local solve to the next, since only the linear term changes.
 */
public final class QuasiNewton {
  private static final int MEMORY = 8;

  private final NewtonSystem system;
  private final int dimension;
  private final double[][] steps = new double[MEMORY][0];
  private final double[][] changes = new double[MEMORY][0];
  private final double[] curvatures = new double[MEMORY];
  private final double[] shares = new double[MEMORY];
  private int stored;

  public QuasiNewton(NewtonSystem system, int dimension) {
    this.system = system;
    this.dimension = dimension;
  }

  public void forget() {
    stored = 0;
  }

  /** Remembers a step, as a multiple of a direction, and the gradients before and after it. */
  public void remember(double length, double[] direction, double[] before, double[] after) {
    double rise = Kernels.dot(direction, after) - Kernels.dot(direction, before);
    if (!(rise * length > 1e-280)) {
      return;
    }
    int slot = stored++ % MEMORY;
    if (steps[slot].length == 0) {
      steps[slot] = new double[dimension];
      changes[slot] = new double[dimension];
    }
    for (int j = 0; j < dimension; j++) {
      steps[slot][j] = length * direction[j];
      changes[slot][j] = after[j] - before[j];
    }
    curvatures[slot] = rise * length;
  }

  /** Overwrites {@code direction} with the estimate of −H⁻¹·gradient. */
  public void descend(double[] gradient, double[] direction) {
    Vectors.copy(gradient, direction);
    Vectors.scale(-1, direction);
    int oldest = Math.max(0, stored - MEMORY);
    for (int k = stored - 1; k >= oldest; k--) {
      int slot = k % MEMORY;
      shares[slot] = Kernels.dot(steps[slot], direction) / curvatures[slot];
      Vectors.addScaled(-shares[slot], changes[slot], direction);
    }
    system.solve(direction);
    for (int k = oldest; k < stored; k++) {
      int slot = k % MEMORY;
      double correction = shares[slot] - Kernels.dot(changes[slot], direction) / curvatures[slot];
      Vectors.addScaled(correction, steps[slot], direction);
    }
  }

  public void transfer(StateCodec codec) {
    stored = codec.count(stored);
    codec.numbers(curvatures);
    for (int slot = 0; slot < MEMORY; slot++) {
      steps[slot] = codec.resized(steps[slot]);
      changes[slot] = codec.resized(changes[slot]);
    }
  }
}
