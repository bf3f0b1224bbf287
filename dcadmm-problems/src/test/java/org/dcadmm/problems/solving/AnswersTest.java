package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Loss;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole solves of random problems whose answers are known by construction. */
class AnswersTest {
  @RepeatedTest(66)
  void bothProfilesFindThePlantedOptimumOfAnyMix(RepetitionInfo run) {
    PlantedMix mix = new PlantedMix(run.getCurrentRepetition());
    for (Settings settings :
        List.of(Cases.AUTO, Cases.AUTO.withMetric(Metric.DIAGONAL), Cases.PAPER)) {
      Cases.assertSolved(Solver.with(settings).solve(mix.problem, mix.network), 1e-4, mix.optimum);
    }
  }

  @RepeatedTest(30)
  void answersAndMultipliersMeetTheKktConditions(RepetitionInfo run) {
    PlantedProgram qp = new PlantedProgram(run.getCurrentRepetition(), true);
    Network network = Draws.network(new Random(run.getCurrentRepetition()), 3);
    for (Settings settings : List.of(Cases.AUTO, Cases.PAPER)) {
      Result result = Solver.with(settings).solve(qp.deal(3), network);
      Cases.assertSolved(result, 1e-3, qp.optimum);
      double[] x = result.x();
      double[] gradient = qp.linear.clone();
      for (int j = 0; j < qp.p; j++) {
        gradient[j] += Draws.dot(qp.hessian[j], x);
      }
      for (int r = 0; r < qp.rows.length; r++) {
        double mu = result.multipliers().get("a" + r % 3)[r / 3];
        double value = Draws.dot(qp.rows[r], x);
        assertThat(value).isBetween(qp.lower[r] - 1e-4, qp.upper[r] + 1e-4);
        assertThat(mu == 0 ? 0 : mu * (value - (mu > 0 ? qp.upper[r] : qp.lower[r])))
            .isCloseTo(0, within(1e-4));
        gradient = Draws.plus(gradient, mu, qp.rows[r]);
      }
      assertThat(gradient).containsExactly(new double[qp.p], within(2e-4));
    }
  }

