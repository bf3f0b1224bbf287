package org.dcadmm.cluster.internal.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.Scenario;
import org.dcadmm.cluster.internal.run.Post.Part;
import org.dcadmm.cluster.internal.wire.Frame;
import org.dcadmm.cluster.internal.wire.Subject;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The whole protocol, with frames carried in memory. */
class HostRunTest {
  private static final Problem QP = Scenario.QP.problem();
  private static final Network NETWORK = Scenario.network(QP);
  private static final Settings SHORT = Settings.defaults().withTolerance(0).withMaxIterations(12);

  private final Post post = new Post();
  private final List<Part> parts = parts(QP, NETWORK, 3, SHORT);
  @TempDir Path folder;

  @AfterEach
  void close() {
    post.close();
  }

  @ParameterizedTest
  @CsvSource({"1, AUTO", "5, AUTO", "3, PAPER"})
  void anyNumberOfHostsGivesTheInProcessBits(int hosts, Profile profile) {
    Settings settings =
        Settings.defaults()
            .withProfile(profile)
            .withMaxIterations(profile == Profile.PAPER ? 5 : 20);
    Result whole = Scenario.QP.inProcess(settings);
    for (Result result : post.run(parts(QP, NETWORK, hosts, settings))) {
      Scenario.assertSame(result, whole);
      for (int k = 0; k < whole.guarantees().size(); k++) {
        assertThat(result.guarantees().get(k).verdict())
            .isIn(whole.guarantees().get(k).verdict(), Guarantee.Verdict.UNKNOWN);
      }
    }
  }

  @Test
  void eachRoundSendsOneBatchAlongEachLinkBetweenHostsAndNoOther() {
    Map<String, Set<Long>> batches = new ConcurrentHashMap<>();
    post.weather =
        (from, to, frame) -> {
          byte[] letter = WireTest.letter(frame);
          if (letter.length > 0 && Subject.of(letter) == Subject.BATCH) {
            batches
                .computeIfAbsent(from + ">" + to, route -> ConcurrentHashMap.newKeySet())
                .add(Frame.decode(frame).number());
          }
          return List.of(frame);
        };
    Result result = post.run(parts(QP, Network.ring(12), 3, SHORT.withMaxIterations(1))).get(0);
    assertThat(batches)
        .containsOnlyKeys("0>1", "1>2", "2>0")
        .allSatisfy((route, numbers) -> assertThat(numbers).hasSize((int) result.rounds()));
  }

  @Test
  void lostRepeatedAndDamagedFramesChangeNothing() {
    AtomicInteger count = new AtomicInteger();
    post.weather =
        (from, to, frame) -> {
          byte[] damaged = frame.clone();
          damaged[damaged.length / 2]++;
          return count.incrementAndGet() == 200
              ? List.of()
              : List.of(damaged, frame, new byte[3], frame);
        };
    assertInProcess(post.run(parts), SHORT);
  }

  @Test
  void aWarmStartGoesOnAsInProcess() {
    Result whole = Scenario.QP.inProcess(SHORT);
    List<Result> first = post.run(parts);
    IntStream.range(0, 3).forEach(h -> parts.get(h).warmStart = first.get(h).warmStart());
    Result second = Solver.with(SHORT).withWarmStart(whole.warmStart()).solve(QP, NETWORK);
    post.run(parts).forEach(result -> Scenario.assertSame(result, second));
  }

  @Test
  void everyHostLearnsOfInfeasibilityAndOnlyItsOwnConflicts() {
    Matrix row = Matrix.of(new double[] {1, 1});
    Problem problem =
        Problem.of(
            2,
            Agent.named("low").subjectTo(Rows.atMost(row, 0)),
            Agent.named("high").subjectTo(Rows.atLeast(row, 1)));
    List<Result> results = post.run(parts(problem, Network.ring(2), 2, Settings.defaults()));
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
    assertThat(post.run(parts(problem, Network.ring(2), 2, SHORT)).get(0).guarantees())
        .filteredOn(one -> one.name().equals("assumption-2"))
        .singleElement()
        .matches(
            one -> one.verdict() == Guarantee.Verdict.VIOLATED && one.detail().contains("'h1'"));
  }

  @Test
  void differentSettingsAreNamedOnEveryHost() {
    parts.get(2).settings = SHORT.withTolerance(0.001).withGamma(30);
    List<Throwable> failures = post.failures(parts);
    assertRefused(failures, "the tolerance is", "gamma is");
    assertThat(failures.get(0))
        .hasMessageContainingAll(
            "Host 'h2' differs", "0.001 there and 0 here", "30 there and 1 here");
  }

  @Test
  void anotherDimensionIsNamed() {
    parts.get(1).problem = Problem.of(3, Agent.named("a4"));
    assertRefused(post.failures(parts), "the number of variables is");
  }

  @Test
  void anotherProtocolVersionIsNamed() {
    post.weather =
        (from, to, frame) -> {
          frame[5] = 2;
          return List.of(WireTest.sealed(frame));
        };
    assertRefused(post.failures(parts), "the protocol version is 2 there and 1 here");
  }

  @Test
  void anotherSharedPartIsRefused() {
    parts.get(1).problem = parts.get(1).problem.minimising(Objectives.l1(8, 1));
    assertRefused(post.failures(parts), "'h1'", "shared objective or sets");
  }

  @Test
  void aLinkListedAtOneEndIsNamed() {
    parts.get(0).links =
        parts.get(0).links.stream()
            .filter(link -> !link.equals(new Host.Link("a3", "a4")))
            .toList();
    assertRefused(post.failures(parts), "from 'a3' to 'a4', but host 'h0' does not");
  }

