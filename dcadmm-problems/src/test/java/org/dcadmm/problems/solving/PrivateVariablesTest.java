package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

class PrivateVariablesTest {
  private static final List<String> SHARED = List.of("a", "b", "c");
  private static final int[][] USES = {{0, 1}, {2, 1}, {2, 0}};
  private static final int OWN = 3;
  private static final int ROWS = 8;

  @ParameterizedTest
  @CsvSource({
    "ADMM, tree, false", "ADMM, tree, true", "ADMM, box, false", "ADMM, box, true",
    "AUTO, tree, false", "AUTO, tree, true", "AUTO, box, true", "PAPER, box, false"
  })
  void noPrivateValueOfAnyIterationIsSent(Profile profile, String strategy, boolean coupled) {
    assertThat(sentValues(zones(true, coupled), profile, strategy)).isEmpty();
  }

  /** A contribution B·v is sent, so the same search finds v when B is the identity. */
  @Test
  void theSearchFindsAContribution() {
    assertThat(sentValues(new Fleet(3, 3).coupled(), Profile.AUTO, "tree")).isNotEmpty();
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM", "PAPER"})
  void theAnswerIsThatOfOneCommonX(Profile profile) {
    Result result =
        Solver.with(Settings.defaults().withProfile(profile))
            .solve(zones(true, false), Network.ring(3));
    Result common = Solver.create().solve(zones(false, false), Network.ring(3));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.x()).containsExactly(common.x(), within(1e-4));
    assertThat(result.names()).startsWith("a", "b", "c", "zone-0.x1").endsWith("zone-2.x3");
    assertThat(result.sharedVariables()).isEqualTo(SHARED.size());
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void anIterationsExchangesDoNotGrowWithTheFleet(Profile profile) {
    assertThat(longestExchange(48, profile)).isEqualTo(longestExchange(6, profile));
  }

  /** Looks at the second and third iterations, as the first includes the set-up. */
  private static int longestExchange(int vehicles, Profile profile) {
    RecordingStrategy recorder = new RecordingStrategy(Strategies.tree());
    List<Integer> sentSoFar = new ArrayList<>();
    Solver.with(Settings.defaults().withProfile(profile).withConsensus(recorder))
        .withListener(progress -> sentSoFar.add(recorder.terms.size()))
        .solve(new Fleet(vehicles, 3).coupled(), Network.exponential(vehicles));
    return recorder.terms.subList(sentSoFar.get(0), sentSoFar.get(2)).stream()
        .mapToInt(term -> term.length)
        .max()
        .orElseThrow();
  }

  /** Returns the values that the private variables took and that were sent, up to their sign. */
  private static List<Double> sentValues(Problem problem, Profile profile, String strategy) {
    RecordingStrategy recorder =
        new RecordingStrategy(strategy.equals("tree") ? Strategies.tree() : Strategies.box());
    List<double[]> iterates = new ArrayList<>();
    Result result =
        Solver.with(Settings.defaults().withProfile(profile).withConsensus(recorder))
            .withListener(progress -> iterates.add(progress.x()))
            .solve(problem, Network.ring(3));
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(recorder.messages).isNotEmpty();
    iterates.add(result.x());
    TreeSet<Double> sent = new TreeSet<>();
    Stream.concat(recorder.messages.stream(), recorder.terms.stream())
        .flatMapToDouble(Arrays::stream)
        .forEach(number -> sent.add(Math.abs(number)));
    return iterates.stream()
        .flatMapToDouble(x -> Arrays.stream(x, problem.sharedDimension(), x.length))
        .map(Math::abs)
        .filter(
            value -> value > 0 && !sent.subSet(value * (1 - 1e-12), value * (1 + 1e-12)).isEmpty())
        .boxed()
        .toList();
  }

  /** Three least-squares fits, each in two shared variables and three that no other agent uses. */
  private static Problem zones(boolean declared, boolean coupled) {
    SplittableRandom random = new SplittableRandom(7);
    int n = SHARED.size() + USES.length * OWN;
    List<Agent> agents = new ArrayList<>();
    for (int i = 0; i < USES.length; i++) {
      int first = SHARED.size() + i * OWN;
      int[] places = {USES[i][0], USES[i][1], first, first + 1, first + 2};
      Matrix.Builder a = Matrix.builder(ROWS, declared ? places.length : n);
      for (int k = 0; k < ROWS * places.length; k++) {
        int column = k % places.length;
        a.add(k / places.length, declared ? column : places[column], random.nextDouble(-2, 2));
      }
      Agent agent =
          Agent.named("zone-" + i)
              .minimising(
                  Objectives.leastSquares(a.build(), random.doubles(ROWS, -5, 5).toArray()));
      agent =
          declared
              ? agent.using(SHARED.get(places[0]), SHARED.get(places[1])).withPrivate(OWN)
              : agent;
      agents.add(
          coupled ? agent.contributing("total", Matrix.of(new double[] {0, 0, 1, 2, 3})) : agent);
    }
    return declared
        ? Problem.of(SHARED, coupled ? List.of(Coupling.equal("total", 4)) : List.of(), agents)
        : Problem.of(n, agents);
  }
}