  @RepeatedTest(60)
  void theAnswerDoesNotDependOnUnitsNetworkOrDealing(RepetitionInfo run) {
    int seed = run.getCurrentRepetition();
    Random random = new Random(31L * seed);
    double[] plain = new PlantedProgram(seed, seed % 2 == 0).optimum;
    PlantedProgram scaled = new PlantedProgram(seed, seed % 2 == 0).inOtherUnits(random, 7);
    int n = 1 + random.nextInt(6);
    Problem problem = scaled.deal(n, r -> random.nextInt(n), random.nextBoolean());
    Result result = Solver.with(Cases.AUTO).solve(problem, Draws.network(random, n));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    for (int j = 0; j < plain.length; j++) {
      assertThat(result.x()[j] * plain[j] / scaled.optimum[j]).isCloseTo(plain[j], within(1e-3));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1, 1e4})
  void leastSquaresOnAHundredAgentsTakesFewRounds(double condition) {
    Random random = new Random(3);
    int p = 25;
    double[][] skew =
        new QRDecomposition(MatrixUtils.createRealMatrix(Draws.rows(random, p, p)))
            .getQ()
            .getData();
    Arrays.setAll(skew, j -> Draws.times(Math.pow(condition, j / (2.0 * (p - 1))), skew[j]));
    double[][] all =
        MatrixUtils.createRealMatrix(Draws.rows(random, 10_000, p))
            .multiply(MatrixUtils.createRealMatrix(skew))
            .getData();
    double[] b = Draws.vector(random, all.length);
    List<Agent> agents = Cases.leastSquares(all, b, 100);
    Network network =
        condition == 1 ? Network.undirectedRandom(100, 0.3, 1) : Network.random(100, 0.2, 1);

    Result result = Solver.with(Cases.AUTO).solve(Problem.of(p, agents), network);

    double[] exact =
        new QRDecomposition(MatrixUtils.createRealMatrix(all))
            .getSolver()
            .solve(MatrixUtils.createRealVector(b))
            .toArray();
    double[] error = Draws.plus(result.x(), -1, exact);
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.rounds()).isLessThanOrEqualTo(200);
    assertThat(Draws.dot(error, error) / Draws.dot(exact, exact)).isLessThan(1e-8);
  }

  @RepeatedTest(3)
  void aLassoWithFewerRowsThanUncentredFeaturesIsSolved(RepetitionInfo run) {
    Random random = new Random(run.getCurrentRepetition());
    int p = 80;
    double weight = 0.05;
    double[] means = new double[p];
    Arrays.fill(means, 300);
    double[][] all = Draws.rows(random, 50, p);
    double[] truth = Draws.vector(random, p);
    double[] b = Arrays.stream(all).mapToDouble(row -> Draws.dot(row, truth)).toArray();
    Arrays.setAll(all, r -> Draws.plus(all[r], 1, means));
    List<Agent> agents = Cases.leastSquares(all, b, 5);
    Problem problem = Problem.of(p, agents).minimising(Objectives.l1(p, weight));

    Result result = Cases.solve(Cases.AUTO.withMaxIterations(500), problem);

    assertThat(result.status()).isEqualTo(Status.SOLVED);
    double[] x = result.x();
    double[] gradient = new double[p];
    for (int r = 0; r < all.length; r++) {
      gradient = Draws.plus(gradient, Draws.dot(all[r], x) - b[r], all[r]);
    }
    for (int j = 0; j < p; j++) {
      assertThat(gradient[j])
          .isCloseTo(-weight * Math.signum(x[j]), within(1e-4 + (x[j] == 0 ? weight : 0)));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {12, 300})
  void sharedL1GivesExactZerosWhereTheSubgradientAllows(int features) {
    Problem problem = Cases.logisticFit(5, features);
    Result result = Cases.solve(Cases.AUTO, problem);
    double[] x = result.x();
    double[] gradient = new double[features];
    for (Agent agent : problem.agents()) {
      double[] own = new double[features];
      agent.objectives().get(0).gradient().orElseThrow().evaluate(x, own);
      gradient = Draws.plus(gradient, 1, own);
    }
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(x).contains(0.0);
    for (int j = 0; j < features; j++) {
      assertThat(gradient[j] + 6 * Math.signum(x[j]))
          .isCloseTo(0, within(x[j] == 0 ? 6.0001 : 1e-3));
    }
  }

  @Test
  void aFitWhoseTermsDwarfItsCostIsStillRecognisedAsSolved() {
    double[][] rows = {
      {38, 1, 1}, {52, 3, 1}, {61, 1, 1}, {70, 6, 1}, {44, 4, 1}, {85, 2, 1}, {93, 7, 1}, {57, 3, 1}
    };
    double[] truth = {12, -40, 3000};
    double[] b = Arrays.stream(rows).mapToDouble(a -> Draws.dot(a, truth)).toArray();
    Problem problem = DataSet.of(Matrix.of(rows), b).deal(4, DataSet.Fit.of(Loss.SQUARES));
    Cases.assertSolved(
        Solver.with(Cases.AUTO.withMaxIterations(500)).solve(problem, Network.exponential(4)),
        1e-4,
        truth);
  }

  @Test
  void huberWithATinyThresholdFindsTheMedian() {
    double[] b = {1e5, 3e5, 4e5, 9e5, 2e7};
    Problem problem =
        DataSet.of(Matrix.dense(5, 1, new double[] {1, 1, 1, 1, 1}), b)
            .deal(2, DataSet.Fit.of(Loss.HUBER));
    Cases.assertSolved(Cases.solve(Cases.AUTO.withMaxIterations(1000), problem), 1, 4e5);
  }

  @Test
  void onSeparableDataTheLossFallsToNothing() {
    Random random = new Random(2);
    double[] truth = Draws.vector(random, 15);
    double[][] rows = Draws.rows(random, 80, 15);
    double[] labels =
        Arrays.stream(rows).mapToDouble(a -> Math.signum(Draws.dot(a, truth))).toArray();
    Result result =
        Cases.solve(
            Cases.AUTO.withMaxIterations(1500),
            DataSet.of(Matrix.of(rows), labels).deal(8, DataSet.Fit.of(Loss.LOGISTIC)));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.objective()).isLessThan(1e-5);
  }

  @RepeatedTest(10)
  void withNoCostAnyFeasiblePointWillDo(RepetitionInfo run) {
    PlantedProgram lp = new PlantedProgram(run.getCurrentRepetition(), false);
    Arrays.fill(lp.linear, 0);
    Result result = Cases.solve(Cases.AUTO.withMaxIterations(2000), lp.deal(3));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    for (int r = 0; r < lp.rows.length; r++) {
      assertThat(Draws.dot(lp.rows[r], result.x()))
          .isBetween(lp.lower[r] - 1e-4, lp.upper[r] + 1e-4);
    }
  }

  @RepeatedTest(10)
  void aStartVeryFarAwayDoesNotLoosenTheTest(RepetitionInfo run) {
    PlantedProgram program =
        new PlantedProgram(run.getCurrentRepetition(), run.getCurrentRepetition() % 2 == 0);
    WarmStart far = WarmStart.at(Draws.times(1e20, Draws.vector(new Random(1), program.p)));
    Cases.assertSolved(
        Solver.with(Cases.AUTO).withWarmStart(far).solve(program.deal(3), Network.ring(3)),
        1e-3,
        program.optimum);
  }

  @Test
  void aNarrowValleyFarFromTheStartIsFound() {
    List<Agent> agents = new ArrayList<>();
    for (double centre : new double[] {1e6, 1e6 + 2}) {
      Objective logCosh =
          Objective.smooth(
              1,
              (x, gradient) -> {
                double distance = Math.abs(x[0] - centre);
                gradient[0] = Math.tanh(x[0] - centre);
                return distance + Math.log1p(Math.expm1(-2 * distance) / 2);
              });
      agents.add(Agent.named("a" + centre).minimising(logCosh));
    }
    Cases.assertSolved(Cases.solve(Cases.AUTO, Problem.of(1, agents)), 1e-4, 1e6 + 1);
  }

  @Test
  void lambdasAloneAreEnough() {
    Objective bowl =
        Objective.smooth(
            2,
            (x, gradient) -> {
              gradient[0] = Math.exp(x[0]) - 2;
              gradient[1] = x[1] - 3;
              return Math.exp(x[0]) - 2 * x[0] + (x[1] - 3) * (x[1] - 3) / 2;
            });
    Objective kink =
        Objective.proximal(
            2,
            x -> Math.abs(x[1]),
            (v, step, z) -> {
              z[0] = v[0];
              z[1] = Math.signum(v[1]) * Math.max(0, Math.abs(v[1]) - step);
            });
    Problem problem =
        Problem.of(2, Agent.named("a").minimising(bowl), Agent.named("b").minimising(kink));
    for (Settings settings : List.of(Cases.AUTO, Cases.PAPER)) {
      Cases.assertSolved(Cases.solve(settings, problem), 1e-4, Math.log(2), 2);
    }
  }

  @Test
  void anAnswerOfZeroWithNoForcesIsFoundFromAnywhere() {
    Problem problem =
        Problem.of(
            2,
            Agent.named("a").minimising(Cases.squaredDistance(0, 0)),
            Agent.named("b").subjectTo(Rows.atLeast(Cases.row(1, 1), 0)));
    Solver solver = Solver.with(Cases.AUTO.withMaxIterations(500));
    Cases.assertSolved(solver.solve(problem, Network.ring(2)), 0, 0, 0);
    Cases.assertSolved(
        solver.withWarmStart(WarmStart.at(5, -7)).solve(problem, Network.ring(2)), 1e-6, 0, 0);
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void aVariableInTinyUnitsIsNotOverlooked(Profile profile) {
    Objective cost =
        Objectives.quadratic(
            Matrix.of(new double[] {2, 0}, new double[] {0, 2e-16}), new double[] {-2, -2e-8}, 0);
    Result result =
        Cases.solve(
            Cases.AUTO.withProfile(profile).withMaxIterations(500),
            Problem.of(2, Agent.named("a").minimising(cost), Agent.named("b")));
    // A fixed penalty cannot get to x2 = 1e8, and must not pretend to.
    assertThat(result.status())
        .isEqualTo(profile != Profile.PAPER ? Status.SOLVED : Status.MAX_ITERATIONS);
    assertThat(result.objective()).isCloseTo(profile != Profile.PAPER ? -2 : -1, within(1e-5));
  }

  @Test
  void stepsAtRoundingLevelTakeFewPassesOverTheData() {
    Random random = new Random(1);
    int p = 20;
    int iterations = 400;
    double[] labels = Arrays.stream(Draws.vector(random, 500)).map(Math::signum).toArray();
    Objective loss = Objectives.logistic(Matrix.of(Draws.rows(random, 500, p)), labels);
    int[] passes = {0};
    Objective counted =
        Objective.smooth(
            p,
            (x, gradient) -> {
              passes[0]++;
              return loss.gradient().orElseThrow().evaluate(x, gradient);
            });
    // The answer is (1, 0, ..., 0), and a step can always move a zero.
    double[][] rows = Draws.rows(random, p, p);
    Rows pinned = Rows.equal(Matrix.of(rows), Arrays.stream(rows).mapToDouble(a -> a[0]).toArray());
    Problem problem = Problem.of(p, Agent.named("all").minimising(counted).subjectTo(pinned));

    Solver.with(Cases.AUTO.withTolerance(0).withMaxIterations(iterations))
        .solve(problem, Network.of(1));

    assertThat(passes[0]).isLessThan(10 * iterations);
  }
}
