package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Session;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SessionTest {
  private static final Problem FLEET = new Fleet(6, 3).coupled();
  private static final Network RING = Network.undirectedRing(6);

  @ParameterizedTest
  @CsvSource({
    "AUTO, tree, ''",
    "AUTO, masked, ''",
    "AUTO, tree, loss=0.2",
    "ADMM, tree, ''",
    "ADMM, box, ''"
  })
  void agentsChangeJoinAndLeave(Profile profile, String strategy, String faults) {
    Settings settings =
        Settings.defaults()
            .withProfile(profile)
            .withConsensus(Plugins.discover().create(ConsensusStrategyProvider.class, strategy));
    Solver solver =
        Solver.with(faults.isEmpty() ? settings : settings.withFaults(Faults.parse(faults)));
    try (Session session = solver.open(FLEET, RING)) {
      requireColdAnswer(session);
      session.replace(
          FLEET.agents().get(2).minimising(Objectives.linear(new double[] {0.1, 0, 0, 0})));
      requireColdAnswer(session);
      session.join(new Fleet(7, 3).coupled().agents().get(6), links("car-6", "car-1", "car-4"));
      requireColdAnswer(session);
      session.leave("car-0");
      requireColdAnswer(session);
      session.replace(FLEET.agents().get(3).within(Sets.ball(new double[Fleet.HOURS], 6.5)));
      requireColdAnswer(session);
    }
  }

  @Test
  void newNumbersTakeOneExchangeOfSetUp() {
    try (Session session = Solver.create().open(FLEET, RING)) {
      Result first = session.solve();
      Result outside = Solver.create().withWarmStart(first.warmStart()).solve(FLEET, RING);
      Result again = session.solve();
      assertThat(again.iterations()).isZero();
      // One exchange of set-up and two of the stopping test, each up and down a tree of depth 3.
      assertThat(again.rounds()).isLessThanOrEqualTo(3 * 6).isLessThan(outside.rounds() / 2);

      session.replace(
          FLEET.agents().get(2).minimising(Objectives.linear(new double[] {1e-3, 0, 0, 0})));
      assertThat(session.solve().rounds()).isLessThan(first.rounds() * 2 / 3);
    }
  }

  /** Unrelated programs of one size change every part of the set-up, and mislead the start. */
  @Test
  void aKeptSetUpGivesTheBitsOfAFreshOneAndAnyStartTheRightAnswer() {
    List<PlantedProgram> programs =
        IntStream.range(0, 300)
            .mapToObj(
                seed ->
                    new PlantedProgram(seed, seed % 2 == 0)
                        .inOtherUnits(new Random(seed), 0.1 + seed % 3))
            .filter(program -> program.p == 4)
            .toList();
    Network ring = Network.ring(3);
    long rounds = 0;
    long coldRounds = 0;
    try (Session session = Solver.create().open(programs.get(0).deal(3), ring)) {
      Result last = session.solve();
      for (PlantedProgram program : programs.subList(1, programs.size())) {
        session.set(program.deal(3));
        Result outside =
            Solver.create().withWarmStart(last.warmStart()).solve(program.deal(3), ring);
        last = session.solve();
        rounds += last.rounds();
        coldRounds += Solver.create().solve(program.deal(3), ring).rounds();
        assertThat(last.status()).isEqualTo(Status.SOLVED);
        assertThat(last.x()).containsExactly(outside.x());
        for (int j = 0; j < program.p; j++) {
          assertThat(last.x()[j]).isCloseTo(program.optimum[j], withinPercentage(1e-3));
        }
      }
    }
    assertThat(rounds).isLessThan(coldRounds * 5 / 4);
  }

  @Test
  void anInfeasibleStepIsProvedSoAndCostsTheNextNothing() {
    try (Session session = Solver.create().open(FLEET, RING)) {
      Result first = session.solve();
      session.set(new Fleet(6, 1.9).coupled());
      assertThat(session.solve().status()).isEqualTo(Status.INFEASIBLE);
      session.set(FLEET);
      Result back = session.solve();
      assertThat(back.x()).containsExactly(first.x(), within(1e-7));
      assertThat(back.iterations()).isLessThan(first.iterations() / 2);
    }
  }

  @Test
  void aSolveThatWasCutOffSpoilsNothing() {
    AtomicInteger checksLeft = new AtomicInteger(Integer.MAX_VALUE);
    Solver solver = Solver.create().withCancellation(() -> checksLeft.decrementAndGet() < 0);
    try (Session session = solver.open(FLEET, RING)) {
      for (int checks = 0; checks < 6; checks++) {
        session.set(new Fleet(6, 3 + 0.1 * checks).coupled());
        checksLeft.set(checks);
        session.solve();
        checksLeft.set(Integer.MAX_VALUE);
        requireColdAnswer(session);
      }
    }
  }

  @Test
  void aRefusedChangeChangesNothing() {
    Agent stranger = new Fleet(7, 3).coupled().agents().get(6);
    try (Session session = Solver.create().open(FLEET, Network.ring(6))) {
      session.solve();
      assertThatThrownBy(() -> session.leave("car-2"))
          .hasMessageContaining("not strongly connected");
      assertThatThrownBy(() -> session.leave("bus")).hasMessageContaining("'bus'");
      assertThatThrownBy(() -> session.join(stranger, List.of()))
          .hasMessageContaining("not strongly connected");
      assertThatThrownBy(() -> session.join(stranger, links("car-6", "car-1", "bus")))
          .hasMessageContaining("'bus'");
      assertThatThrownBy(() -> session.join(FLEET.agents().get(0), List.of()))
          .hasMessageContaining("already");
      assertThatThrownBy(() -> session.set(new Fleet(5, 3).coupled()))
          .hasMessageContaining("other agents");
      assertThat(session.problem()).isSameAs(FLEET);
      assertThat(session.solve().iterations()).isZero();
    }
  }

  @Test
  void outsideASessionAStartOutlastsAJoinAndSaysIfItIsNotUsed() {
    Result six = Solver.create().solve(FLEET, RING);
    Problem seven =
        FLEET.withAgents(
            Stream.concat(
                    Stream.of(new Fleet(7, 3).coupled().agents().get(6)), FLEET.agents().stream())
                .toList());
    Result warm = Solver.create().withWarmStart(six.warmStart()).solve(seven, Network.ring(7));
    assertThat(warm.x())
        .containsExactly(Solver.create().solve(seven, Network.ring(7)).x(), within(1e-6));
    assertThat(warm.message()).doesNotContain("warm start");
    assertThat(Solver.create().withWarmStart(WarmStart.at(six.x())).solve(FLEET, RING).message())
        .contains("The warm start was not used");
  }

  private static List<Session.Link> links(String agent, String from, String to) {
    return List.of(new Session.Link(from, agent), new Session.Link(agent, to));
  }

  private static void requireColdAnswer(Session session) {
    Problem problem = session.problem();
    Result cold = Solver.create().solve(problem, Network.ring(problem.agents().size()));
    Result result = session.solve();
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    assertThat(result.x()).containsExactly(cold.x(), within(1e-3));
  }
}
