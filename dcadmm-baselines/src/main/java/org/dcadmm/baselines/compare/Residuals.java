package org.dcadmm.baselines.compare;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;

/** The residuals of the paper's figures, for runs that start at zero. */
final class Residuals {
  private final List<Agent> agents;
  private final double[] optimum;
  private final double atStart;
  private final boolean hasRows;

  Residuals(Problem problem, double[] optimum) {
    agents = problem.agents();
    this.optimum = optimum;
    double squaredLength = squaredDistance(optimum, new double[optimum.length]);
    atStart = agents.size() * (isOrigin(optimum) ? 1 : squaredLength);
    hasRows = agents.stream().flatMap(agent -> agent.rows().stream()).anyMatch(r -> r.size() > 0);
  }

  /** Returns whether runs start at the optimum, so that the residual cannot be relative. */
  static boolean isOrigin(double[] optimum) {
    return Arrays.stream(optimum).allMatch(value -> Math.abs(value) < 1e-12);
  }

  /** Returns one point for each agent. */
  double[][] gather(IntFunction<double[]> pointOf) {
    return IntStream.range(0, agents.size()).mapToObj(pointOf).toArray(double[][]::new);
  }

  double solution(double[][] points) {
    return scatter(points, optimum) / atStart;
  }

  static double consensus(double[][] points) {
    double[] mean = new double[points[0].length];
    for (double[] point : points) {
      Arrays.setAll(mean, j -> mean[j] + point[j] / points.length);
    }
    return Math.sqrt(scatter(points, mean));
  }

  double equality(double[][] points) {
    double sum = 0;
    for (int i = 0; i < points.length; i++) {
      for (Rows rows : agents.get(i).rows()) {
        for (int r = 0; r < rows.size(); r++) {
          double value = rows.matrix().rowTimes(r, points[i]);
          double violation = Math.max(0, Math.max(rows.lower(r) - value, value - rows.upper(r)));
          sum += violation * violation;
        }
      }
    }
    return hasRows ? Math.sqrt(sum) : Double.NaN;
  }

  private static double scatter(double[][] points, double[] centre) {
    double sum = 0;
    for (double[] point : points) {
      sum += squaredDistance(point, centre);
    }
    return sum;
  }

  private static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return sum;
  }
}
