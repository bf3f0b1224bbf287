package org.dcadmm.cluster.internal.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dcadmm.cluster.ThreadHosts.parts;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.SeededProblem;
import org.dcadmm.cluster.ThreadHosts;
import org.dcadmm.cluster.ThreadHosts.Part;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole protocol, between threads of this JVM. */
class HostRunTest {
  private static final Problem QP = SeededProblem.QP.problem();
  private static final Network NETWORK = SeededProblem.network(QP);
  private static final Settings SHORT =
      Settings.defaults().withProfile(Profile.ADMM).withTolerance(0).withMaxIterations(12);

  private final ThreadHosts threads = new ThreadHosts();
  private final List<Part> parts = parts(QP, NETWORK, 3, SHORT);
  @TempDir Path folder;

  @AfterEach
  void close() {
    threads.close();
  }

  @ParameterizedTest
  @CsvSource({
    "QP, 1, AUTO",
    "QP, 5, AUTO",
    "QP, 3, ADMM",
    "QP, 3, PAPER",
    "LOGISTIC, 2, AUTO",
    "COUPLED, 3, AUTO",
    "COUPLED, 4, ADMM",
    "PRIVATE, 2, PAPER"
  })
  void anyNumberOfHostsGivesTheInProcessBits(SeededProblem seeded, int hosts, Profile profile) {
    Settings settings =
        Settings.defaults()
            .withProfile(profile)
            .withMaxIterations(profile == Profile.PAPER ? 5 : 60);
    Problem problem = seeded.problem();
    Result whole = seeded.inProcess(settings);
    List<Result> results =
        threads.run(parts(problem, SeededProblem.network(problem), hosts, settings));
    Result joined =
        WholeResult.of(results.stream().map(StoredResult::encode).toList(), problem, settings);
    assertThat(joined.x()).isEqualTo(whole.x());
    assertThat(joined.numbersByLink()).isEqualTo(whole.numbersByLink());
    for (Result result : results) {
      SeededProblem.assertSame(result, whole);
      assertThat(result.couplingMultipliers().get("budget"))
          .isEqualTo(whole.couplingMultipliers().get("budget"));
      for (int k = 0; k < whole.guarantees().size(); k++) {
        assertThat(result.guarantees().get(k).verdict())
            .isIn(whole.guarantees().get(k).verdict(), Guarantee.Verdict.UNKNOWN);
      }
    }
  }

  @Test
  void packedMessagesGiveTheInProcessAnswerAndCount() {
    Settings settings = SHORT.withConsensus(Collectives.named("quantised:bits=3"));
    Result whole = SeededProblem.QP.inProcess(settings);
    List<Result> results = threads.run(parts(QP, NETWORK, 3, settings));
    results.forEach(result -> SeededProblem.assertSame(result, whole));
    Result joined =
        WholeResult.of(results.stream().map(StoredResult::encode).toList(), QP, settings);
    assertThat(joined.bitsSent()).isEqualTo(whole.bitsSent()).isLessThan(64 * whole.numbersSent());
  }

  @Test
  void aWarmStartGoesOnAsInProcess() {
    Result whole = SeededProblem.QP.inProcess(SHORT);
    List<Result> first = threads.run(parts);
    IntStream.range(0, 3).forEach(h -> parts.get(h).warmStart = first.get(h).warmStart());
    Result second = Solver.with(SHORT).withWarmStart(whole.warmStart()).solve(QP, NETWORK);
    threads.run(parts).forEach(result -> SeededProblem.assertSame(result, second));
  }

  @Test
  void everyHostLearnsOfInfeasibilityAndOnlyItsOwnConflicts() {
    Matrix row = Matrix.of(new double[] {1, 1});
    Problem problem =
        Problem.of(
            2,
            Agent.named("low").subjectTo(Rows.atMost(row, 0)),
            Agent.named("high").subjectTo(Rows.atLeast(row, 1)));
    List<Result> results = threads.run(parts(problem, Network.ring(2), 2, Settings.defaults()));
    assertThat(results).extracting(Result::status).containsOnly(Status.INFEASIBLE);
    assertThat(results.get(1).certificate().orElseThrow().conflicts())
        .extracting(Certificate.Conflict::agent)
        .containsExactly("high");
    Result joined =
        WholeResult.of(
            results.stream().map(StoredResult::encode).toList(), problem, Settings.defaults());
    Result whole = Solver.create().solve(problem, Network.ring(2));
    assertThat(joined.certificate().orElseThrow().conflicts())
        .isEqualTo(whole.certificate().orElseThrow().conflicts());
    assertThat(joined.message()).isEqualTo(whole.message());
  }

