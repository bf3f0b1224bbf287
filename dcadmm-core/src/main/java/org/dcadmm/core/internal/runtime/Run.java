package org.dcadmm.core.internal.runtime;

import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.core.Verification;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.admm.Admm;
import org.dcadmm.core.internal.admm.CertificateProblems;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.comm.Exchanges;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.comm.SetUpRecord;
import org.dcadmm.core.internal.ipm.Diagnosis;
import org.dcadmm.core.internal.ipm.InteriorPoint;
import org.dcadmm.core.internal.iteration.Method;
import org.dcadmm.core.internal.kkt.TooLarge;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.paper.Paper;
import org.dcadmm.core.internal.splitting.Confirmation;
import org.dcadmm.core.internal.splitting.Termination;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.theory.Preflight;
import org.dcadmm.core.internal.verify.Ending;
import org.dcadmm.core.internal.verify.Verifier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs a process's agents from their start to their result, alone or as one host of several. */
public final class Run {
  private static final Logger LOG = LoggerFactory.getLogger(Solver.class);

  /** The residuals within which a stalled point is worth going on from. */
  private static final double NEAR = 1e-2;

  private final Problem problem;
  private final Placement placement;
  private final Plan plan;
  private final Hooks hooks;
  private final WarmStart warmStart;
  private Optional<Checkpoint> checkpoint;
  private final boolean hasWarmStart;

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
    hasWarmStart = start != null && checkpoint.isEmpty();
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
          agents(
              hooks
                  .keptSetUp()
                  .map(kept -> Collectives.on(exchanges, kept))
                  .orElseGet(() -> Collectives.on(exchanges)));
      if (agents.collectives().isMasked()) {
        MaskLimits.requireInRange(problem);
        MaskLimits.warnings(problem, plan.settings()).forEach(LOG::warn);
        if (hooks.keptSetUp().isPresent() && !hasWarmStart) {
          LOG.warn(MaskLimits.IN_A_SESSION);
        }
      }
      RunState state = new RunState(problem, placement, plan, hooks, exchanges);
      state.hasWarmStart = hasWarmStart;
      Results results = new Results(state, agents, warmStart, checked);
      SolveResult result;
      try {
        result = results.of(solveAfterAnyChange(agents, state));
      } catch (Halt halt) {
        result = results.of(halt);
      }
      LOG.debug("{}", result);
      return result;
    }
  }

  /** Judges the warm start as it stands. */
  Verification verify() {
    try (Exchanges exchanges = new Exchanges(placement, plan.settings(), hooks::checkHalt)) {
      Agents<Integer> agents = agents(Collectives.on(exchanges));
      Survey survey = Survey.run(problem, agents);
      RunState state = new RunState(problem, placement, plan, hooks, exchanges);
      Agents<Subproblem> problems =
          warmStart.common().containsKey(Start.BY_KEY) && survey.suitsKeys()
              ? dealByKey(agents, state)
              : deal(
                  agents,
                  state,
                  warmStart.common().containsKey(Start.INTERFACE),
                  survey.has(Survey.Trait.PRIVATE_VARIABLES));
      Verifier.Check check =
          Verifier.of(
                  problems,
                  survey.isFit() && !problems.any().shape().hasPrivate(),
                  plan.settings().tolerance())
              .check(problems.map(starts(problems).list(), PrimalDual::from).list());
      Optional<Ending> verdict = check.verdict();
      return new Verified(
          verdict.isPresent(), verdict.map(Ending::residuals).orElseGet(check::residuals));
    }
  }

  private Agents<Integer> agents(Collectives collectives) {
    return new Agents<>(IntStream.range(0, placement.own().length).boxed().toList(), collectives);
  }

  private Agents<Start> starts(Agents<Subproblem> problems) {
    double[] x = warmStart.x();
    Map<String, double[]> common = warmStart.common();
    Map<String, Map<String, double[]>> own = warmStart.agents();
    return problems.map(
        one ->
            new Start(
                Arrays.stream(one.variables()).mapToDouble(j -> x[j]).toArray(),
                common,
                own.getOrDefault(one.name(), Map.of())));
  }

  private Ending solveAfterAnyChange(Agents<Integer> agents, RunState state) {
    try {
      return solve(agents, state);
    } catch (SetUpRecord.Outdated changed) {
      return solve(agents, state);
    }
  }

  private Ending solve(Agents<Integer> agents, RunState state) {
    if (plan.settings().profile() == Profile.PAPER) {
      Agents<Subproblem> problems =
          deal(agents, state, false, Survey.declaresPrivate(problem, agents));
      agents.endSetUp();
      Termination termination =
          termination(problems, exact -> Survey.run(problem, agents.on(exact)), state);
      return begin(
          state.enter(
              Profile.PAPER,
              "It was asked for.",
              new Paper(problems, plan.settings(), state, termination)),
          problems,
          state);
    }
    Survey survey = Survey.run(problem, agents);
    MethodChoice choice = MethodChoice.of(plan, survey, checkpoint.map(Checkpoint::method));
    boolean newton = choice.method() == Profile.NEWTON;
    if (newton
        && survey.suitsKeys()
        && hooks.keptSetUp().isEmpty()
        && checkpoint.map(Checkpoint::isByKey).orElse(true)) {
      Optional<Ending> byKey = solveByKey(agents, state, choice.reason());
      if (byKey.isPresent()) {
        return byKey.get();
      }
      state.method = null;
      checkpoint = Optional.empty();
    }
    Agents<Subproblem> problems =
        deal(
            agents,
            state,
            !survey.isFit() && (newton || !holdsAllOfX(warmStart)),
            survey.has(Survey.Trait.PRIVATE_VARIABLES));
    if (!newton || survey.isFit() || survey.has(Survey.Trait.OFF_CENTRE)) {
      agents.endSetUp();
    }
    Method admm =
        new Admm(problems, plan.settings(), state, termination(problems, exact -> survey, state));
    if (!newton) {
      return begin(state.enter(Profile.ADMM, choice.reason(), admm), problems, state);
    }
    Ending ending;
    try {
      ending =
          begin(
              state.enter(
                  Profile.NEWTON,
                  choice.reason(),
                  NewtonConfirmation.methodFor(
                      problems, survey, plan.settings().tolerance(), state)),
              problems,
              state,
              starts -> CentredStart.choose(problems, starts, survey, state));
    } catch (TooLarge tooLarge) {
      agents.endSetUp();
      if (!MethodChoice.mayHandOver(plan)) {
        throw MethodChoice.refusal(tooLarge.reason());
      }
      Agents<Start> reached =
          state.iterations() == 0
              ? null
              : problems.mapIndexed((one, k) -> Objects.requireNonNull(state.method).remember(k));
      state.enter(
          Profile.ADMM, "ADMM runs because, with Newton steps, " + tooLarge.reason() + ".", admm);
      return reached == null ? begin(admm, problems, state) : admm.solve(reached);
    }
    // A fit holds its aliased variables still, and would not see a faint slope along them.
    boolean mayHideRay =
        survey.has(Survey.Trait.LINEAR)
            && ending.fit().filter(fit -> !fit.aliased().isEmpty()).isPresent();
    if (mayHideRay
        || (ending.status() == Status.NUMERICAL_ERROR
            && !(ending.residuals().worst() <= NEAR * NEAR))) {
      ending = new Diagnosis(problems, plan.settings().tolerance(), state).run().orElse(ending);
    }
    if (ending.status() != Status.NUMERICAL_ERROR || !MethodChoice.mayHandOver(plan)) {
      return ending;
    }
    state.enter(
        Profile.ADMM,
        "ADMM went on from the point at which Newton steps stalled, in iteration "
            + state.iterations()
            + ".",
        admm);
    state.stalled = Optional.of(ending);
    // The duals of a point that is still far from feasible have diverged, and would only mislead.
    boolean near = ending.residuals().worst() <= NEAR;
    return admm.solve(
        problems.map(
            ending.solutions(),
            (one, best) ->
                near
                    ? best.toStart(one.shape())
                    : Start.at(
                        survey.has(Survey.Trait.OFF_CENTRE)
                            ? best.x()
                            : new double[one.dimension()])));
  }

  /**
   * Takes Newton steps in which each agent holds only what it uses, and returns how they end unless
   * they give up. Pivoting and ADMM, which come next, need the whole interface at every agent.
   */
  private Optional<Ending> solveByKey(Agents<Integer> agents, RunState state, String reason) {
    Agents<Subproblem> problems = dealByKey(agents, state);
    Method method = new InteriorPoint(problems, false, plan.settings().tolerance(), state);
    try {
      return Optional.of(
              begin(
                  state.enter(
                      Profile.NEWTON,
                      reason + " Each agent sends only the variables that it uses.",
                      method),
                  problems,
                  state))
          .filter(ending -> ending.status() != Status.NUMERICAL_ERROR);
    } catch (TooLarge alsoOnTheWhole) {
      return Optional.empty();
    }
  }

  private Agents<Subproblem> dealByKey(Agents<Integer> agents, RunState state) {
    agents.endSetUp();
    return state.deal(Partition.byKey(problem, placement, agents), agents);
  }

  /**
   * Gives each agent its problem. A checkpoint's arrays are over the variables that it was dealt.
   */
  private Agents<Subproblem> deal(
      Agents<Integer> agents, RunState state, boolean findPrivate, boolean declaresPrivate) {
    if (checkpoint.filter(Checkpoint::isByKey).isPresent()) {
      throw new InvalidInputException(
          "In the checkpoint, each agent holds only the variables that it uses. Resume it with the profile and the strategy that wrote it, or remove it.");
    }
    Partition partition =
        checkpoint.map(Checkpoint::isPartitioned).orElse(findPrivate)
            ? Partition.found(problem, placement, agents, declaresPrivate)
            : Partition.declared(problem, placement, declaresPrivate);
    return state.deal(partition, agents);
  }

  private Termination termination(
      Agents<Subproblem> problems, Function<Collectives, Survey> survey, RunState state) {
    Settings settings = plan.settings();
    Confirmation confirmation = new NewtonConfirmation(problems, survey, settings, state);
    return new Termination(
        state,
        confirmation,
        new CertificateProblems(problems, settings, state, confirmation),
        settings.tolerance());
  }

  /** Starts the first method from the warm start, or resumes it from the checkpoint. */
  private Ending begin(Method method, Agents<Subproblem> problems, RunState state) {
    return begin(method, problems, state, UnaryOperator.identity());
  }

  private Ending begin(
      Method method,
      Agents<Subproblem> problems,
      RunState state,
      UnaryOperator<Agents<Start>> improvement) {
    if (checkpoint.isEmpty()) {
      return method.solve(improvement.apply(starts(problems)));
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
