package org.dcadmm.baselines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.baselines.Fixtures.DIRECTED;
import static org.dcadmm.baselines.Fixtures.P;
import static org.dcadmm.baselines.Fixtures.UNDIRECTED;
import static org.dcadmm.baselines.Fixtures.bottom;
import static org.dcadmm.baselines.Fixtures.bowls;
import static org.dcadmm.baselines.Fixtures.method;

import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Where each method ends up, against closed forms. */
class LimitsTest {
  private static double error(Problem problem, Network network, String method, double[] answer) {
    List<double[][]> path = Fixtures.path(problem, network, method(method), 3000);
    double worst = 0;
    for (double[] x : path.get(path.size() - 1)) {
      for (int j = 0; j < P; j++) {
        worst = Math.max(worst, Math.abs(x[j] - answer[j]));
      }
    }
    return worst;
  }

  private static double[] scaled(double[] x, double factor) {
    return Arrays.stream(x).map(value -> factor * value).toArray();
  }

  private static double norm(double[] x) {
    return Math.sqrt(Arrays.stream(x).map(value -> value * value).sum());
  }

  private static double[] shrunk(double weight) {
    double cut = weight / Fixtures.totalCurvature();
    return Arrays.stream(bottom())
        .map(v -> Math.signum(v) * Math.max(0, Math.abs(v) - cut))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"extra-push:0.1", "pg-extra-push:0.1", "push-pull:0.1", "push-diging:0.1"})
  void exactOnADirectedNetwork(String method) {
    assertThat(DIRECTED.isUndirected()).isFalse();
    assertThat(error(bowls(), DIRECTED, method, bottom())).isLessThan(1e-10);
  }

  @ParameterizedTest
  @CsvSource({
    "cda1:0.1,1e-10",
    "near-dgd:0.6,1e-8",
    "decentralised-admm:0.5,1e-10",
    "fdgd:0.3,1e-4",
    "'cda2:1,1',1e-2"
  })
  void exactOnAnUndirectedNetwork(String method, double accuracy) {
    assertThat(error(bowls(), UNDIRECTED, method, bottom())).isLessThan(accuracy);
  }

  @Test
  void subgradientPushKeepsABiasInProportionToItsStep() {
    double large = error(bowls(), DIRECTED, "subgradient-push:0.02", bottom());
    double small = error(bowls(), DIRECTED, "subgradient-push:0.01", bottom());
    assertThat(large / small).isBetween(1.9, 2.1);
    assertThat(error(bowls(), DIRECTED, "subgradient-push:0.2,0.5", bottom()))
        .isLessThan(small / 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"pg-extra-push:0.1", "cda1:0.1,prox", "decentralised-admm:0.5"})
  void aProxIsExactWithL1CountedOnceAndABall(String method) {
    assertThat(shrunk(3)[2]).isZero();
    Problem lasso = bowls().minimising(Objectives.l1(P, 3));
    assertThat(error(lasso, UNDIRECTED, method, shrunk(3))).isLessThan(1e-9);
    Problem confined = lasso.within(Sets.ball(new double[P], 1));
    assertThat(error(confined, UNDIRECTED, method, scaled(shrunk(3), 1 / norm(shrunk(3)))))
        .isLessThan(1e-8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"extra-push:0.01", "push-pull:0.01", "push-diging:0.01", "cda1:0.01"})
  void aSubgradientChattersAtAKinkButIsExactAwayFromIt(String method) {
    assertThat(error(bowls().minimising(Objectives.l1(P, 3)), UNDIRECTED, method, shrunk(3)))
        .isBetween(1e-5, 2e-2);
    double[] pulledIn = scaled(bottom(), 1 - 3 / Fixtures.totalCurvature() / norm(bottom()));
    assertThat(error(bowls().minimising(Objectives.l2Norm(P, 3)), UNDIRECTED, method, pulledIn))
        .isLessThan(1e-6);
  }

  /** The two rows are not orthogonal, so one pass over them would not do. */
  @ParameterizedTest
  @CsvSource({"cda1:0.08,1e-9", "decentralised-admm:0.5,1e-9", "'cda2:2,1',5e-2"})
  void oneAgentsEqualitiesBindAll(String method, double accuracy) {
    Rows rows = Rows.equal(Matrix.of(new double[] {1, 1, 0}, new double[] {1, 0, 0}), 1, 0.25);
    Problem problem = bowls((i, agent) -> i == 1 ? agent.subjectTo(rows) : agent);
    assertThat(error(problem, UNDIRECTED, method, new double[] {0.25, 0.75, bottom()[2]}))
        .isLessThan(accuracy);
  }

  @ParameterizedTest
  @CsvSource({"decentralised-admm:0.5,1e-9", "'cda2:0.5,0.7',2e-2"})
  void inequalitiesAndPrivateSetsBind(String method, double accuracy) {
    Rows rows = Rows.atMost(Matrix.of(new double[] {0, 1, 0}, new double[] {1, 0, 0}), 1.5, 50);
    ConstraintSet box = Sets.box(new double[] {-9, -9, 0.5}, new double[] {9, 9, 9});
    Problem problem = bowls((i, agent) -> (i == 4 ? agent.within(box) : agent).subjectTo(rows));
    assertThat(error(problem, UNDIRECTED, method, new double[] {bottom()[0], 1.5, 0.5}))
        .isLessThan(accuracy);
  }

  @Test
  void extraPushDivergesOnADirectedRingWhereTrackingDoesNot() {
    MethodRunner ring = MethodRunner.on(bowls(), Network.ring(Fixtures.AGENTS));
    MethodRunner.Outcome outcome = ring.run(method("extra-push:1e-6"), 5000);
    assertThat(outcome.end()).isEqualTo(MethodRunner.End.DIVERGED);
    assertThat(outcome.rounds()).isLessThan(5000);
    assertThat(ring.run(method("push-pull:0.05"), 2000).x())
        .containsExactly(bottom(), within(1e-10));
  }
}