  @Test
  void aGuaranteeHoldsOnlyIfItDoesOnEveryHost() {
    Agent bounded = Agent.named("bounded").within(Sets.ball(new double[2], 1));
    Problem problem = Problem.of(2, bounded, Agent.named("free"));
    assertThat(threads.run(parts(problem, Network.ring(2), 2, SHORT)).get(0).guarantees())
        .filteredOn(one -> one.name().equals("assumption-2"))
        .singleElement()
        .matches(
            one -> one.verdict() == Guarantee.Verdict.VIOLATED && one.detail().contains("'h1'"));
  }

  @Test
  void differentSettingsAreNamedOnEveryHost() {
    parts.get(2).settings = SHORT.withTolerance(0.001).withGamma(30);
    List<Throwable> failures = threads.failures(parts);
    assertRefused(failures, "the tolerance is", "gamma is");
    assertThat(failures.get(0))
        .hasMessageContainingAll(
            "Host 'h2' differs", "0.001 there and 0 here", "30 there and 1 here");
  }

  @Test
  void anotherDimensionIsNamed() {
    parts.get(1).problem = Problem.of(3, Agent.named("a4"));
    assertRefused(threads.failures(parts), "the number of variables is");
  }

  @Test
  void variablesInAnotherOrderAndOtherCouplingsAreNamed() {
    Problem whole = SeededProblem.COUPLED.problem();
    List<Part> hosts = parts(whole, Network.ring(6), 3, SHORT);
    hosts.get(1).problem =
        Problem.of(List.of("v", "u", "w"), whole.couplings(), hosts.get(1).problem.agents());
    hosts.get(2).problem =
        Problem.of(
            List.of("u", "v", "w"),
            List.of(Coupling.equal("budget", 1, 2)),
            hosts.get(2).problem.agents());
    List<Throwable> failures = threads.failures(hosts);
    assertRefused(failures, "the variables' order", "the couplings");
    assertThat(failures.get(0)).hasMessageNotContaining("the variables' names");
  }

  @Test
  void variablesOfOtherNamesAreRefused() {
    parts.get(1).problem = parts.get(1).problem.withNames(List.of("abcdefgh".split("")));
    assertRefused(threads.failures(parts), "the variables' names");
  }

  @Test
  void hostsBuildTheirProblemsFromAllDescriptions() {
    List<CompletableFuture<Result>> running = new ArrayList<>();
    for (Part part : parts(QP, Network.ring(12), 4, SHORT)) {
      Problem real = part.problem;
      part.problem = Problem.of(1, Agent.named("placeholder"));
      HostRun run =
          new HostRun(
              part.host(),
              part.name.getBytes(StandardCharsets.UTF_8),
              all -> {
                List<String> names = new ArrayList<>(List.of("a", "b", "c", "d"));
                all.forEach(one -> names.add(new String(one, StandardCharsets.UTF_8)));
                part.problem = real.withNames(names);
                return part.host();
              });
      running.add(threads.start(() -> run.run(result -> {})));
    }
    Result whole = Solver.with(SHORT).solve(QP, Network.ring(12));
    for (CompletableFuture<Result> host : running) {
      SeededProblem.assertSame(host.join(), whole);
      assertThat(host.join().names()).endsWith("h0", "h1", "h2", "h3");
    }
  }

  @Test
  void anotherSharedPartIsRefused() {
    parts.get(1).problem = parts.get(1).problem.minimising(Objectives.l1(8, 1));
    assertRefused(threads.failures(parts), "'h1'", "shared objective or sets");
  }

  @Test
  void aLinkListedAtOneEndIsNamed() {
    parts.get(0).links =
        parts.get(0).links.stream()
            .filter(link -> !link.equals(new Host.Link("a3", "a4")))
            .toList();
    assertRefused(threads.failures(parts), "from 'a3' to 'a4', but host 'h0' does not");
  }

  @Test
  void aDiameterBoundThatIsTooSmallIsRefused() {
    assertRefused(
        threads.failures(parts(QP, Network.ring(12), 3, SHORT.withDiameter(5))), "diameter is 11");
  }

  @Test
  void aNetworkThatIsNotStronglyConnectedIsRefused() {
    parts.forEach(
        part -> part.links = part.links.stream().filter(link -> !link.to().equals("a5")).toList());
    assertRefused(threads.failures(parts), "not strongly connected");
  }

