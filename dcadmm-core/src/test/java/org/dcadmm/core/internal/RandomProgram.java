package org.dcadmm.core.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Subproblem;

/**
 * A strictly convex QP with equalities, on badly scaled variables, and its answer by a dense solve.
 */
public final class RandomProgram {
  private static final int SHARED = 3;

  public final Problem problem;

  /** The variables, then the multiplier of each agent's row, then that of the coupling. */
  public final double[] answer;

  public RandomProgram(long seed, int agents) {
    SplittableRandom random = new SplittableRandom(seed);
    int n = SHARED + 2 * agents;
    double[] units = random.doubles(n, -2, 2).map(power -> Math.pow(10, power)).toArray();
    RealMatrix kkt = MatrixUtils.createRealMatrix(n + agents + 1, n + agents + 1);
    double[] right = new double[n + agents + 1];
    List<Agent> all = new ArrayList<>();
    for (int i = 0; i < agents; i++) {
      int[] at = {0, 1, 2, SHARED + 2 * i, SHARED + 2 * i + 1};
      double[][] draws = new double[4][];
      Arrays.setAll(
          draws, unused -> Vectors.of(at.length, k -> random.nextDouble(-1, 1) / units[at[k]]));
      double[][] p = new double[at.length][at.length];
      for (int k = 0; k < at.length; k++) {
        for (int l = 0; l < at.length; l++) {
          p[k][l] = draws[0][k] * draws[0][l] + (k == l ? Math.pow(units[at[k]], -2) : 0);
          kkt.addToEntry(at[k], at[l], p[k][l]);
        }
        right[at[k]] -= draws[1][k];
        for (int[] row : new int[][] {{n + i, 2}, {n + agents, 3}}) {
          kkt.addToEntry(row[0], at[k], draws[row[1]][k]);
          kkt.addToEntry(at[k], row[0], draws[row[1]][k]);
        }
      }
      right[n + i] = random.nextDouble();
      all.add(
          Agent.named("a" + i)
              .withPrivate(2)
              .minimising(Team.quadratic(Matrix.of(p), draws[1]))
              .subjectTo(Rows.equal(Team.row(draws[2]), right[n + i]))
              .contributing("total", Team.row(draws[3])));
    }
    right[n + agents] = 1;
    problem = Problem.of(List.of("x", "y", "z"), List.of(Coupling.equal("total", 1)), all);
    answer =
        new LUDecomposition(kkt, 0)
            .getSolver()
            .solve(MatrixUtils.createRealVector(right))
            .toArray();
  }

  /** Returns the greatest relative error in the agents' points and multipliers. */
  public double error(List<Subproblem> problems, List<PrimalDual> found) {
    double worst = 0;
    for (int i = 0; i < found.size(); i++) {
      PrimalDual own = found.get(i);
      double[] values = Vectors.joined(own.x(), own.rows(), own.couplings());
      int[] places =
          IntStream.concat(
                  Arrays.stream(problems.get(i).variables()),
                  IntStream.of(problem.dimension() + i, answer.length - 1))
              .toArray();
      worst =
          Math.max(
              worst,
              Vectors.maxAbs(Vectors.of(values.length, k -> values[k] / answer[places[k]] - 1)));
    }
    return worst;
  }
}
