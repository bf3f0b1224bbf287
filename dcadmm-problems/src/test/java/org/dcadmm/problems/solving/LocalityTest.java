package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.NodeContext;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Large networks whose agents hold only the variables that they use, against the whole interface.
 */
class LocalityTest {
  private static final int SIDE = 6;
  private static final int N = SIDE * SIDE;
  private static final Settings NEWTON = Cases.AUTO.withProfile(Profile.NEWTON);

  /** The same trees, in a strategy that has only the methods of the releases. */
  private static final ConsensusStrategy WHOLE =
      new ConsensusStrategy() {
        private final ConsensusStrategy tree = Strategies.tree();

        @Override
        public ConsensusNode node(NodeContext context) {
          return tree.node(context);
        }

        @Override
        public Set<Promise> promises() {
          return tree.promises();
        }
      };

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theAnswerIsTheSameForFewerNumbersAndHasTheSameBitsUnderFaults(boolean twoWay) {
    Network network = twoWay ? lattice() : Draws.network(new Random(1), N);
    Result whole = Solver.with(NEWTON.withConsensus(WHOLE)).solve(field(), network);
    Result local = Solver.with(NEWTON).solve(field(), network);
    Cases.assertSolved(local, 1e-6, whole.x());
    assertThat(local.methodReason()).contains("only the variables that it uses");
    assertThat(local.sharedSetMultipliers().get(0))
        .containsExactly(whole.sharedSetMultipliers().get(0), within(1e-5));
    assertThat(local.numbersSent()).isLessThan(whole.numbersSent() / 2);
    for (String faults : List.of("delay=2", "loss=0.2,duplicate=0.2,reorder=0.2")) {
      assertThat(
              Solver.with(NEWTON.withFaults(Faults.parse(faults)).withThreads(2))
                  .solve(field(), network)
                  .x())
          .isEqualTo(local.x());
    }
  }

  @Test
  void aRunIsResumedCheckedAndStartedFrom() {
    Result straight = Solver.with(NEWTON).solve(field(), lattice());
    Result early =
        Solver.with(NEWTON.withMaxIterations(3)).withCheckpoints(folder).solve(field(), lattice());
    assertThat(Solver.with(NEWTON).verify(field(), lattice(), early.warmStart()).holds()).isFalse();
    assertThatThrownBy(
            () -> Solver.with(Cases.ADMM).withCheckpoints(folder).solve(field(), lattice()))
        .hasMessageContaining("Resume it with");
    assertThat(Solver.with(NEWTON).withCheckpoints(folder).solve(field(), lattice()).x())
        .isEqualTo(straight.x());
    assertThat(Solver.with(NEWTON).verify(field(), lattice(), straight.warmStart()).holds())
        .isTrue();
    assertThat(
            Solver.with(NEWTON)
                .withWarmStart(straight.warmStart())
                .solve(field(), lattice())
                .iterations())
        .isZero();
    Cases.assertSolved(
        Solver.with(Cases.ADMM).withWarmStart(straight.warmStart()).solve(field(), lattice()),
        1e-5,
        straight.x());
  }

  @Test
  void aRunThatIsCutOffIsMeasured() {
    AtomicInteger iterations = new AtomicInteger();
    Result result =
        Solver.with(NEWTON)
            .withListener(progress -> iterations.incrementAndGet())
            .withCancellation(() -> iterations.get() >= 3)
            .solve(field(), lattice());
    assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(result.dualResidual()).isBetween(1e-6, 1e3);
  }

  /** Each agent of a cycle keeps the next one's variable above its own by a step. */
  @ParameterizedTest
  @CsvSource({
    "0.1, 0, false, INFEASIBLE",
    "0, -1, false, UNBOUNDED",
    "0, -1e-7, false, UNBOUNDED",
    "0, -1, true, SOLVED",
    "-1e-6, 1, true, SOLVED"
  })
  void verdictsThatNoAgentCanSeeAloneAreReached(
      double step, double slope, boolean bounded, Status verdict) {
    List<Agent> agents =
        IntStream.range(0, N)
            .mapToObj(
                i ->
                    Agent.named("s" + i)
                        .using("x" + (i + 1), "x" + ((i + 1) % N + 1))
                        .minimising(Objectives.linear(new double[] {i == 7 ? slope : 0, 0}))
                        .subjectTo(Rows.atLeast(Cases.row(-1, 1), step)))
            .toList();
    Problem cycle = Problem.of(N, agents);
    Result result =
        Solver.with(NEWTON).solve(bounded ? cycle.within(Sets.box(N, -2, 2)) : cycle, lattice());
    assertThat(result.status()).as("%s", result).isEqualTo(verdict);
    assertThat(result.methodReason()).contains("only the variables that it uses");
    if (bounded) {
      assertThat(result.objective()).isCloseTo(-2, within(1e-6));
    }
  }

  /**
   * Sensors with terms of several kinds, under a shared penalty and box, with a variable that
   * nobody uses.
   */
  private static Problem field() {
    Random random = new Random(2);
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < N; i++) {
      Agent agent =
          Agent.named("s" + i)
              .using(
                  "x" + (i + 1),
                  "x" + ((i + 1) % N + 1),
                  "x" + ((i + SIDE) % N + 1),
                  "x" + (N + 1 + i))
              .minimising(
                  Objectives.leastSquares(
                      Matrix.of(Draws.rows(random, 4, 4)), Draws.vector(random, 4)));
      agents.add(
          switch (i % 3) {
            case 0 -> agent.subjectTo(Rows.atMost(Matrix.of(Draws.rows(random, 2, 4)), 0.1, 0.2));
            case 1 -> agent.within(Sets.ball(new double[4], 0.5));
            default -> agent.minimising(Objectives.totalVariation(4, 0.3));
          });
    }
    int p = 2 * N + 1;
    return Problem.of(p, agents)
        .minimising(Objectives.l1(p, 0.1))
        .minimising(Cases.squaredDistance(Draws.vector(random, p)))
        .within(Sets.box(p, -0.4, 0.4));
  }

  private static Network lattice() {
    return Network.of(
        N,
        IntStream.range(0, N * N)
            .mapToObj(k -> new int[] {k / N, k % N})
            .filter(
                link ->
                    Math.abs(link[0] / SIDE - link[1] / SIDE)
                            + Math.abs(link[0] % SIDE - link[1] % SIDE)
                        == 1)
            .toArray(int[][]::new));
  }
}
