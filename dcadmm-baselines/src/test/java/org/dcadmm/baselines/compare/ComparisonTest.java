package org.dcadmm.baselines.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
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
    Problem problem = Problem.of(9, agent, Agent.named("b")).within(Sets.psdCone(9));
    Comparison.Result found =
        Comparison.on(problem, Network.ring(2)).run("newton,admm").orElseThrow();
    assertThat(found.runs()).extracting(MethodResult::method).containsExactly("admm");
    assertThat(found.refusals().get("newton")).contains("Newton steps cannot be taken");
  }

  @Test
  void aProblemWithoutOneCommonXIsRefused() {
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
      assertThatThrownBy(() -> Comparison.on(problem, ring))
          .hasMessageContaining("common to all agents");
      assertThatThrownBy(() -> Optimum.of(problem, () -> false))
          .hasMessageContaining("common to all agents");
      assertThat(
              Plugins.discover().create(MethodProvider.class, "push-pull").refusal(problem, ring))
          .get()
          .asString()
          .contains("common to all agents");
    }
  }
}
