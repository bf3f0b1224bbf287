package org.dcadmm.problems.solving;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/**
 * A sparse, penalised fit with too many nonzeros for an exact Hessian. A linear term makes the
 * optimality conditions hold at a point drawn beforehand. The last variable is an intercept.
 */
final class WideFit {
  static final int VARIABLES = 1600;
  private static final int LAST = VARIABLES - 1;
  private static final int ROWS_EACH = 3000;
  private static final int ENTRIES_EACH = 6;

  enum Loss {
    SQUARES,
    LOGISTIC,
    POISSON
  }

  enum Penalty {
    L1,
    RIDGE,
    BOTH,
    NONNEGATIVE_L1
  }

  /** The size of each column's entries. */
  final double[] units = new double[VARIABLES];

  final double[] optimum = new double[VARIABLES];
  final Problem problem;
  private final Random random;
  private final double separation;

  /** The first two columns differ by a share {@code separation} of their entries. */
  WideFit(long seed, Loss loss, Penalty penalty, double separation) {
    this.separation = separation;
    random = new Random(seed);
    boolean nonnegative = penalty == Penalty.NONNEGATIVE_L1;
    Arrays.setAll(units, j -> j < 2 || j == LAST ? 1 : Math.pow(10, 6 * random.nextDouble() - 3));
    Arrays.setAll(
        optimum,
        j ->
            j % 5 == 4 && j < LAST
                ? 0
                : (0.1 + 0.2 * random.nextDouble())
                    * (nonnegative || j < 2 || random.nextBoolean() ? 1 : -1)
                    / units[j]);
    double[] weights = new double[VARIABLES];
    double[] ridge = new double[VARIABLES];
    double[] linear = new double[VARIABLES];
    Matrix.Builder diagonal = Matrix.builder(VARIABLES, VARIABLES);
    for (int j = 0; j < LAST; j++) {
      weights[j] = penalty == Penalty.RIDGE ? 0 : 0.2 * units[j];
      ridge[j] = penalty == Penalty.RIDGE || penalty == Penalty.BOTH ? units[j] * units[j] : 0;
      diagonal.add(j, j, ridge[j]);
      double sign = optimum[j] == 0 ? random.nextDouble() - 0.5 : Math.signum(optimum[j]);
      double bound = optimum[j] == 0 && nonnegative ? -units[j] : 0;
      linear[j] = -(weights[j] * sign + ridge[j] * optimum[j] + bound);
    }
    List<Agent> agents = new ArrayList<>();
    while (agents.size() < 3) {
      Objective own = loss(loss, features());
      double[] gradient = new double[VARIABLES];
      own.gradient().orElseThrow().evaluate(optimum, gradient);
      Arrays.setAll(linear, j -> linear[j] - gradient[j]);
      agents.add(Agent.named("site " + agents.size()).minimising(own));
    }
    Problem free =
        Problem.of(VARIABLES, agents)
            .minimising(Objectives.l1(weights))
            .minimising(Objectives.quadratic(diagonal.build(), linear, 0));
    problem = nonnegative ? free.within(Sets.box(VARIABLES, 0, Double.POSITIVE_INFINITY)) : free;
  }

  private Matrix features() {
    Matrix.Builder a = Matrix.builder(ROWS_EACH, VARIABLES);
    for (int r = 0; r < ROWS_EACH; r++) {
      for (int k = 0; k < ENTRIES_EACH; k++) {
        int j = 1 + random.nextInt(LAST - 1);
        double entry = units[j] * random.nextGaussian();
        a.add(r, j, entry);
        if (j == 1) {
          a.add(r, 0, entry * (1 + separation * random.nextGaussian()));
        }
      }
      a.add(r, LAST, 1);
    }
    return a.build();
  }

  private Objective loss(Loss loss, Matrix a) {
    double[] y = new double[a.rows()];
    Arrays.setAll(y, r -> a.rowTimes(r, optimum) + random.nextGaussian());
    return switch (loss) {
      case SQUARES -> Objectives.leastSquares(a, y);
      case LOGISTIC -> Objectives.logistic(a, Arrays.stream(y).map(Math::signum).toArray());

      case POISSON ->
          Objectives.poisson(a, Arrays.stream(y).map(z -> Math.floor(Math.exp(z / 2))).toArray());
    };
  }
}