  @Test
  void aDiameterBoundThatIsTooSmallIsRefused() {
    assertRefused(
        post.failures(parts(QP, Network.ring(12), 3, SHORT.withDiameter(5))), "diameter is 11");
  }

  @Test
  void aNetworkThatIsNotStronglyConnectedIsRefused() {
    parts.forEach(
        part -> part.links = part.links.stream().filter(link -> !link.to().equals("a5")).toList());
    assertRefused(post.failures(parts), "not strongly connected");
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
    assertThat(post.failures(hosts))
        .allSatisfy(
            failure ->
                assertThat(failure)
                    .isInstanceOf(SolveException.class)
                    .hasMessageContainingAll("Agent 'a5'", "out of flour"));
    broken.set(false);
    List<Integer> iterations = listen(hosts.get(1));
    Result whole = Solver.with(SHORT).solve(problem, NETWORK);
    post.run(hosts).forEach(result -> Scenario.assertSame(result, whole));
    assertThat(iterations.get(0)).isGreaterThan(4);
  }

  @Test
  void aNumericalErrorAtOneAgentIsEveryHostsStatus() {
    AtomicBoolean broken = new AtomicBoolean();
    ConstraintSet set =
        ConstraintSet.of(8, (v, to) -> Arrays.setAll(to, j -> broken.get() ? Double.NaN : v[j]));
    List<Part> hosts = parts(QP.replacing(QP.agents().get(5).within(set)), NETWORK, 3, SHORT);
    hosts.get(1).listener = iteration -> broken.set(iteration >= 2);
    assertThat(post.run(hosts))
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
    List<Result> stopped = post.run(parts);
    assertThat(stopped).extracting(Result::status).containsOnly(Status.INTERRUPTED);
    assertThat(stopped.get(0).x()).isEqualTo(stopped.get(2).x());
    parts.get(2).cancelled = () -> false;
    assertInProcess(post.run(parts), SHORT);
  }

  @Test
  void oneHostsTimeLimitStopsAll() {
    parts.get(1).settings = SHORT.withTimeLimit(Duration.ofNanos(1));
    assertThat(post.run(parts)).extracting(Result::status).containsOnly(Status.TIME_LIMIT);
  }

  @Test
  void aHostThatStaysAwayIsNamed() {
    parts.get(0).timeout = Duration.ofSeconds(1);
    assertThat(Post.failure(post.start(parts.get(0))))
        .isInstanceOf(SolveException.class)
        .hasMessageContaining("hosts 'h1', 'h2' for 1 second.");
  }

  @Test
  void aHostThatRestartsWithoutCheckpointsMakesAllBeginAgain() {
    CompletableFuture<Integer> killed = new CompletableFuture<>();
    parts.get(0).listener =
        iteration -> {
          post.unplug(0);
          killed.complete(iteration);
          throw new IllegalStateException("killed");
        };
    List<CompletableFuture<Result>> running = parts.stream().map(post::start).toList();
    killed.join();
    parts.get(0).listener = iteration -> {};
    assertInProcess(
        List.of(post.start(parts.get(0)).join(), running.get(1).join(), running.get(2).join()),
        SHORT);
  }

  @Test
  void aHostKilledAfterTheOthersLeftStillGetsItsResult() {
    saving(parts).get(1).keeper =
        result -> {
          throw new IllegalStateException("killed");
        };
    List<CompletableFuture<Result>> running = parts.stream().map(post::start).toList();
    assertThat(Post.failure(running.get(1))).hasMessage("killed");
    List<Result> others = List.of(running.get(0).join(), running.get(2).join());
    assertInProcess(others, SHORT);
    parts.get(1).keeper = result -> {};
    parts.get(1).timeout = Duration.ofSeconds(1);
    assertInProcess(List.of(post.start(parts.get(1)).join()), SHORT);
    assertThat(folder.resolve("h1/result")).isEmptyDirectory();
  }

  @Test
  void damagedCheckpointsFallBackToOneThatAllHold() throws IOException {
    post.run(saving(parts));
    List<Path> newest = checkpoints("h0");
    Files.write(newest.get(0), new byte[5]);
    Files.write(checkpoints("h2").get(1), new byte[0]);
    int common = Integer.parseInt(newest.get(2).getFileName().toString().replaceAll("[^0-9]", ""));
    List<Integer> iterations = listen(parts.get(1));
    Settings longer = SHORT.withMaxIterations(15);
    parts.forEach(part -> part.settings = longer);
    assertInProcess(post.run(parts), longer);
    assertThat(iterations.get(0)).isEqualTo(common + 1);
  }

  @Test
  void checkpointsOfAnotherProblemNetworkOrRunAreRefused() throws IOException {
    post.run(saving(parts));
    assertRefused(
        post.failures(saving(parts(Scenario.LOGISTIC.problem(), NETWORK, 3, SHORT))),
        "another problem");
    assertRefused(post.failures(saving(parts(QP, Network.ring(12), 3, SHORT))), "another network");
    Files.move(folder.resolve("h1"), folder.resolve("earlier"));
    post.run(parts);
    parts.get(1).checkpoints = folder.resolve("earlier");
    assertRefused(post.failures(parts), "'h0' and 'h1' are from different runs");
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

  private static List<Part> parts(Problem problem, Network network, int hosts, Settings settings) {
    List<Part> parts = Part.of(problem, network, hosts);
    parts.forEach(part -> part.settings = settings);
    return parts;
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
    Result whole = Scenario.QP.inProcess(settings);
    results.forEach(result -> Scenario.assertSame(result, whole));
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
