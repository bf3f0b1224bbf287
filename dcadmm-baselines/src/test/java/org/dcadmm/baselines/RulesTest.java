package org.dcadmm.baselines;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.baselines.Fixtures.AGENTS;
import static org.dcadmm.baselines.Fixtures.DIRECTED;
import static org.dcadmm.baselines.Fixtures.P;
import static org.dcadmm.baselines.Fixtures.UNDIRECTED;
import static org.dcadmm.baselines.Fixtures.bowls;
import static org.dcadmm.baselines.Fixtures.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Message;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.MethodProvider;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.core.method.Peer;
import org.dcadmm.core.method.PeerContext;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Each method's invariants, costs and refusals. */
class RulesTest {
  private static final double STEP = 0.05;

  private static double gradient(int agent, double[] x) {
    return Fixtures.curvature(agent) * (x[0] - Fixtures.centre(agent, 0));
  }

  private static double sum(IntToDoubleFunction term) {
    return IntStream.range(0, AGENTS).mapToDouble(term).sum();
  }

  private static double[] pushed(double[] z) {
    double[] result = new double[AGENTS];
    for (int from = 0; from < AGENTS; from++) {
      int[] others = DIRECTED.outNeighbours(from);
      result[from] += z[from] / (1 + others.length);
      for (int to : others) {
        result[to] += z[from] / (1 + others.length);
      }
    }
    return result;
  }

  @ParameterizedTest
  @ValueSource(strings = {"extra-push", "pg-extra-push"})
  void extraPushFollowsThePublishedTwoStepRecursion(String name) {
    double[] z = new double[AGENTS];
    double[] v = new double[AGENTS];
    double[] history = new double[AGENTS];
    Arrays.fill(v, 1);
    for (double[][] x : Fixtures.path(bowls(), DIRECTED, method(name + ":" + STEP), 30)) {
      double[] mixed = pushed(z);
      double[] nextV = pushed(v);
      for (int i = 0; i < AGENTS; i++) {
        double descent = STEP * gradient(i, new double[] {z[i] / v[i]});
        double next = z[i] + mixed[i] - descent - history[i];
        history[i] = (z[i] + mixed[i]) / 2 - descent;
        z[i] = next;
        assertThat(x[i][0]).isCloseTo(next / nextV[i], within(1e-12));
      }
      v = nextV;
    }
  }

  /** Reads the trackers off the wire, where they travel as equal shares. */
  @ParameterizedTest
  @CsvSource({"push-pull,3", "push-diging,4"})
  void trackersSumToTheGradients(String name, int offset) {
    Method real = method(name + ":" + STEP);
    double[] excess = new double[20];
    double[] sizes = new double[20];
    Function<PeerContext, Peer> tapped =
        context ->
            new Peer() {
              private final Peer peer = real.peer(context);
              private int round;

              @Override
              public void send(Message message) {
                double gradient = gradient(context.index(), peer.estimate());
                peer.send(message);
                sizes[round] += Math.abs(gradient);
                excess[round++] += (1 + context.outDegree()) * message.numbers()[offset] - gradient;
              }

              @Override
              public boolean receive(Inbox inbox) {
                return peer.receive(inbox);
              }

              @Override
              public double[] estimate() {
                return peer.estimate();
              }
            };
    MethodRunner.on(bowls(), DIRECTED).run(new Rival(name, List.of(), tapped), excess.length);
    assertThat(Arrays.stream(sizes).min().orElseThrow()).isGreaterThan(1);
    assertThat(excess).containsExactly(new double[excess.length], within(1e-12));
  }

  /** CDA1's w sum to zero and W keeps sums, so only the gradients can move the network's total. */
  @ParameterizedTest
  @ValueSource(strings = {"cda1", "near-dgd"})
  void theTotalMovesByTheGradientsAlone(String name) {
    double[][] before = new double[AGENTS][P];
    for (double[][] after : Fixtures.path(bowls(), UNDIRECTED, method(name + ":" + STEP), 40)) {
      double[][] x = before;
      assertThat(sum(i -> after[i][0] - x[i][0] + STEP * gradient(i, x[i])))
          .isCloseTo(0, within(1e-12));
      before = after;
    }
  }

  @Test
  void admmsDualsSumToZero() {
    double[][] before = new double[AGENTS][P];
    for (double[][] after :
        Fixtures.path(bowls(), UNDIRECTED, method("decentralised-admm:2"), 20)) {
      double[][] x = before;
      // Each local step is stationary, and Σ d_i·m_i = Σ d_i·x_i.
      IntToDoubleFunction minusDual =
          i ->
              gradient(i, after[i])
                  + 4 * UNDIRECTED.inNeighbours(i).length * (after[i][0] - x[i][0]);
      assertThat(sum(minusDual)).isCloseTo(0, within(1e-11));
      before = after;
    }
  }

