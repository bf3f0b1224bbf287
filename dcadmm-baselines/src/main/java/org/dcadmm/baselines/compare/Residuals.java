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
  private final Problem problem;
  private final List<Agent> agents;
  private final List<Rows> couplings;
  private final double[] optimum;
  private final double atStart;
  private final boolean hasRows;

  Residuals(Problem problem, double[] optimum) {
    this.problem = problem;
    agents = problem.agents();
    List<Rows> all = problem.rows();
    couplings = all.subList(all.size() - problem.couplings().size(), all.size());
    this.optimum = optimum;
    double squaredLength = squaredDistance(optimum, new double[optimum.length]);
    atStart = agents.size() * (isOrigin(optimum) ? 1 : squaredLength);
    hasRows = all.stream().anyMatch(r -> r.size() > 0);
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
    return Math.sqrt(scatter(points, mean(points)));
  }

  /** Takes an agent's rows at its own point, and the couplings at the mean. */
  double equality(double[][] points) {
    if (!hasRows) {
      return Double.NaN;
    }
    double sum = couplings.isEmpty() ? 0 : squaredViolation(couplings, mean(points));
    for (int i = 0; i < points.length; i++) {
      double[] point = points[i];
      sum +=
          squaredViolation(
              agents.get(i).rows(),
              Arrays.stream(problem.variablesOf(i)).mapToDouble(j -> point[j]).toArray());
    }
    return Math.sqrt(sum);
  }

  private static double squaredViolation(List<Rows> groups, double[] point) {
    double sum = 0;
    for (Rows rows : groups) {
      for (int r = 0; r < rows.size(); r++) {
        double value = rows.matrix().rowTimes(r, point);
        double violation = Math.max(0, Math.max(rows.lower(r) - value, value - rows.upper(r)));
        sum += violation * violation;
      }
    }
    return sum;
  }

  static double[] mean(double[][] points) {
    double[] mean = new double[points[0].length];
    for (double[] point : points) {
      Arrays.setAll(mean, j -> mean[j] + point[j] / points.length);
    }
    return mean;
  }

  static double scatter(double[][] points, double[] centre) {
    double sum = 0;
    for (double[] point : points) {
      sum += squaredDistance(point, centre);
    }
    return sum;
  }

  static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return sum;
  }
}
