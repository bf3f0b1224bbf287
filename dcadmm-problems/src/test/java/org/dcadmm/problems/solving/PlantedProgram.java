package org.dcadmm.problems.solving;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Objectives;

/** A random QP or LP built around a chosen optimum and its multipliers, in any units. */
final class PlantedProgram {
  final int p;
  final double[] optimum;
  final double[][] hessian;
  final double[] linear;
  final double[][] rows;
  final double[] lower;
  final double[] upper;
  final double[] multipliers;

  /**
   * With a curved cost few rows are active; a linear one gets a vertex. Either optimum is unique.
   */
  PlantedProgram(long seed, boolean curved) {
    Random random = new Random(seed * 7919);
    p = 2 + random.nextInt(7);
    int active = curved ? random.nextInt(p) : p;
    int m = active + 1 + random.nextInt(2 * p);
    optimum = Draws.vector(random, p);
    hessian = curved ? Draws.positiveDefinite(random, p) : new double[p][p];
    rows = Draws.rows(random, m, p);
    lower = new double[m];
    upper = new double[m];
    multipliers = new double[m];
    linear = new double[p];
    for (int r = 0; r < m; r++) {
      double value = Draws.dot(rows[r], optimum);
      boolean equality = r < active && random.nextInt(3) == 0;
      multipliers[r] = r < active ? 0.2 + random.nextDouble() : 0;
      upper[r] = r < active ? value : value + 0.1 + random.nextDouble();
      lower[r] = equality ? value : random.nextBoolean() ? value - 1 : Double.NEGATIVE_INFINITY;
    }
    for (int j = 0; j < p; j++) {
      linear[j] = -Draws.dot(hessian[j], optimum);
      for (int r = 0; r < m; r++) {
        linear[j] -= multipliers[r] * rows[r][j];
      }
    }
  }

  /** Changes the units of every row, of every variable and of the cost by up to 10^decades. */
  PlantedProgram inOtherUnits(Random random, double decades) {
    double cost = Math.pow(10, decades * (2 * random.nextDouble() - 1));
    double[] unit = random.doubles(p, -decades, decades).map(d -> Math.pow(10, d)).toArray();
    for (int j = 0; j < p; j++) {
      optimum[j] /= unit[j];
      linear[j] *= cost * unit[j];
      for (int k = 0; k < p; k++) {
        hessian[j][k] *= cost * (unit[j] * unit[k]);
      }
    }
    for (int r = 0; r < rows.length; r++) {
      double factor = Math.pow(10, decades * (2 * random.nextDouble() - 1));
      for (int j = 0; j < p; j++) {
        rows[r][j] *= factor * unit[j];
      }
      lower[r] *= factor;
      upper[r] *= factor;
      multipliers[r] *= cost / factor;
    }
    return this;
  }

  /** Deals row r to agent {@code owner(r)}. The cost is shared, or else split equally. */
  Problem deal(int agents, IntUnaryOperator owner, boolean sharedCost) {
    List<Agent> all = new ArrayList<>();
    for (int i = 0; i < agents; i++) {
      all.add(
          sharedCost ? Agent.named("a" + i) : Agent.named("a" + i).minimising(cost(1.0 / agents)));
    }
    for (int r = 0; r < rows.length; r++) {
      Rows row =
          Rows.between(Matrix.of(rows[r]), new double[] {lower[r]}, new double[] {upper[r]})
              .named(List.of("r" + r));
      int i = owner.applyAsInt(r);
      all.set(i, all.get(i).subjectTo(row));
    }
    return sharedCost ? Problem.of(p, all).minimising(cost(1)) : Problem.of(p, all);
  }

  Problem deal(int agents) {
    return deal(agents, r -> r % agents, false);
  }

  private Objective cost(double share) {
    double[][] scaled =
        Arrays.stream(hessian).map(row -> Draws.times(share, row)).toArray(double[][]::new);
    return Objectives.quadratic(Matrix.of(scaled), Draws.times(share, linear), 0);
  }
}
