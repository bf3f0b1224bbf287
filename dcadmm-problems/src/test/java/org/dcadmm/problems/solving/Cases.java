package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;

/** Settings and small problems that several tests share. */
final class Cases {
  static final Settings AUTO = Settings.defaults().withMaxIterations(50_000).withThreads(1);
  static final Settings ADMM = AUTO.withProfile(Profile.ADMM);
  static final Settings PAPER = AUTO.withProfile(Profile.PAPER);

  private Cases() {}

  /** Returns ‖x − centre‖². */
  static Objective squaredDistance(double... centre) {
    Matrix.Builder twice = Matrix.builder(centre.length, centre.length);
    for (int j = 0; j < centre.length; j++) {
      twice.add(j, j, 2);
    }
    return Objectives.quadratic(twice.build(), Draws.times(-2, centre), Draws.dot(centre, centre));
  }

  static Matrix row(double... entries) {
    return Matrix.of(entries);
  }

  static Result solve(Settings settings, Problem problem) {
    return Solver.with(settings).solve(problem, Network.ring(problem.agents().size()));
  }

  static void assertSolved(Result result, double tolerance, double... optimum) {
    assertThat(result.status()).as(result.toString()).isEqualTo(Status.SOLVED);
    assertThat(result.x()).containsExactly(optimum, within(tolerance));
  }

  static Guarantee guarantee(List<Guarantee> all, String name) {
    return all.stream().filter(one -> one.name().equals(name)).findFirst().orElseThrow();
  }

  /** Deals the rows of a least-squares fit out to agents, so many to each. */
  static List<Agent> leastSquares(double[][] a, double[] b, int each) {
    List<Agent> agents = new ArrayList<>();
    for (int from = 0; from < a.length; from += each) {
      Matrix own = Matrix.of(Arrays.copyOfRange(a, from, from + each));
      agents.add(
          Agent.named("a" + from)
              .minimising(Objectives.leastSquares(own, Arrays.copyOfRange(b, from, from + each))));
    }
    return agents;
  }

  /** Returns a logistic fit with a shared l1 term on four agents. */
  static Problem logisticFit(long seed, int features) {
    Random random = new Random(seed);
    double[] truth = Draws.vector(random, features);
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      double[][] rows = Draws.rows(random, 30, features);
      double[] labels =
          Arrays.stream(rows)
              .mapToDouble(a -> Math.signum(Draws.dot(a, truth) + random.nextGaussian()))
              .toArray();
      agents.add(Agent.named("a" + i).minimising(Objectives.logistic(Matrix.of(rows), labels)));
    }
    return Problem.of(features, agents).minimising(Objectives.l1(features, 6));
  }
}
