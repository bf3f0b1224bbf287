package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.dcadmm.api.ConsensusNode;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategy.Promise;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Message;
import org.dcadmm.api.NodeContext;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Threads, warm starts and checkpoints. */
class ResumingTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Profile.class)
  void anyNumberOfThreadsGivesTheSameBits(Profile profile) {
    Problem problem = Cases.logisticFit(2, 40);
    Settings settings = Cases.AUTO.withProfile(profile).withMaxIterations(40);
    Result one = Cases.solve(settings, problem);
    for (int threads : new int[] {2, 8}) {
      assertSame(Cases.solve(settings.withThreads(threads), problem), one);
    }
  }

  @RepeatedTest(20)
  void aWarmStartFromTheSolutionStopsWithinThreeIterations(RepetitionInfo run) {
    int seed = run.getCurrentRepetition();
    for (Problem problem :
        List.of(
            new PlantedMix(seed).problem,
            new PlantedProgram(seed, false).deal(3),
            Cases.logisticFit(seed, 6))) {
      for (Settings settings : List.of(Cases.AUTO, Cases.ADMM)) {
        Result cold = Cases.solve(settings, problem);
        Result warm =
            Solver.with(settings)
                .withWarmStart(cold.warmStart())
                .solve(problem, Network.ring(problem.agents().size()));
        Cases.assertSolved(warm, 1e-5, cold.x());
        assertThat(warm.iterations()).as(cold.method().toString()).isLessThanOrEqualTo(3);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Profile.class)
  void afterAnAgentChangesAWarmStartFindsTheNewAnswerSooner(Profile profile) {
    Settings settings = Cases.AUTO.withProfile(profile);
    Problem before = new PlantedProgram(6, true).deal(3);
    double[] nudge = new double[before.dimension()];
    Arrays.fill(nudge, 0.002);
    Problem after = before.replacing(before.agents().get(1).minimising(Objectives.linear(nudge)));
    Result cold = Cases.solve(settings, after);
    Result warm =
        Solver.with(settings)
            .withWarmStart(Cases.solve(settings, before).warmStart())
            .solve(after, Network.ring(3));
    Cases.assertSolved(warm, 1e-4, cold.x());
    assertThat(warm.iterations()).isBetween(1, cold.iterations() - 1);
  }

  @Test
  void aWarmStartOfAnotherShapeIsUsedAsFarAsItFits() {
    PlantedProgram qp = new PlantedProgram(6, true);
    Solver warm =
        Solver.with(Cases.AUTO).withWarmStart(Cases.solve(Cases.PAPER, qp.deal(2)).warmStart());
    Cases.assertSolved(warm.solve(qp.deal(5), Network.ring(5)), 1e-4, qp.optimum);
    assertThatThrownBy(() -> warm.solve(Cases.logisticFit(1, 20), Network.ring(4)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("warm start");
  }

  @RepeatedTest(12)
  void aRunResumedFromACheckpointHasTheSameBits(RepetitionInfo run) {
    int seed = run.getCurrentRepetition();
    Settings settings =
        seed % 3 == 0
            ? Cases.PAPER
            : seed % 3 == 1
                ? Cases.AUTO.withProfile(seed % 2 == 0 ? Profile.AUTO : Profile.ADMM)
                : Cases.AUTO.withMetric(Metric.DIAGONAL).withConsensus(Strategies.epsilon());
    assertResumes(
        settings, seed % 4 == 0 ? Cases.logisticFit(seed, 6) : new PlantedMix(seed).problem, 3);
  }

  @Test
  void soDoesTheCountOfPackedBits() {
    assertResumes(Cases.ADMM.withConsensus(Strategies.quantised(3)), Cases.logisticFit(1, 6), 3);
  }

  @Test
  void soDoesAPackedMessageThatIsStillBeingRepeated() {
    Problem problem = Cases.logisticFit(1, 6);
    assertResumes(
        Cases.ADMM.withConsensus(new PaddedTree()).withFaults(Faults.parse("loss=0.3")),
        problem,
        3);
  }

  @Test
  void quasiNewtonStepsResumeToo() {
    assertResumes(
        Cases.AUTO, new WideFit(1, WideFit.Loss.LOGISTIC, WideFit.Penalty.L1, 1).problem, 3);
  }

  @Test
  void aSearchForACertificateResumesToo() {
    Random random = new Random(5);
    double[][] rows = Draws.rows(random, 3, 4);
    Problem unbounded =
        Problem.of(
            4,
            Agent.named("a")
                .minimising(Objectives.linear(Draws.vector(random, 4)))
                .subjectTo(Rows.equal(Matrix.of(rows[0]), 1)),
            Agent.named("b").subjectTo(Rows.equal(Matrix.of(rows[1], rows[2]), 1, 2)));
    assertResumes(Cases.ADMM, unbounded, 12);
  }

  @Test
  void aDamagedCheckpointFallsBackAndAForeignOneIsRefused() throws IOException {
    Problem problem = Cases.logisticFit(1, 6);
    checkpointed(Cases.AUTO.withMaxIterations(4), problem);
    checkpointed(Cases.AUTO.withMaxIterations(5), problem);
    Path newest = folder.resolve("checkpoint-0000000005.bin");
    byte[] bytes = Files.readAllBytes(newest);
    bytes[bytes.length / 2] ^= 1;
    Files.write(newest, bytes);

    List<Integer> seen = new ArrayList<>();
    Result resumed =
        Solver.with(Cases.AUTO)
            .withCheckpoints(folder)
            .withListener(progress -> seen.add(progress.iteration()))
            .solve(problem, Network.ring(4));

    assertThat(seen.get(0)).isEqualTo(5);
    assertSame(resumed, Cases.solve(Cases.AUTO, problem));
    assertThatThrownBy(() -> checkpointed(Cases.AUTO, Cases.logisticFit(2, 6)))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("another problem");
  }

  private void assertResumes(Settings settings, Problem problem, int breaks) {
    Result whole = Cases.solve(settings, problem);
    for (int k = 1; k <= breaks; k++) {
      int limit = k * whole.iterations() / (breaks + 1);
      assertThat(checkpointed(settings.withMaxIterations(limit), problem).iterations())
          .isEqualTo(limit);
    }
    assertSame(checkpointed(settings, problem), whole);
  }

  private Result checkpointed(Settings settings, Problem problem) {
    return Solver.with(settings)
        .withCheckpoints(folder)
        .solve(problem, Network.ring(problem.agents().size()));
  }

  private static void assertSame(Result actual, Result expected) {
    assertThat(actual.x()).containsExactly(expected.x());
    assertThat(actual.status()).isEqualTo(expected.status());
    assertThat(actual.rounds()).isEqualTo(expected.rounds());
    assertThat(actual.numbersSent()).isEqualTo(expected.numbersSent());
    assertThat(actual.bitsSent()).isEqualTo(expected.bitsSent());
  }

  /** {@code tree}, with ten packed bits after every message. */
  private record PaddedTree() implements ConsensusStrategy {
    @Override
    public Set<Promise> promises() {
      return Strategies.tree().promises();
    }

    @Override
    public ConsensusNode node(NodeContext context) {
      ConsensusNode tree = Strategies.tree().node(context);
      InvocationHandler padding =
          (proxy, method, arguments) -> {
            Object returned = method.invoke(tree, arguments);
            if (method.getName().equals("send")
                && arguments[0] instanceof Message sent
                && sent.length() > 0) {
              sent.pack(5, 3);
              sent.pack(1, 7);
            }
            return returned;
          };
      return (ConsensusNode)
          Proxy.newProxyInstance(
              getClass().getClassLoader(), new Class<?>[] {ConsensusNode.class}, padding);
    }
  }
}
