package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A term or a set on Ax + b gives the answer that it gives on a private copy of that image. */
class ImagesTest {
  private static final int P = 6;
  private static final int M = 4;

  static Stream<Object> parts() {
    Random random = new Random(1);
    Matrix a = Matrix.of(Draws.rows(random, 5, M));
    double[] b = Draws.vector(random, 5);
    double[] labels = Arrays.stream(b).map(Math::signum).toArray();
    Objective norm = Objectives.l2Norm(M, 2);
    return Stream.of(
        Objectives.leastSquares(a, b),
        Objectives.logistic(a, labels),
        Objectives.hinge(a, labels),
        Objectives.huber(a, b, 1),
        Objectives.l1(M, 1),
        Objectives.l2Squared(M, 1),
        norm,
        Objectives.totalVariation(M, 1),
        Objectives.negativeLog(M, 1),
        Objectives.entropy(M, 1),
        Objective.proximal(M, norm::value, norm.prox().orElseThrow()),
        Objective.smooth(M, Objectives.logistic(a, labels).gradient().orElseThrow()),
        Sets.box(M, 0.5, 1.5),
        Sets.ball(new double[M], 3),
        Sets.l1Ball(M, 5),
        Sets.simplex(M, 4),
        Sets.secondOrderCone(M),
        Sets.powerCone(M, 0.4, 0.6),
        Sets.psdCone(M),
        ConstraintSet.of(M, Sets.l1Ball(M, 5)::project));
  }

  @ParameterizedTest
  @MethodSource("parts")
  void inEveryProfile(Object part) {
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(31L * seed + 7);
      double[][] rows = Draws.rows(random, M, P);
      for (int r = 0; r < M; r++) {
        for (int j = 0; j < P; j++) {
          // Dense but for one variable, then a choice of variables, and then scaled ones.
          rows[r][j] =
              seed < 2 ? (j == 1 ? 0 : rows[r][j]) : j == P - 1 - r ? (seed == 2 ? 1 : r - 1.5) : 0;
        }
      }
      double[] b = seed == 2 ? new double[M] : Draws.vector(random, M);
      Agent other =
          Agent.named("other")
              .minimising(Cases.squaredDistance(Draws.times(2, Draws.vector(random, P))));
      double[] expected =
          Arrays.copyOf(
              Cases.solve(
                      Cases.AUTO,
                      Problem.of(
                          Problem.of(P, other).sharedNames(),
                          List.of(Coupling.equal("tie", b)),
                          Stream.concat(Stream.of(other), holders(part, rows).stream()).toList()))
                  .x(),
              P);
      Matrix a = Matrix.of(rows);
      Agent own = Agent.named("own");
      Problem plain = Problem.of(P, own, other);
      Problem problem =
          part instanceof Objective term
              ? (seed == 1
                  ? plain.minimising(term, a, b)
                  : plain.replacing(own.minimising(term, a, b)))
              : (seed == 1
                  ? plain.within((ConstraintSet) part, a, b)
                  : plain.replacing(own.within((ConstraintSet) part, a, b)));
      for (Settings settings :
          List.of(Cases.AUTO, Cases.ADMM.withMetric(Metric.DIAGONAL), Cases.PAPER)) {
        Result result = Cases.solve(settings, problem);
        assertThat(result.status())
            .as("seed %d, %s: %s", seed, settings.profile(), result)
            .isEqualTo(Status.SOLVED);
        assertThat(result.x())
            .as("seed %d, %s", seed, settings.profile())
            .containsExactly(expected, within(2e-4));
      }
    }
  }

  @Test
  void rowsThatMissTheDomainInAnImageConflictAndHideNoRay() {
    Problem problem =
        Problem.of(
            3,
            Agent.named("a")
                .minimising(Objectives.negativeLog(1, 1), Cases.row(1, 1, 0), new double[] {-2})
                .minimising(Objectives.linear(new double[] {0, 0, 1})),
            Agent.named("b").subjectTo(Rows.atMost(Cases.row(1, 1, 0), 1)));
    assertThat(Cases.solve(Cases.AUTO, problem).status()).isEqualTo(Status.INFEASIBLE);
  }

  @Test
  void theSetOfAnImageProjectsAndAMapOfTheWrongSizeIsRefused() {
    double[] nearest = new double[2];
    Agent.named("a")
        .within(Sets.ball(new double[1], 1), Cases.row(1, 1), new double[] {-1})
        .sets()
        .get(0)
        .project(new double[] {3, 1}, nearest);
    assertThat(nearest).containsExactly(new double[] {2, 0}, within(1e-12));
    assertThatThrownBy(
            () -> Agent.named("a").within(Sets.exponentialCone(), Cases.row(1, 1), new double[1]))
        .hasMessageContainingAll("3 variables", "1 rows");
  }

  /** The image is the private vector of one agent, which a coupling ties to another's Ax + b. */
  private static List<Agent> holders(Object part, double[][] rows) {
    Agent copy = Agent.named("copy").using().withPrivate(M).contributing("tie", Matrix.identity(M));
    return List.of(
        part instanceof Objective term ? copy.minimising(term) : copy.within((ConstraintSet) part),
        Agent.named("map")
            .contributing(
                "tie",
                Matrix.of(
                    Arrays.stream(rows)
                        .map(row -> Draws.times(-1, row))
                        .toArray(double[][]::new))));
  }
}
