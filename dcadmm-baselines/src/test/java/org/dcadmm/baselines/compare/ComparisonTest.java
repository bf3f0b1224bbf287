package org.dcadmm.baselines.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Schedules;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.core.method.MethodProvider;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.dcadmm.problems.study.Optimum;
import org.dcadmm.problems.study.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ComparisonTest {
  private static final int P = 25;

  @ParameterizedTest
  @EnumSource(Study.Data.class)
  void studyThreeStopsWithinFortyRoundsUntuned(Study.Data data) {
    Study study = Study.leastSquares(100, data, 1);
    assertStopsSoonAt(Optimum.of(study.problem(), () -> false).orElseThrow().x(), study.problem());
  }

  /**
   * The matrices are normal ones times S·H, where S falls from 1 to 0.01 and H is a reflection, so
   * the Hessian's condition number is about 1e4 and no scaling of the variables mends it.
   */
  @Test
  void soDoesItsIllConditionedTwin() {
    Random random = new Random(1);
    double[] truth = IntStream.range(0, P).mapToDouble(j -> random.nextGaussian()).toArray();
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      Matrix.Builder rows = Matrix.builder(100, P);
      double[] measured = new double[100];
      for (int r = 0; r < 100; r += 2) {
        double[] row =
            IntStream.range(0, P)
                .mapToDouble(j -> random.nextGaussian() * Math.pow(0.01, j / (P - 1.0)))
                .toArray();
        double sum = IntStream.range(0, P).mapToDouble(j -> row[j]).sum();
        // A row comes twice with opposite noise, which leaves the truth as the minimiser.
        measured[r] = random.nextGaussian();
        measured[r + 1] = -measured[r];
        for (int k = r; k < r + 2; k++) {
          for (int j = 0; j < P; j++) {
            rows.add(k, j, row[j] - 2 * sum / P);
            measured[k] += (row[j] - 2 * sum / P) * truth[j];
          }
        }
      }
      agents.add(Agent.named("a" + i).minimising(Objectives.leastSquares(rows.build(), measured)));
    }
    assertStopsSoonAt(truth, Problem.of(P, agents));
  }

  private static void assertStopsSoonAt(double[] minimiser, Problem problem) {
    Result result = Solver.create().solve(problem, Network.undirectedRandom(100, 0.3, 1));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.method()).isEqualTo(Profile.NEWTON);
    assertThat(result.x()).containsExactly(minimiser, within(1e-8));
    assertThat(result.rounds()).isLessThanOrEqualTo(40);
  }

  @Test
  void theProfilesStandSideBySide() {
    Study study = Study.leastSquares(8, Study.Data.PLANTED, 1);
    Comparison.Result found =
        Comparison.on(study.problem(), study.network()).run("auto,newton,admm").orElseThrow();
    assertThat(found.runs())
        .extracting(MethodResult::method)
        .containsExactly("auto", "newton", "admm");
    List<Iteration> costs =
        found.runs().stream().map(one -> one.reaching(MethodResult.FINE).orElseThrow()).toList();
    Result solved = Solver.create().solve(study.problem(), study.network());
    for (Iteration newton : costs.subList(0, 2)) {
      assertThat(newton.number()).isEqualTo(1);
      assertThat(newton.rounds()).isEqualTo(solved.rounds());
      assertThat(newton.numbersSent()).isEqualTo(solved.numbersSent());
    }
    assertThat(costs.get(2).number()).isGreaterThan(1);
    assertThat(found.notes()).anyMatch(note -> note.contains("Proximal Newton"));
  }

  @Test
  void newtonSaysWhyItDoesNotApply() {
    Matrix.Builder identity = Matrix.builder(9, 9);
    IntStream.range(0, 9).forEach(j -> identity.add(j, j, 1));
    double[] indefinite = {1, 2, 0, 2, 1, 0, 0, 0, 3};
    Agent agent =
        Agent.named("a").minimising(Objectives.leastSquares(identity.build(), indefinite));
    Problem problem =
        Problem.of(9, agent, Agent.named("b"))
            .within(ConstraintSet.of(9, Sets.psdCone(9)::project));
    Comparison.Result found =
        Comparison.on(problem, Network.ring(2)).run("newton,admm").orElseThrow();
    assertThat(found.runs()).extracting(MethodResult::method).containsExactly("admm");
    assertThat(found.refusals().get("newton")).contains("Newton steps cannot be taken");
  }

  /** min ½(v − 1)² + ½(u − 2)² + ½(w − 3)² + ½(u − 4)² with v + w = 2 and w ≤ 1.5. */
  @Test
  void theProfilesTakePrivateVariablesUsesAndCouplings() {
    Matrix last = Matrix.of(new double[] {0, 0, 1});
    Agent a =
        Agent.named("a")
            .using("v", "u")
            .withPrivate("w")
            .minimising(Objectives.leastSquares(Matrix.identity(3), new double[] {1, 2, 3}))
            .subjectTo(Rows.atMost(last, 1.5))
            .contributing("sum", last);
    Agent b =
        Agent.named("b")
            .using("u")
            .minimising(Objectives.leastSquares(Matrix.identity(1), new double[] {4}));
    Agent c = Agent.named("c").contributing("sum", Matrix.of(new double[] {0, 1}));
    Problem problem =
        Problem.of(List.of("u", "v"), List.of(Coupling.equal("sum", 2)), List.of(a, b, c));
    Comparison.Result found =
        Comparison.on(problem, Network.ring(3))
            .run("newton,admm:consensus=box,push-pull")
            .orElseThrow();
    assertThat(found.optimum().x()).containsExactly(new double[] {3, 0.5, 1.5}, within(1e-7));
    assertThat(found.refusals()).containsOnlyKeys("push-pull");
    assertThat(found.runs()).hasSize(2);
    for (MethodResult run : found.runs()) {
      assertThat(run.reaching(MethodResult.FINE).orElseThrow().equalityResidual()).isLessThan(1e-3);
    }
  }

  @Test
  void aProfileWithParametersCostsWhatASolveWithThemDoes() {
    Study study = Study.leastSquares(6, Study.Data.PLANTED, 1);
    Comparison.Result found =
        Comparison.on(study.problem(), study.network())
            .withRounds(400)
            .withProfileParameters("gamma=30,metric=diagonal")
            .run("paper:constant:0.1,consensus=quantised,bits=3")
            .orElseThrow();
    MethodResult run = found.runs().get(0);
    assertThat(run.setting())
        .isEqualTo("paper:schedule=constant:0.1,consensus=quantised:bits=3,gamma=30");
    assertThat(Comparison.methods(run.setting(), Plugins.discover()))
        .containsExactly(run.setting());
    Settings settings =
        Settings.defaults()
            .withProfile(Profile.PAPER)
            .withGamma(30)
            .withSchedule(Schedules.constant(0.1))
            .withConsensus(
                Plugins.discover().create(ConsensusStrategyProvider.class, "quantised:3"))
            .withTolerance(0)
            .withMaxIterations(5);
    List<Long> bits = new ArrayList<>();
    Solver.with(settings)
        .withListener(at -> bits.add(at.bitsSent()))
        .solve(study.problem(), study.network());
    assertThat(run.history().subList(0, 5)).map(Iteration::bitsSent).isEqualTo(bits);
  }

  @Test
  void rivalsRefuseAProblemWithoutOneCommonX() {
    Agent plain = Agent.named("b");
    Network ring = Network.undirectedRing(2);
    List<String> shared = List.of("u", "v");
    for (Problem problem :
        List.of(
            Problem.of(shared, List.of(), List.of(Agent.named("a").using("v", "u"), plain)),
            Problem.of(shared, List.of(), List.of(Agent.named("a").withPrivate("w"), plain)),
            Problem.of(
                shared, List.of(Coupling.equal("load", 1)), List.of(Agent.named("a"), plain)))) {
      assertThatThrownBy(() -> MethodRunner.on(problem, ring))
          .isInstanceOf(InvalidInputException.class)
          .hasMessageContaining("common to all agents");
      assertThat(
              Plugins.discover().create(MethodProvider.class, "push-pull").refusal(problem, ring))
          .get()
          .asString()
          .contains("common to all agents");
    }
  }
}