  @Test
  void anAgentThatThrowsIsNamedOnEveryHostAndTheCheckpointsServeAgain() {
    AtomicBoolean broken = new AtomicBoolean();
    Problem problem =
        withTerm(
            () -> {
              if (broken.get()) {
                throw new IllegalStateException("out of flour");
              }
              return 0;
            });
    List<Part> hosts = saving(parts(problem, NETWORK, 3, SHORT));
    hosts.get(1).listener = iteration -> broken.set(iteration >= 5);
    assertThat(threads.failures(hosts))
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(SolveException.class)
                    .hasMessageContainingAll("Agent 'a5'", "out of flour"));
    broken.set(false);
    List<Integer> iterations = listen(hosts.get(1));
    Result whole = Solver.with(SHORT).solve(problem, NETWORK);
    threads.run(hosts).forEach(result -> SeededProblem.assertSame(result, whole));
    assertThat(iterations.get(0)).isGreaterThan(4);
  }

  @Test
  void aNumericalErrorAtOneAgentIsEveryHostsStatus() {
    AtomicBoolean broken = new AtomicBoolean();
    ConstraintSet set =
        ConstraintSet.of(8, (v, to) -> Arrays.setAll(to, j -> broken.get() ? Double.NaN : v[j]));
    List<Part> hosts = parts(QP.replacing(QP.agents().get(5).within(set)), NETWORK, 3, SHORT);
    hosts.get(1).listener = iteration -> broken.set(iteration >= 2);
    assertThat(threads.run(hosts))
        .allSatisfy(
            result -> {
              assertThat(result.status()).isEqualTo(Status.NUMERICAL_ERROR);
              assertThat(result.message()).contains("'a5'");
            });
  }

  @Test
  void oneHostsCancellationStopsAllAndTheRunCanBeResumed() {
    AtomicBoolean cancelled = new AtomicBoolean();
    saving(parts).get(2).cancelled = cancelled::get;
    parts.get(2).listener = iteration -> cancelled.set(iteration >= 2);
    List<Result> stopped = threads.run(parts);
    assertThat(stopped).extracting(Result::status).containsOnly(Status.INTERRUPTED);
    assertThat(stopped.get(0).x()).isEqualTo(stopped.get(2).x());
    parts.get(2).cancelled = () -> false;
    assertInProcess(threads.run(parts), SHORT);
  }

  @Test
  void oneHostsTimeLimitStopsAll() {
    parts.get(1).settings = SHORT.withTimeLimit(Duration.ofNanos(1));
    assertThat(threads.run(parts)).extracting(Result::status).containsOnly(Status.TIME_LIMIT);
  }

  @Test
  void anObserverHearsWhoIsAwaitedAndThenOfTheIterations() {
    List<String> heard = new CopyOnWriteArrayList<>();
    CompletableFuture<List<String>> awaited = new CompletableFuture<>();
    HostRun run =
        new HostRun(parts.get(0).host())
            .observedBy(
                new Observer() {
                  @Override
                  public void waitingFor(List<String> hosts) {
                    awaited.complete(hosts);
                  }

                  @Override
                  public void met() {
                    heard.add("met");
                  }

                  @Override
                  public void iterated(Supplier<Progress> progress) {
                    heard.add("iteration " + progress.get().iteration());
                  }
                });
    CompletableFuture<Result> first = threads.start(() -> run.run(result -> {}));
    assertThat(awaited.join()).containsExactly("h1", "h2");
    threads.run(parts.subList(1, 3));
    assertInProcess(List.of(first.join()), SHORT);
    assertThat(heard).hasSize(13).startsWith("met", "iteration 1").endsWith("iteration 12");
  }

  @Test
  void aHostThatStaysAwayIsNamed() {
    parts.get(0).timeout = Duration.ofSeconds(1);
    assertThat(ThreadHosts.failure(threads.start(parts.get(0))))
        .isInstanceOf(SolveException.class)
        .hasMessageContaining("hosts 'h1', 'h2' for 1 second.");
  }

  @Test
  void aHostKilledAfterTheOthersLeftStillGetsItsResult() {
    saving(parts).get(1).keeper =
        result -> {
          throw new IllegalStateException("killed");
        };
    List<CompletableFuture<Result>> running = parts.stream().map(threads::start).toList();
    assertThat(ThreadHosts.failure(running.get(1))).hasMessage("killed");
    List<Result> others = List.of(running.get(0).join(), running.get(2).join());
    assertInProcess(others, SHORT);
    parts.get(1).keeper = result -> {};
    parts.get(1).timeout = Duration.ofSeconds(1);
    assertInProcess(List.of(threads.start(parts.get(1)).join()), SHORT);
    assertThat(folder.resolve("h1/result")).isEmptyDirectory();
  }

  @Test
  void damagedCheckpointsFallBackToOneThatAllHold() throws IOException {
    threads.run(saving(parts));
    List<Path> newest = checkpoints("h0");
    Files.write(newest.get(0), new byte[5]);
    Files.write(checkpoints("h2").get(1), new byte[0]);
    int common = Integer.parseInt(newest.get(2).getFileName().toString().replaceAll("[^0-9]", ""));
    List<Integer> iterations = listen(parts.get(1));
    Settings longer = SHORT.withMaxIterations(15);
    parts.forEach(part -> part.settings = longer);
    assertInProcess(threads.run(parts), longer);
    assertThat(iterations.get(0)).isEqualTo(common + 1);
  }

  @Test
  void checkpointsThatOnlySomeHostsHaveAreNeitherDeletedNorMixedWithNewOnes() throws IOException {
    threads.run(saving(parts));
    Path twelfth = checkpoints("h1").get(0);
    byte[] earlier = Files.readAllBytes(twelfth);
    Files.delete(checkpoints("h0").get(0));
    parts.forEach(part -> part.settings = SHORT.withMaxIterations(9));
    threads.run(parts);
    assertThat(twelfth).hasBinaryContent(earlier);

    parts.forEach(part -> part.settings = SHORT);
    threads.run(parts);
    Files.write(twelfth, earlier);
    List<Integer> iterations = listen(parts.get(1));
    assertInProcess(threads.run(parts), SHORT);
    assertThat(iterations.get(0)).isLessThanOrEqualTo(12);
  }

  @Test
  void aHostThatLacksOnlyTheFirstCheckpointMakesAllBeginAgain() throws IOException {
    saving(parts).forEach(part -> part.settings = SHORT.withMaxIterations(1));
    threads.run(parts);
    Files.delete(checkpoints("h1").get(0));
    parts.forEach(part -> part.settings = SHORT);
    assertInProcess(threads.run(parts), SHORT);
  }

  @Test
  void checkpointsOfAnotherProblemNetworkOrRunAreRefused() throws IOException {
    threads.run(saving(parts));
    assertRefused(
        threads.failures(saving(parts(SeededProblem.LOGISTIC.problem(), NETWORK, 3, SHORT))),
        "another problem");
    assertRefused(
        threads.failures(saving(parts(QP, Network.ring(12), 3, SHORT))), "another network");
    parts.forEach(part -> part.checkpoints = folder.resolve("later").resolve(part.name));
    threads.run(parts);
    parts.get(1).checkpoints = folder.resolve("h1");
    assertRefused(threads.failures(parts), "'h0' and 'h1' are from different runs");
  }

  /** Gives agent a5 a further term, ½‖x‖² plus whatever the supplier says. */
  private static Problem withTerm(DoubleSupplier extra) {
    Objective term =
        Objective.smooth(
            8,
            (x, gradient) -> {
              double more = extra.getAsDouble();
              Arrays.setAll(gradient, j -> x[j] + more);
              return Vectors.dot(x, x) / 2 + more;
            });
    return QP.replacing(QP.agents().get(5).minimising(term));
  }

  private List<Part> saving(List<Part> hosts) {
    hosts.forEach(part -> part.checkpoints = folder.resolve(part.name));
    return hosts;
  }

  private static List<Integer> listen(Part part) {
    List<Integer> iterations = new CopyOnWriteArrayList<>();
    part.listener = iterations::add;
    return iterations;
  }

  private List<Path> checkpoints(String host) throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve(host))) {
      return files.filter(Files::isRegularFile).sorted(Comparator.reverseOrder()).toList();
    }
  }

  private static void assertInProcess(List<Result> results, Settings settings) {
    Result whole = SeededProblem.QP.inProcess(settings);
    results.forEach(result -> SeededProblem.assertSame(result, whole));
  }

  private static void assertRefused(List<Throwable> failures, String... phrases) {
    assertThat(failures)
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(InvalidInputException.class)
                    .hasMessageContainingAll(phrases));
  }
}
