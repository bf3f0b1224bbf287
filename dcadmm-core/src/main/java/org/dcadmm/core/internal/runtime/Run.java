package org.dcadmm.core.internal.runtime;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.admm.Admm;
import org.dcadmm.core.internal.admm.CertificateProblems;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.comm.Exchanges;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.paper.Paper;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.termination.Confirmation;
import org.dcadmm.core.internal.termination.Ending;
import org.dcadmm.core.internal.termination.Method;
import org.dcadmm.core.internal.termination.Termination;
import org.dcadmm.core.internal.theory.Preflight;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a process's agents from their start to their result, alone or as one host of several. */
public final class Run {
  private static final Logger LOG = LoggerFactory.getLogger(Solver.class);

  private final Problem problem;
  private final Placement placement;
  private final Plan plan;
  private final Hooks hooks;
  private final WarmStart warmStart;
  private final Optional<Checkpoint> checkpoint;

  /**
   * Prepares a run.
   *
   * @param problem this process's agents, with the shared part
   * @param checkpoint one to resume from, in place of the warm start
   */
  public Run(
      Problem problem,
      Placement placement,
      Plan plan,
      Hooks hooks,
      @Nullable WarmStart start,
      Optional<Checkpoint> checkpoint) {
    this.problem = problem;
    this.placement = placement;
    this.plan = plan;
    this.hooks = hooks;
    this.checkpoint = checkpoint;
    warmStart = startOf(problem, start);
  }

  /** Returns a warm start, or one from zero, and refuses one of another size. */
  public static WarmStart startOf(Problem problem, @Nullable WarmStart start) {
    WarmStart from = start == null ? WarmStart.at(new double[problem.dimension()]) : start;
    if (from.x().length != problem.dimension()) {
      throw new InvalidInputException(
          "The warm start has "
              + from.x().length
              + " variables but the problem has "
              + problem.dimension()
              + ". Start from a result of the same problem.");
    }
    return from;
  }

  /** Solves, and judges the guarantees by the checks made beforehand. */
  public SolveResult solve(Preflight checked) {
    LOG.debug(
        "Solving for {} variables on {} agents: profile {}, consensus {}, diameter bound {}",
        problem.dimension(),
        placement.names().size(),
        plan.settings().profile(),
        plan.strategy().name(),
        plan.settings().diameter().orElseThrow());
    try (Exchanges exchanges = new Exchanges(placement, plan.settings(), hooks::checkHalt)) {
      Agents<Integer> agents =
          new Agents<>(
              IntStream.range(0, placement.own().length).boxed().toList(),
              Collectives.on(exchanges));
      RunState state = new RunState(problem, placement, plan, hooks, exchanges);
      Results results = new Results(state, agents, warmStart, checked);
      SolveResult result;
      try {
        result = results.of(solve(agents, state));
      } catch (Halt halt) {
        result = results.of(halt);
      }
      LOG.debug("{}", result);
      return result;
    }
  }

  private Ending solve(Agents<Integer> agents, RunState state) {
    Settings settings = plan.settings();
    boolean paper = settings.profile() == Profile.PAPER;
    Survey survey = Survey.run(problem, agents);
    Partition partition =
        checkpoint.map(Checkpoint::isPartitioned).orElse(!paper && !holdsAllOfX(warmStart))
            ? Partition.found(problem, placement, agents, survey.declaresPrivate())
            : Partition.declared(problem, placement, survey.declaresPrivate());
    Agents<Subproblem> problems = agents.map(partition::subproblem);
    state.deal(partition, problems.list());
    Termination termination =
        new Termination(
            state,
            Confirmation.NONE,
            new CertificateProblems(problems, settings, state, Confirmation.NONE),
            settings.tolerance());
    Method method =
        paper
            ? new Paper(problems, settings, state, termination)
            : new Admm(problems, settings, state, termination);
    state.enter(paper ? Profile.PAPER : Profile.ADMM, "It was asked for.", method);
    return begin(method, problems, state);
  }

  /** Starts the first method from the warm start, or resumes it from the checkpoint. */
  private Ending begin(Method method, Agents<Subproblem> problems, RunState state) {
    if (checkpoint.isEmpty()) {
      double[] x = warmStart.x();
      Map<String, double[]> common = warmStart.common();
      Map<String, Map<String, double[]>> own = warmStart.agents();
      return method.solve(
          problems.map(
              one ->
                  new Start(
                      Arrays.stream(one.variables()).mapToDouble(j -> x[j]).toArray(),
                      common,
                      own.getOrDefault(one.name(), Map.of()))));
    }
    Checkpoint saved = checkpoint.get();
    LOG.info("Resuming from the checkpoint of iteration {}", saved.iteration());
    Agents<Start> starts = problems.mapIndexed((one, k) -> saved.start(k, one));
    if (state.canRestore(saved)) {
      return method.resume(starts, () -> state.restore(saved));
    }
    state.continueCounting(saved);
    return method.solve(starts);
  }

  /** Returns whether a warm start has duals of a splitting in which every agent held all of x. */
  private static boolean holdsAllOfX(WarmStart start) {
    Map<String, double[]> common = start.common();
    return common.containsKey("units") && !common.containsKey(Start.INTERFACE);
  }
}
