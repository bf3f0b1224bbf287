package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.problems.Objectives;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Fits with a linear term that outweighs the loss along a ray. A Newton step can go so far along it
 * that the next is lost in the rounding of x.
 */
class UnboundedFitTest {
  private static final int ROWS = 20;

  enum Ray {
    /** The loss is linear far out. */
    STEEP,
    /** The first column is empty. */
    EMPTY_COLUMN,
    /** The first two columns are equal. */
    EQUAL_COLUMNS
  }

  /** The last two overflow the basis of the Hessian. */
  static IntStream seeds() {
    return IntStream.concat(IntStream.rangeClosed(1, 60), IntStream.of(126, 426));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void isNeverSolved(int seed) {
    Problem problem = problem(seed);
    Settings settings = Cases.AUTO.withMaxIterations(150);
    Result cold = Cases.solve(settings, problem);
    assertThat(cold.status())
        .as(cold.toString())
        .isIn(Status.UNBOUNDED, Status.MAX_ITERATIONS, Status.NUMERICAL_ERROR);

    Settings newton = settings.withProfile(Profile.NEWTON);
    for (double far : new double[] {1e10, 1e20, 1e100}) {
      double[] x = new double[problem.dimension()];
      x[0] = far;
      x[1] = ray(seed) == Ray.EQUAL_COLUMNS ? -far : 0;
      Result warm =
          Solver.with(newton).withWarmStart(WarmStart.at(x)).solve(problem, Network.ring(2));
      assertThat(warm.status()).as("from %s: %s", far, warm).isNotEqualTo(Status.SOLVED);
    }
  }

  private static Ray ray(int seed) {
    return Ray.values()[seed % 3];
  }

  private static Problem problem(int seed) {
    Random random = new Random(seed);
    Ray ray = ray(seed);
    int p = random.nextInt(8) == 0 ? 300 : 2 + random.nextInt(8);
    double[] pull = new double[p];
    pull[0] =
        -Math.pow(
            10,
            ray == Ray.STEEP
                ? random.nextInt(3, 9)
                : random.nextInt(ray == Ray.EMPTY_COLUMN ? -9 : -2, 9));
    boolean logistic = ray == Ray.STEEP || random.nextBoolean();
    List<Agent> agents = new ArrayList<>();
    while (agents.size() < 2) {
      double[][] rows = Draws.rows(random, ROWS, p);
      for (double[] row : rows) {
        row[0] = ray == Ray.STEEP ? row[0] : ray == Ray.EMPTY_COLUMN ? 0 : row[1];
      }
      double[] y = Arrays.stream(Draws.vector(random, ROWS)).map(Math::signum).toArray();
      Objective loss =
          logistic
              ? Objectives.logistic(Matrix.of(rows), y)
              : Objectives.leastSquares(Matrix.of(rows), y);
      agents.add(Agent.named("a" + agents.size()).minimising(loss));
    }
    Problem problem = Problem.of(p, agents);
    if (p == 300 || random.nextBoolean()) {
      problem = problem.minimising(Objectives.l1(p, Math.min(2, -pull[0] / 4)));
    }
    return random.nextBoolean()
        ? problem.minimising(Objectives.linear(pull))
        : problem.replacing(agents.get(0).minimising(Objectives.linear(pull)));
  }
}
