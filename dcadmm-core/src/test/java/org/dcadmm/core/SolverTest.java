package org.dcadmm.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleSupplier;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Inbox;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.dcadmm.api.Objective;
import org.dcadmm.consensus.Strategies;
import org.jgrapht.Graph;
import org.jgrapht.graph.DefaultDirectedGraph;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** How runs end, and what happens when a plug-in misbehaves. */
class SolverTest {
  private static final Settings ENDLESS =
      Settings.defaults().withTolerance(0).withMaxIterations(Integer.MAX_VALUE);

  @ParameterizedTest
  @EnumSource(Profile.class)
  void anObjectiveThatThrowsEndsTheRunWithItsAgentsName(Profile profile) {
    Problem problem =
        problem(
            beyond(
                () -> {
                  throw new IllegalStateException("out of range");
                }));
    assertThatThrownBy(
            () ->
                Solver.with(Settings.defaults().withProfile(profile))
                    .solve(problem, Network.ring(2)))
        .isInstanceOf(SolveException.class)
        .hasMessageContainingAll("'east'", "out of range");
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void anObjectiveThatReturnsNanEndsTheRunWithItsAgentsName(Profile profile) {
    Result result =
        Solver.with(Settings.defaults().withProfile(profile))
            .solve(problem(beyond(() -> Double.NaN)), Network.ring(2));
    assertThat(result.status()).as(result.toString()).isEqualTo(Status.NUMERICAL_ERROR);
    assertThat(result.message()).contains("'east'", "NaN");
  }

  @Test
  void aProjectionThatReturnsNanEndsTheRun() {
    Agent broken = Agent.named("east").within(ConstraintSet.of(1, (v, z) -> z[0] = Double.NaN));
    Result result =
        Solver.create().solve(Problem.of(1, Agent.named("north"), broken), Network.ring(2));
    assertThat(result.status()).isEqualTo(Status.NUMERICAL_ERROR);
    assertThat(result.message()).contains("'east'", "set 1");
  }

  @Test
  void anObjectiveWithOnlyAValueIsRefused() {
    Objective bare =
        new Objective() {
          @Override
          public int dimension() {
            return 1;
          }

          @Override
          public double value(double[] x) {
            return 0;
          }
        };
    assertThatThrownBy(() -> Solver.create().solve(problem(bare), Network.ring(2)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("'east'", "O2");
  }

  @Test
  void aGradientProxOrProjectionAtOddsWithItselfIsRefused() {
    Objective halfGradient =
        Objective.smooth(
            1,
            (x, gradient) -> {
              gradient[0] = x[0] - 3;
              return gradient[0] * gradient[0];
            });
    Objective doubledProx =
        Objective.proximal(
            1,
            x -> Math.abs(x[0]),
            (v, step, z) -> z[0] = Math.signum(v[0]) * Math.max(0, Math.abs(v[0]) - 2 * step));
    ConstraintSet scaledIntoCube =
        ConstraintSet.of(
            2,
            (v, z) ->
                Arrays.setAll(
                    z, j -> v[j] / Math.max(1, Math.max(Math.abs(v[0]), Math.abs(v[1])))));
    assertThatThrownBy(() -> Solver.create().solve(problem(halfGradient), Network.ring(2)))
        .hasMessageContainingAll("'east'", "O3");
    assertThatThrownBy(() -> Solver.create().solve(problem(doubledProx), Network.ring(2)))
        .hasMessageContainingAll("'east'", "O5");
    assertThatThrownBy(
            () ->
                Solver.create()
                    .solve(
                        Problem.of(2, Agent.named("east").within(scaledIntoCube)), Network.ring(1)))
        .hasMessageContainingAll("'east'", "C2");
  }

  @Test
  void cancellingKeepsTheLastIterateAndItsResiduals() {
    AtomicBoolean cancelled = new AtomicBoolean();
    Result result =
        Solver.with(ENDLESS)
            .withListener(progress -> cancelled.set(progress.iteration() >= 40))
            .withCancellation(cancelled::get)
            .solve(problem(bowl(300)), Network.ring(2));
    assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
    assertThat(result.iterations()).isEqualTo(40);
    assertThat(result.x()[0]).isCloseTo(200, within(1e-6));
    assertThat(result.dualResidual()).isLessThan(1e-6);
  }

  @Test
  void interruptingTheThreadEndsTheRunAndKeepsTheFlag() {
    Result result =
        Solver.with(ENDLESS)
            .withListener(progress -> Thread.currentThread().interrupt())
            .solve(problem(bowl(300)), Network.ring(2));
    assertThat(Thread.interrupted()).isTrue();
    assertThat(result.status()).isEqualTo(Status.INTERRUPTED);
  }

  @Test
  void aTimeLimitEndsEvenSetUp() {
    Result result =
        Solver.with(ENDLESS.withTimeLimit(Duration.ofNanos(1)))
            .solve(problem(bowl(300)), Network.ring(2));
    assertThat(result.status()).isEqualTo(Status.TIME_LIMIT);
    assertThat(result.x()).containsExactly(0);
    assertThat(result.dualResidual()).isNaN();
  }

  @Test
  void aStrategyThatBreaksItsPromiseIsNamed() {
    ConsensusStrategy selfish =
        new ConsensusStrategy() {
          @Override
          public ConsensusNode node(NodeContext context) {
            return new OwnValue();
          }

          @Override
          public String name() {
            return "selfish";
          }
        };
    assertThatThrownBy(
            () ->
                Solver.with(Settings.defaults().withConsensus(selfish))
                    .solve(problem(bowl(300)), Network.ring(2)))
        .isInstanceOf(SolveException.class)
        .hasMessageContainingAll("'selfish'", "S3");
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM", "PAPER"})
  void aStrategyThatPromisesNothingCannotFakeSuccess(Profile profile) {
    ConsensusStrategy selfish =
        new ConsensusStrategy() {
          @Override
          public ConsensusNode node(NodeContext context) {
            return new OwnValue();
          }

          @Override
          public Set<Promise> promises() {
            return Set.of();
          }
        };
    Settings settings =
        Settings.defaults().withProfile(profile).withConsensus(selfish).withMaxIterations(300);
    assertThat(Solver.with(settings).solve(problem(bowl(300)), Network.ring(2)).status())
        .isIn(Status.MAX_ITERATIONS, Status.NO_CONSENSUS);
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM", "PAPER"})
  void aStrategyThatOnlyAveragesIsEnough(Profile profile) {
    ConsensusStrategy plain = context -> Strategies.epsilon().node(context);
    Result result =
        Solver.with(Settings.defaults().withProfile(profile).withConsensus(plain))
            .solve(problem(bowl(300)), Network.ring(2));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.x()[0]).isCloseTo(200, within(1e-3));
  }

  @Test
  void nodesAreMatchedToAgentsByName() {
    Graph<String, Object> graph = new DefaultDirectedGraph<>(null, Object::new, false);
    graph.addVertex("east");
    graph.addVertex("north");
    graph.addEdge("north", "east");
    assertThatThrownBy(() -> Solver.create().check(problem(bowl(1)), Network.of(graph)))
        .hasMessageContaining("'east' sends can reach 'north'");
  }

  @Test
  void partsOfTheWrongSizeAreRefusedWithTheirAgent() {
    assertThatThrownBy(() -> Problem.of(2, Agent.named("east").minimising(bowl(1))))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("'east'");
    assertThatThrownBy(() -> Rows.atMost(Matrix.of(new double[] {1}), Double.NaN))
        .hasMessageContaining("Row 1");
    assertThatThrownBy(() -> Problem.of(1, Agent.named("a"), Agent.named("a")))
        .hasMessageContaining("Two agents");
  }

  private static Problem problem(Objective east) {
    return Problem.of(
        1, Agent.named("north").minimising(bowl(100)), Agent.named("east").minimising(east));
  }

  private static Objective bowl(double centre) {
    return Objective.smooth(
        1,
        (x, gradient) -> {
          gradient[0] = x[0] - centre;
          return gradient[0] * gradient[0] / 2;
        });
  }

  /** Returns a bowl that misbehaves on the way to the answer, beyond where it is spot-checked. */
  private static Objective beyond(DoubleSupplier fault) {
    Objective.Gradient sound = bowl(300).gradient().orElseThrow();
    return Objective.smooth(
        1, (x, gradient) -> x[0] > 50 ? fault.getAsDouble() : sound.evaluate(x, gradient));
  }

  private static final class OwnValue implements ConsensusNode {
    private double[] value = new double[0];

    @Override
    public void start(double[] value, double tolerance) {
      this.value = value.clone();
    }

    @Override
    public void send(Message message) {}

    @Override
    public void receive(Inbox inbox) {}

    @Override
    public boolean finished() {
      return true;
    }

    @Override
    public void result(double[] average) {
      System.arraycopy(value, 0, average, 0, value.length);
    }
  }
}
