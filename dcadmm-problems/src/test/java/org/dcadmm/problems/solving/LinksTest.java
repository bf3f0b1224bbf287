package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.consensus.Strategies;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whole solves under every consensus strategy, and over bad links. */
class LinksTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "epsilon",
        "box",
        "exact-ratio",
        "delay-tolerant",
        "loss-tolerant",
        "quantised",
        "weight-balancing"
      })
  void everyStrategyServesBothProfiles(String name) {
    ConsensusStrategy strategy = Plugins.discover().create(ConsensusStrategyProvider.class, name);
    for (int seed = 1; seed <= 5; seed++) {
      PlantedMix mix = new PlantedMix(seed);
      for (Settings settings : List.of(Cases.AUTO, Cases.PAPER)) {
        Cases.assertSolved(
            Solver.with(settings.withConsensus(strategy)).solve(mix.problem, mix.network),
            1e-4,
            mix.optimum);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "loss=0.3,delay=5",
        "delay=5",
        "reorder=0.5",
        "loss=0.3,burst=30",
        "duplicate=0.4,delay=2",
        "churn=7"
      })
  void badLinksGiveTheSameAnswer(String faults) {
    PlantedProgram qp = new PlantedProgram(4, true);
    Network network = Draws.network(new Random(8), 5);
    for (Settings settings : List.of(Cases.AUTO, Cases.ADMM, Cases.PAPER)) {
      Solver solver = Solver.with(settings.withFaults(Faults.parse(faults)));
      Result result = solver.solve(qp.deal(5), network);
      Cases.assertSolved(result, 1e-4, qp.optimum);
      assertThat(result.rounds())
          .isGreaterThan(Solver.with(settings).solve(qp.deal(5), network).rounds());
    }
  }

  @Test
  void faultsRepeatWithTheirSeedAndListenersSeeEveryIteration() {
    Problem problem = Cases.logisticFit(1, 4);
    Settings lossy = Cases.ADMM.withFaults(Faults.parse("loss=0.3,delay=2"));
    List<Integer> seen = new ArrayList<>();
    Result watched =
        Solver.with(lossy)
            .withListener(progress -> seen.add(progress.iteration()))
            .solve(problem, Network.ring(4));
    assertThat(seen)
        .containsExactlyElementsOf(IntStream.rangeClosed(1, watched.iterations()).boxed().toList());
    assertThat(Cases.solve(lossy, problem).x()).containsExactly(watched.x());
    assertThat(Cases.solve(lossy.withSeed(2), problem).rounds()).isNotEqualTo(watched.rounds());
  }

  @Test
  void aStrategyThatCannotStandTheLinksIsRefusedNamingOneThatCan() {
    Problem problem = Cases.logisticFit(1, 4);
    assertThatThrownBy(
            () ->
                Cases.solve(
                    Cases.AUTO.withConsensus(Strategies.box()).withFaults(Faults.parse("delay=1")),
                    problem))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("'box'", "'delay-tolerant'");
    assertThatThrownBy(
            () ->
                Cases.solve(
                    Cases.AUTO
                        .withConsensus(Strategies.delayTolerant())
                        .withFaults(Faults.parse("loss=0.1")),
                    problem))
        .hasMessageContaining("Use 'tree' or 'loss-tolerant'");
  }

  /** Only one link is up in any round, and the ring's go against the order of their rounds. */
  @Test
  void contactsOfWhichNoRoundIsConnectedGiveTheSameAnswer() {
    PlantedProgram qp = new PlantedProgram(4, true);
    List<Faults.Contact> table =
        IntStream.range(0, 5)
            .mapToObj(i -> new Faults.Contact("" + i, "" + (i + 1) % 5, 9 - 2 * i, 9 - 2 * i))
            .toList();
    for (Settings settings : List.of(Cases.AUTO, Cases.ADMM, Cases.PAPER)) {
      Solver solver =
          Solver.with(settings.withFaults(Faults.parse("loss=0.1").withContacts(table)));
      Cases.assertSolved(solver.solve(qp.deal(5), Network.complete(5)), 1e-4, qp.optimum);
    }
    Solver broken =
        Solver.with(Cases.AUTO.withFaults(Faults.none().withContacts(table.subList(0, 4))));
    assertThatThrownBy(() -> broken.check(qp.deal(5), Network.ring(5)))
        .hasMessageMatching(".*not strongly connected.*that '.+' sends can reach '.+'.*");
  }

  @Test
  void aLinkThatNeverReturnsIsNamed() {
    Result result =
        Cases.solve(Cases.AUTO.withFaults(Faults.parse("cut=a1>a2@15")), Cases.logisticFit(1, 4));
    assertThat(result.status()).isEqualTo(Status.NO_CONSENSUS);
    assertThat(result.message()).contains("agent 'a2'", "from 'a1'");
    assertThat(result.iterations()).isPositive();
  }

  @Test
  void anAverageThatOutlastsItsBudgetEndsTheRun() {
    assertThat(
            Cases.solve(Cases.PAPER.withMaxRoundsPerAverage(20), Cases.logisticFit(1, 4)).status())
        .isEqualTo(Status.NO_CONSENSUS);
  }
}
