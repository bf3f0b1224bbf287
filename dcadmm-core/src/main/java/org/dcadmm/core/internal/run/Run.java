package org.dcadmm.core.internal.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.internal.agent.Iteration;
import org.dcadmm.core.internal.agent.SolverAgent;
import org.dcadmm.core.internal.check.Preflight;
import org.dcadmm.core.internal.engine.Engine;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.exchange.PromiseObserver;
import org.dcadmm.core.internal.exchange.Seat;
import org.dcadmm.core.internal.state.Memory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Drives all agents of one solve on the in-process engine, and gathers their result. */
public final class Run {
  private static final Logger LOG = LoggerFactory.getLogger(Solver.class);

  /** Reading the clock costs as much as a small round, so it is read once in this many. */
  private static final int ROUNDS_BETWEEN_CHECKS = 16;

  private final Preflight checked;
  private final Watch watch;
  private final List<SolverAgent> agents = new ArrayList<>();
  private final PromiseObserver observer;
  private final @Nullable Snapshots snapshots;
  private final @Nullable Checkpointer checkpointer;

  public Run(Preflight checked, Hooks hooks, Watch watch) {
    this.checked = checked;
    this.watch = watch;
    Problem problem = checked.problem;
    List<String> variables = List.copyOf(problem.names());
    List<Memory> starts = Memory.dealt(hooks.warmStart(), problem.dimension(), checked.names);
    List<Seat> seats = Seat.all(checked.network, checked.names, checked.plan.settings());
    for (int i = 0; i < seats.size(); i++) {
      Problem view = SolverAgent.viewOf(problem, problem.agents().get(i), variables);
      agents.add(new SolverAgent(view, seats.get(i), checked.plan, starts.get(i), watch::check));
    }
    observer =
        new PromiseObserver(agents.stream().map(SolverAgent::exchange).toList(), checked.names);
    Consumer<Progress> listener = hooks.listener();
    snapshots = listener == null ? null : new Snapshots(problem, listener, watch);
    Path folder = hooks.checkpoints();
    checkpointer = folder == null ? null : new Checkpointer(folder, checked, agents);
    if (snapshots != null || checkpointer != null) {
      agents.forEach(SolverAgent::pauseAfterIterations);
    }
  }

  public Result solve() {
    Settings settings = checked.plan.settings();
    LOG.debug(
        "Solving for {} variables on {} agents: profile {}, consensus {}, diameter bound {}",
        checked.problem.dimension(),
        agents.size(),
        settings.profile(),
        checked.plan.strategy().name(),
        settings.diameter().orElseThrow());
    try (Engine engine = new Engine(agents, checked.names, checked.network, settings)) {
      if (checked.isHeavy()) {
        engine.expectHeavyWork();
      }
      if (checkpointer != null) {
        checkpointer.resume(engine);
      }
      Optional<Halt> halt = Optional.empty();
      try {
        drive(engine);
      } catch (Halt early) {
        halt = Optional.of(early);
      }
      Result result =
          new Gathering(checked, agents, halt).result(engine.traffic(), observer.checked(), watch);
      LOG.debug(
          "{} after {} iterations and {} rounds. {}",
          result.status(),
          result.iterations(),
          result.rounds(),
          result.message());
      return result;
    }
  }

  private void drive(Engine engine) {
    for (long round = 0; true; round++) {
      while (engine.compute()) {
        watchPausedAgents(engine);
        if (engine.finished()) {
          return;
        }
        watch.check();
      }
      if (round % ROUNDS_BETWEEN_CHECKS == 0) {
        watch.check();
      }
      engine.communicate();
      observer.afterRound();
    }
  }

  private void watchPausedAgents(Engine engine) {
    for (int i = 0; snapshots != null && i < agents.size(); i++) {
      SolverAgent agent = agents.get(i);
      if (agent.isPaused()) {
        snapshots.add(i, agent.iterations(), engine.traffic(), () -> report(agent));
      }
    }
    if (checkpointer != null && agents.get(0).isPaused()) {
      checkpointer.saveIfDue(engine.traffic());
    }
  }

  private static Snapshots.Report report(SolverAgent agent) {
    Iteration now = agent.iteration().orElseThrow();
    return new Snapshots.Report(
        now.estimate(),
        now.localPoint(),
        now.consensusTolerance(),
        now.primalResidual(),
        now.dualResidual());
  }
}
