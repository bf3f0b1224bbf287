package org.dcadmm.core.internal.runtime;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.comm.Exchanges;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.iteration.Iterate;
import org.dcadmm.core.internal.iteration.Method;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.verify.Ending;
import org.jspecify.annotations.Nullable;

/**
 * Where a run stands: its method, its iterations and its limits. It also makes and reads
 * checkpoints.
 */
final class RunState implements Monitor {
  /** Requests are added up, so an interruption must outweigh any number of time limits. */
  private static final double INTERRUPTION = 1 << 30;

  final Problem problem;
  final Placement placement;
  final Plan plan;
  final Hooks hooks;
  final Exchanges exchanges;

  @Nullable Partition partition;
  List<Subproblem> problems = List.of();

  /** Those that fit what the agents were dealt. */
  @Nullable Collectives collectives;

  @Nullable Method method;
  Profile profile;
  String reason = "";

  /** The best point of Newton steps that handed over to ADMM. */
  Optional<Ending> stalled = Optional.empty();

  boolean hasWarmStart;

  /** A sentence on why the warm start was not used, if so. */
  String startRemark = "";

  private int iterations;
  private double stopRequests;
  private volatile double stopRequest;

  RunState(Problem problem, Placement placement, Plan plan, Hooks hooks, Exchanges exchanges) {
    this.problem = problem;
    this.placement = placement;
    this.plan = plan;
    this.hooks = hooks;
    this.exchanges = exchanges;
    profile = plan.settings().profile();
  }

  Agents<Subproblem> deal(Partition found, Agents<Integer> agents) {
    Agents<Subproblem> dealt = found.subproblems(agents);
    partition = found;
    problems = dealt.list();
    collectives = dealt.collectives();
    return dealt;
  }

  /** Notes which method is at work from now on, and why. */
  Method enter(Profile name, String why, Method running) {
    profile = name;
    reason = why;
    method = running;
    return running;
  }

  List<int[]> variables() {
    return problems.stream().map(Subproblem::variables).toList();
  }

  @Override
  public int iterations() {
    return iterations;
  }

  @Override
  public void iterated(double requests, boolean resumable) {
    iterations++;
    stopRequests = requests;
    hooks.iterated(iterations, this::snapshot);
    if (resumable) {
      hooks.offer(iterations, this::checkpoint);
    }
    checkHalt();
    stopRequest =
        hooks
            .stopRequest()
            .map(status -> status == Status.TIME_LIMIT ? 1 : INTERRUPTION)
            .orElse(0.0);
  }

  @Override
  public double stopRequest() {
    return stopRequest;
  }

  @Override
  public Optional<Status> limit() {
    if (iterations >= plan.settings().maxIterations()) {
      return Optional.of(Status.MAX_ITERATIONS);
    }
    return stopRequests == 0
        ? Optional.empty()
        : Optional.of(stopRequests < INTERRUPTION ? Status.TIME_LIMIT : Status.INTERRUPTED);
  }

  @Override
  public void checkHalt() {
    hooks.checkHalt();
  }

  @Override
  public boolean hasWarmStart() {
    return hasWarmStart;
  }

  @Override
  public void dropWarmStart(String why) {
    if (hasWarmStart) {
      hasWarmStart = false;
      startRemark = " The warm start was not used, because " + why + ".";
    }
  }

  /** Marks a start as one in the variables of this run's partition. */
  Start marked(Start start) {
    if (Objects.requireNonNull(partition).searched && start.hasDuals()) {
      start.keepCommon(Start.INTERFACE, partition.interfaceSize());
      if (partition.isByKey()) {
        start.keepCommon(Start.BY_KEY);
      }
    }
    return start;
  }

  /** Returns whether a checkpoint holds the own section of the method at work. */
  boolean canRestore(Checkpoint saved) {
    return saved.label(Checkpoint.REVISION).equals(plan.revision(profile));
  }

  void continueCounting(Checkpoint saved) {
    iterations = saved.iteration();
    exchanges.resume(saved.traffic());
    for (int k = 0; k < problems.size(); k++) {
      exchanges.resume(k, saved.agents().get(k).getOrDefault(Checkpoint.LINKS, new double[0]));
    }
  }

  void restore(Checkpoint saved) {
    continueCounting(saved);
    for (int k = 0; k < problems.size(); k++) {
      StateCodec.read(
          saved.agents().get(k).getOrDefault(Checkpoint.STATE, new double[0]), fields(k));
    }
  }

  private Checkpoint checkpoint() {
    List<Map<String, double[]>> sections = new ArrayList<>();
    for (int k = 0; k < problems.size(); k++) {
      Map<String, double[]> section =
          Checkpoint.section(marked(Objects.requireNonNull(method).remember(k)));
      section.put(
          Checkpoint.LINKS, Arrays.stream(exchanges.numbersByLink(k)).asDoubleStream().toArray());
      section.put(Checkpoint.STATE, StateCodec.write(fields(k)));
      sections.add(section);
    }
    Map<String, String> labels =
        Map.of(
            Checkpoint.METHOD,
            profile.name(),
            Checkpoint.STRATEGY,
            plan.strategy().name(),
            Checkpoint.REVISION,
            plan.revision(profile));
    return new Checkpoint(iterations, exchanges.traffic(), labels, sections);
  }

  private Consumer<StateCodec> fields(int agent) {
    return codec -> {
      exchanges.transfer(agent, codec);
      Objects.requireNonNull(method).transfer(agent, codec);
    };
  }

  private Progress snapshot() {
    List<Iterate> all =
        IntStream.range(0, problems.size())
            .mapToObj(Objects.requireNonNull(method)::iterate)
            .toList();
    return new Snapshot(
        problem, variables(), all, iterations, exchanges.traffic(), hooks.seconds());
  }
}