  @Test
  void nearDgdAndFdgdTakeTheirStatedRounds() {
    List<Long> rounds = new ArrayList<>();
    MethodRunner ring =
        MethodRunner.on(bowls(), Network.undirectedRing(AGENTS))
            .withListener(now -> rounds.add(now.rounds()));
    ring.run(method("near-dgd"), 16);
    assertThat(rounds).containsExactly(1L, 3L, 6L, 10L, 15L);
    rounds.clear();
    ring.run(method("fdgd"), 30); // σ = (1 + 2·cos 60°)/3, so (a, b) = (0, 3), (4, 7), (6, 9).
    assertThat(rounds).containsExactly(3L, 14L, 29L);
  }

  @ParameterizedTest
  @CsvSource({
    "cda1,3",
    "cda2,3",
    "extra-push,4",
    "pg-extra-push:1e-3,4",
    "push-pull,6",
    "push-diging,7",
    "subgradient-push,4",
    "fdgd,3",
    "near-dgd,3",
    "decentralised-admm:1,3"
  })
  void everyNumberOnEveryLinkIsCounted(String name, int length) {
    MethodRunner.Outcome outcome = MethodRunner.on(bowls(), UNDIRECTED).run(method(name), 7);
    assertThat(outcome.end()).isEqualTo(MethodRunner.End.MAX_ROUNDS);
    assertThat(outcome.numbersSent()).isEqualTo(7L * UNDIRECTED.links() * length);
    assertThat(method(method(name).name()).name()).isEqualTo(method(name).name());
  }

  @Test
  void cda2SendsItsMultipliersOnlyIfTheRowsAreShared() {
    Matrix row = Matrix.of(new double[] {1, 1, 0});
    for (int apart = 0; apart < 2; apart++) {
      int shift = apart;
      Problem problem = bowls((i, agent) -> agent.subjectTo(Rows.atMost(row, 1 + shift * i)));
      assertThat(MethodRunner.on(problem, UNDIRECTED).run(method("cda2"), 1).numbersSent())
          .isEqualTo((long) UNDIRECTED.links() * (P + 1 - apart));
    }
  }

  private static List<String> accepting(Problem problem, Network network) {
    return Plugins.discover().all(MethodProvider.class).stream()
        .map(MethodProvider::name)
        .filter(name -> method(name + ":1").refusal(problem, network).isEmpty())
        .toList();
  }

  @Test
  void eachRefusesWhatItCannotDo() {
    Matrix row = Matrix.of(new double[] {1, 1, 0});
    ConstraintSet ball = Sets.ball(new double[P], 1);
    assertThat(accepting(bowls(), UNDIRECTED)).hasSize(10);
    assertThat(accepting(bowls(), DIRECTED))
        .containsExactly(
            "extra-push", "pg-extra-push", "push-diging", "push-pull", "subgradient-push");
    assertThat(accepting(bowls().minimising(Objectives.l1(P, 1)), UNDIRECTED))
        .hasSize(8)
        .doesNotContain("fdgd", "near-dgd");
    assertThat(accepting(bowls().within(ball), UNDIRECTED))
        .containsExactly("cda1", "cda2", "decentralised-admm", "pg-extra-push");
    assertThat(accepting(bowls((i, agent) -> agent.within(ball)), UNDIRECTED))
        .containsExactly("cda1", "cda2", "decentralised-admm");
    assertThat(accepting(bowls((i, agent) -> agent.subjectTo(Rows.atMost(row, 1))), UNDIRECTED))
        .containsExactly("cda2", "decentralised-admm");
    assertThatThrownBy(() -> MethodRunner.on(bowls(), DIRECTED).run(method("cda1"), 1))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("undirected network");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"fdgd:0", "push-pull:NaN", "cda2:1,-1", "cda1:1,other", "decentralised-admm"})
  void badParametersAreRefused(String specification) {
    assertThatThrownBy(() -> method(specification)).isInstanceOf(InvalidInputException.class);
  }

  @Test
  void aRunStopsWhenAskedAndNamesAnAgentThatFails() {
    AtomicBoolean enough = new AtomicBoolean();
    MethodRunner runner = MethodRunner.on(bowls(), DIRECTED);
    MethodRunner.Outcome outcome =
        runner
            .withListener(now -> enough.set(now.iteration() == 4))
            .withCancellation(enough::get)
            .run(method("push-pull"), 100);
    assertThat(outcome.end()).isEqualTo(MethodRunner.End.STOPPED);
    assertThat(outcome.iterations()).isEqualTo(4);
    Method broken =
        new Rival(
            "broken",
            List.of(),
            context -> {
              throw new IllegalStateException("no peer");
            });
    assertThatThrownBy(() -> runner.run(broken, 1))
        .isInstanceOf(SolveException.class)
        .hasMessageContaining("'a0'");
  }
}
