package org.dcadmm.core.internal.local;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.DenseCholesky;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Separable;
import org.jspecify.annotations.Nullable;

/**
 * The shared terms' prox in a full metric: argmin shared(y) + n/2·(y − m)ᵀG(y − m).
 *
 * <p>An active-set method. A sweep of coordinate descent chooses which variables are at zero or at
 * a bound, and Newton steps solve for the rest exactly. From the previous y, one round is usual.
 */
public final class DenseProx {
  private static final double SHORTEST_TRY = 1e-4;

  private final Separable terms;
  private final double[] metric;
  private final int agents;
  private final int p;
  private final double[] offset;
  private int[] free = new int[0];
  private @Nullable DenseCholesky factor;
  private double[][] root = {};

  /** Keeps the metric's array, and must be told to {@link #forget} when it changes. */
  public DenseProx(Separable terms, double[] metric, int p, int agents) {
    this.terms = terms;
    this.metric = metric;
    this.agents = agents;
    this.p = p;
    offset = new double[p];
  }

  /** Gives an upper triangular R with RᵀR = n·G, from which factors lose half as many digits. */
  public void useRoot(double[][] upper) {
    root = upper;
  }

  /**
   * Takes sweeps of coordinate descent while they change the active set, which is cheap when it is
   * far off.
   */
  public void approach(double[] centre, double[] y, int mostSweeps) {
    Arrays.setAll(offset, j -> y[j] - centre[j]);
    int sweeps = 0;
    while (sweeps < mostSweeps && sweep(centre, y)) {
      sweeps++;
    }
  }

  public void forget() {
    factor = null;
  }

  /** Moves y, which is within the bounds, to the prox of the centre m. */
  public void apply(double[] centre, double[] y) {
    if (terms.isEmpty()) {
      Vectors.copy(centre, y);
      return;
    }
    for (int j = 0; j < p; j++) {
      offset[j] = y[j] - centre[j];
    }
    sweep(centre, y);
    for (int round = 0; round < 20 + p; round++) {
      boolean arrived = false;
      while (!arrived) {
        arrived = newtonStep(centre, y); // A step that falls short fixes more variables.
      }
      if (!sweep(centre, y)) {
        return;
      }
    }
  }

  /** Minimises over each variable in turn, and returns whether any was fixed or freed. */
  private boolean sweep(double[] centre, double[] y) {
    boolean changed = false;
    for (int j = 0; j < p; j++) {
      double weight = agents * metric[j * p + j];
      double before = y[j];
      boolean wasFree = isFree(j, before);
      y[j] = terms.prox(j, before - pull(j) / weight, weight);
      offset[j] = y[j] - centre[j];
      changed |= wasFree ? !isFree(j, y[j]) : y[j] != before;
    }
    return changed;
  }

  /** Steps towards the minimiser over the free variables, and returns whether it got there. */
  private boolean newtonStep(double[] centre, double[] y) {
    int[] now = IntStream.range(0, p).filter(j -> isFree(j, y[j])).toArray();
    if (now.length == 0) {
      return true;
    }
    double[] descent = new double[now.length];
    for (int k = 0; k < now.length; k++) {
      int j = now[k];
      descent[k] =
          -(pull(j)
              + terms.curvature[j] * y[j]
              + terms.linear[j]
              + terms.slope[j] * Math.signum(y[j]));
    }
    double[] step = descent.clone();
    factorFor(now).solve(step);
    double length = 1;
    int blocking = -1;
    for (int k = 0; k < now.length; k++) {
      double room = (nextKink(now[k], y[now[k]], step[k]) - y[now[k]]) / step[k];
      if (step[k] != 0 && room < length) {
        length = room;
        blocking = k;
      }
    }
    // Each variable fixed alone costs a factorisation, so first try to stop many at their kinks.
    for (double longer = 1; longer > Math.max(length, SHORTEST_TRY); longer /= 2) {
      if (gain(descent, step, longer, y) > 0) {
        length = longer;
        break;
      }
    }
    for (int k = 0; k < now.length; k++) {
      int j = now[k];
      y[j] = k == blocking ? nextKink(j, y[j], step[k]) : stopped(j, y[j], length * step[k]);
      offset[j] = y[j] - centre[j];
    }
    return blocking < 0;
  }

  /** Returns how much the cost falls along a step in which each variable stops at its kink. */
  private double gain(double[] descent, double[] step, double length, double[] y) {
    double[] move = new double[p];
    for (int k = 0; k < free.length; k++) {
      move[free[k]] = stopped(free[k], y[free[k]], length * step[k]) - y[free[k]];
    }
    double gain = 0;
    for (int k = 0; k < free.length; k++) {
      int j = free[k];
      double bend = agents * Kernels.portableDot(metric, j * p, move, 0, p);
      gain += move[j] * (descent[k] - (bend + terms.curvature[j] * move[j]) / 2);
    }
    return gain;
  }

  private double stopped(int j, double value, double move) {
    double kink = nextKink(j, value, move);
    return move > 0 ? Math.min(value + move, kink) : Math.max(value + move, kink);
  }

  private DenseCholesky factorFor(int[] variables) {
    if (factor == null || !Arrays.equals(variables, free)) {
      int size = variables.length;
      free = variables;
      if (root.length > 0) {
        factor =
            DenseCholesky.ofColumns(
                Arrays.stream(variables).mapToObj(this::rootColumn).toArray(double[][]::new));
        return factor;
      }
      double[] part = new double[size * size];
      for (int a = 0; a < size; a++) {
        for (int b = 0; b < size; b++) {
          part[a * size + b] = agents * metric[variables[a] * p + variables[b]];
        }
        part[a * size + a] += terms.curvature[variables[a]];
      }
      factor = new DenseCholesky(size);
      Matrices.factorWithRidge(factor, part, size);
    }
    return factor;
  }

  /** Returns a column of R, and below it, one of the root of the terms' own curvature. */
  private double[] rootColumn(int j) {
    double[] column = new double[2 * p];
    IntStream.range(0, p).forEach(i -> column[i] = root[i][j]);
    column[p + j] = Math.sqrt(terms.curvature[j]);
    return column;
  }

  private double pull(int j) {
    return agents * Kernels.portableDot(metric, j * p, offset, 0, p);
  }

  private boolean isFree(int j, double value) {
    return value > terms.lower[j] && value < terms.upper[j] && (value != 0 || terms.slope[j] == 0);
  }

  private double nextKink(int j, double value, double direction) {
    boolean crossesZero = terms.slope[j] > 0 && (value > 0) != (direction > 0);
    return direction > 0
        ? Math.min(terms.upper[j], crossesZero ? 0 : Double.POSITIVE_INFINITY)
        : Math.max(terms.lower[j], crossesZero ? 0 : Double.NEGATIVE_INFINITY);
  }
}
