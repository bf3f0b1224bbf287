package org.dcadmm.cluster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Session;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HostSessionTest {
  private final ThreadHosts threads = new ThreadHosts();
  private final List<HostSession> sessions = new ArrayList<>();

  @AfterEach
  void close() {
    sessions.forEach(HostSession::close);
    threads.close();
  }

  @ParameterizedTest
  @CsvSource({"AUTO, tree", "AUTO, masked", "ADMM, tree"})
  void hostsChangeTheirAgentsJoinAndLeave(Profile profile, String strategy) {
    Settings settings =
        Settings.defaults()
            .withProfile(profile)
            .withConsensus(Plugins.discover().create(ConsensusStrategyProvider.class, strategy));
    List<Host.Address> addresses = Jvms.addresses(Jvms.ports(4));
    List<Agent> agents = SeededProblem.COUPLED.problem().agents();
    List<Host> hosts = hosts(agents.subList(0, 3), addresses.subList(0, 3), settings);
    hosts.forEach(host -> sessions.add(host.open()));
    Session local = Solver.with(settings).open(whole(agents.subList(0, 3)), Network.ring(3));
    for (int step = 0; step < 3; step++) {
      Result expected = local.solve();
      solveAll().forEach(result -> SeededProblem.assertSame(result, expected));
      Agent changed = agents.get(step).minimising(Objectives.l2Squared(3 + step % 2, 0.1));
      local.replace(changed);
      sessions.get(step).replace(changed);
    }

    hosts = hosts(agents.subList(0, 4), addresses, settings);
    for (int h = 0; h < 3; h++) {
      sessions.get(h).become(hosts.get(h));
    }
    sessions.add(hosts.get(3).open());
    requireAnswerOf(agents.subList(0, 4));
    assertThat(sessions).allMatch(session -> session.solves() == 4);

    sessions.remove(0).close();
    hosts = hosts(agents.subList(1, 4), addresses.subList(1, 4), settings);
    for (int h = 0; h < 3; h++) {
      sessions.get(h).become(hosts.get(h));
    }
    requireAnswerOf(agents.subList(1, 4));
  }

  @Test
  void aRefusedSolveCanBeMendedAndARestartLosesNoAnswer(@TempDir Path folder) {
    List<Agent> agents = SeededProblem.COUPLED.problem().agents().subList(0, 3);
    List<Host> hosts = hosts(agents, Jvms.addresses(Jvms.ports(3)), Settings.defaults());
    Host last = hosts.get(2).withCheckpoints(folder);
    sessions.addAll(List.of(hosts.get(0).open(), hosts.get(1).open(), last.open()));

    sessions.get(0).become(hosts.get(0).withSettings(Settings.defaults().withTolerance(1e-3)));
    start()
        .forEach(
            solve -> assertThat(ThreadHosts.failure(solve)).hasMessageContaining("the tolerance"));
    sessions.get(0).become(hosts.get(0));
    requireAnswerOf(agents);

    List<CompletableFuture<Result>> others =
        sessions.subList(0, 2).stream().map(session -> threads.start(session::solve)).toList();
    assertThatThrownBy(
            () ->
                sessions
                    .get(2)
                    .solve(
                        Settings.defaults(),
                        result -> {
                          throw new IllegalStateException("killed");
                        }))
        .hasMessage("killed");
    Result expected = others.get(0).join();
    others.get(1).join();
    sessions.remove(2).close();
    sessions.add(last.open());
    Result recovered = sessions.get(2).solve();
    assertThat(recovered.rounds()).isEqualTo(expected.rounds());
    assertThat(recovered.couplingMultipliers().get("budget"))
        .isEqualTo(expected.couplingMultipliers().get("budget"));
    assertThat(sessions.get(2).solves()).isEqualTo(2);

    requireAnswerOf(agents);
    assertThat(sessions).allMatch(session -> session.solves() == 3);
  }

  @Test
  void aHostThatWaitsForTheOthersCanBeStopped() {
    AtomicBoolean stop = new AtomicBoolean(true);
    List<Agent> agents = SeededProblem.COUPLED.problem().agents().subList(0, 2);
    List<Host> hosts = hosts(agents, Jvms.addresses(Jvms.ports(2)), Settings.defaults());
    sessions.addAll(List.of(hosts.get(0).withCancellation(stop::get).open(), hosts.get(1).open()));
    assertThat(sessions.get(0).solve().status()).isEqualTo(Status.INTERRUPTED);
    stop.set(false);
    requireAnswerOf(agents);
  }

  private static Problem whole(List<Agent> agents) {
    return SeededProblem.COUPLED.problem().withAgents(agents);
  }

  private static List<Host> hosts(
      List<Agent> agents, List<Host.Address> addresses, Settings settings) {
    return Host.split(whole(agents), Network.ring(agents.size()), addresses).stream()
        .map(host -> host.withSettings(settings))
        .toList();
  }

  private List<CompletableFuture<Result>> start() {
    return sessions.stream().map(session -> threads.start(session::solve)).toList();
  }

  private List<Result> solveAll() {
    return start().stream().map(CompletableFuture::join).toList();
  }

  private void requireAnswerOf(List<Agent> agents) {
    Result expected = Solver.create().solve(whole(agents), Network.ring(agents.size()));
    for (Result result : solveAll()) {
      assertThat(result.status()).isEqualTo(Status.SOLVED);
      assertThat(result.objective()).isCloseTo(expected.objective(), withinPercentage(1e-3));
    }
  }
}
