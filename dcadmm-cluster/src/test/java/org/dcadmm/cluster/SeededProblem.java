package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/** Seeded problems, which every process can build for itself. */
public enum SeededProblem {
  /** A logistic fit with an l1 penalty. */
  LOGISTIC {
    @Override
    public Problem problem() {
      return logistic(12, 20, 10);
    }
  },

  /** Quadratic costs, an equality, inequalities and a box. */
  QP {
    @Override
    public Problem problem() {
      SplittableRandom random = new SplittableRandom(2);
      int p = 8;
      List<Agent> agents = new ArrayList<>();
      for (int i = 0; i < 12; i++) {
        Matrix row = matrix(random, 1, p);
        agents.add(
            Agent.named("a" + i)
                .minimising(
                    Objectives.leastSquares(
                        matrix(random, 2, p), random.doubles(2, -9, 9).toArray()))
                .subjectTo(i == 0 ? Rows.equal(row, 0.1) : Rows.atMost(row, 0.3)));
      }
      return Problem.of(p, agents).within(Sets.box(filled(p, -1), filled(p, 1)));
    }
  },

  /** The point nearest to three targets in 100,000 dimensions, which is their mean. */
  WIDE {
    @Override
    public Problem problem() {
      int p = 100_000;
      Matrix.Builder identity = Matrix.builder(p, p);
      IntStream.range(0, p).forEach(j -> identity.add(j, j, 1));
      List<Agent> agents = new ArrayList<>();
      for (int i = 0; i < 3; i++) {
        double[] q = Arrays.stream(target(i)).map(value -> -value).toArray();
        agents.add(Agent.named("a" + i).minimising(Objectives.quadratic(identity.build(), q, 0)));
      }
      return Problem.of(p, agents);
    }
  },

  /** Wide enough for the Vector API, in the data and in the metric that agents share. */
  DENSE {
    @Override
    public Problem problem() {
      return logistic(4, 100, 50);
    }
  },

  /** Each agent has variables of its own and uses two shared ones, and all share a budget. */
  COUPLED {
    @Override
    public Problem problem() {
      return withPrivateVariables(true);
    }
  },

  /** The same without the budget, since the paper profile takes no couplings. */
  PRIVATE {
    @Override
    public Problem problem() {
      return withPrivateVariables(false);
    }
  };

  public abstract Problem problem();

  public static Network network(Problem problem) {
    return Network.exponential(problem.agents().size());
  }

  public Result inProcess(Settings settings) {
    Problem problem = problem();
    return Solver.with(settings).solve(problem, network(problem));
  }

  static double[] target(int agent) {
    return new SplittableRandom(agent).doubles(100_000, -1, 1).toArray();
  }

  /** Asserts that a host's result is the in-process one in all that they should share. */
  public static void assertSame(Result host, Result whole) {
    assertThat(host.status()).isEqualTo(whole.status());
    // A host's x has the shared variables and its own agents' private ones.
    Map<String, Integer> places = new HashMap<>();
    whole.names().forEach(name -> places.put(name, places.size()));
    double[] all = whole.x();
    double[] x =
        host.x().length == all.length
            ? all
            : host.names().stream().mapToDouble(name -> all[places.get(name)]).toArray();
    assertThat(Arrays.mismatch(host.x(), x)).as("the first entry of x that differs").isEqualTo(-1);
    assertThat(figures(host)).isEqualTo(figures(whole));
    assertThat(host.multipliers())
        .isNotEmpty()
        .allSatisfy(
            (agent, values) -> assertThat(values).isEqualTo(whole.multipliers().get(agent)));
    assertThat(host.settings().diameter()).isEqualTo(whole.settings().diameter());
    if (whole.status() == Status.SOLVED) {
      assertThat(host.objective())
          .isCloseTo(whole.objective(), within(1e-6 * Math.abs(whole.objective())));
    }
  }

  private static List<Number> figures(Result r) {
    return List.of(
        r.iterations(),
        r.rounds(),
        r.messages(),
        r.numbersSent(),
        r.primalResidual(),
        r.dualResidual(),
        r.dualityGap(),
        r.disagreement());
  }

  private static Problem withPrivateVariables(boolean coupled) {
    SplittableRandom random = new SplittableRandom(3);
    List<String> shared = List.of("u", "v", "w");
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      int p = 3 + i % 2;
      Agent agent =
          Agent.named("a" + i)
              .using(shared.get(i % 3), shared.get((i + 1) % 3))
              .withPrivate(p - 2)
              .minimising(
                  Objectives.leastSquares(matrix(random, 6, p), random.doubles(6, -9, 9).toArray()))
              .subjectTo(Rows.atMost(matrix(random, 1, p), 0.3));
      agents.add(coupled ? agent.contributing("budget", matrix(random, 2, p)) : agent);
    }
    return Problem.of(
        shared, coupled ? List.of(Coupling.equal("budget", 1, -1)) : List.of(), agents);
  }

  static Problem logistic(int count, int rows, int p) {
    SplittableRandom random = new SplittableRandom(1);
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Matrix a = matrix(random, rows, p);
      double[] y = new double[a.rows()];
      Arrays.setAll(y, r -> a.get(r, 0) - a.get(r, 1) + random.nextDouble(-1, 1) > 0 ? 1 : -1);
      agents.add(Agent.named("a" + i).minimising(Objectives.logistic(a, y)));
    }
    return Problem.of(p, agents).minimising(Objectives.l1(p, 2));
  }

  private static Matrix matrix(SplittableRandom random, int rows, int columns) {
    return Matrix.dense(rows, columns, random.doubles((long) rows * columns, -1, 1).toArray());
  }

  private static double[] filled(int length, double value) {
    double[] vector = new double[length];
    Arrays.fill(vector, value);
    return vector;
  }
}
