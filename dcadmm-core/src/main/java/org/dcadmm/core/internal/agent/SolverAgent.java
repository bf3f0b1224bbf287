package org.dcadmm.core.internal.agent;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.engine.Mail;
import org.dcadmm.core.internal.engine.Packet;
import org.dcadmm.core.internal.engine.Participant;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.exchange.Exchange;
import org.dcadmm.core.internal.exchange.Seat;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Tuning;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;
import org.dcadmm.core.internal.stop.Audit;
import org.dcadmm.core.internal.stop.CertificateSearch;
import org.dcadmm.core.internal.stop.Evidence;
import org.dcadmm.core.internal.stop.Residuals;
import org.dcadmm.core.internal.stop.Yardstick;
import org.jspecify.annotations.Nullable;

/**
 * One agent of DC-DistADMM, the same in one process and across hosts. It sees its own part of the
 * problem, the shared part, its seat and its inbox, and does no I/O.
 */
public final class SolverAgent implements Participant {
  private final Problem problem;
  private final Plan plan;
  private final Memory start;
  private final Runnable checkHalt;
  private final Conversation talk;
  private final Runnable iterated = this::iterated;
  private final Runnable review = this::review;
  private volatile Optional<Status> stopRequest = Optional.empty();
  private boolean pausing;
  private @Nullable Attempt attempt;
  private @Nullable Ending ending;
  private int iterations;

  /** A verified ray, once the run has turned to finding a feasible point to go with it. */
  private double[] ray = new double[0];

  /**
   * Creates an agent.
   *
   * @param problem the shared part, with this agent as its only agent
   * @param start its part of a warm start, whose point and common part must be alike at all agents
   * @param checkHalt throws {@link Halt} if a long local solve should end
   */
  public SolverAgent(Problem problem, Seat seat, Plan plan, Memory start, Runnable checkHalt) {
    this.problem = problem;
    this.plan = plan;
    this.start = start;
    this.checkHalt = checkHalt;
    talk = new Conversation(seat, plan.certified());
    talk.continueWith(() -> talk.countAgents(this::setUp));
  }

  /** Returns what one agent may know of a problem. */
  public static Problem viewOf(Problem whole, Agent agent, List<String> variables) {
    Problem view = Problem.of(whole.dimension(), agent).withNames(variables);
    for (Objective term : whole.sharedObjectives()) {
      view = view.minimising(term);
    }
    for (ConstraintSet set : whole.sharedSets()) {
      view = view.within(set);
    }
    return view;
  }

  private void setUp() {
    attempt = newAttempt();
    boolean mayBeSolved = !start.common().isEmpty() && plan.settings().tolerance() > 0;
    attempt.begin(start, mayBeSolved ? () -> audit(Optional.empty(), false) : this::iterate);
  }

  private void iterate() {
    attempt().iteration.step(attempt().signals, iterated);
  }

  private void iterated() {
    iterations++;
    talk.continueWith(review);
    if (pausing) {
      talk.pause();
    }
  }

  private void review() {
    Attempt now = attempt();
    Optional<Status> limit =
        iterations >= plan.settings().maxIterations()
            ? Optional.of(Status.MAX_ITERATIONS)
            : now.signals.stop();
    boolean routine = now.audits.isRoutine(iterations);
    if (limit.isPresent() || routine || now.audits.isPromising(now.signals.relativeStep())) {
      audit(limit, routine);
    } else {
      carryOn();
    }
  }

  private void carryOn() {
    if (iterations == 0) {
      iterate();
    } else {
      attempt().iteration.adapt(attempt().signals, this::iterate);
    }
  }

  private void audit(Optional<Status> limit, boolean routine) {
    Attempt now = attempt();
    double[] x = now.iteration.estimate().clone();
    Runnable check =
        () -> {
          Yardstick at = now.yardstick(x);
          new Audit(now.model, talk, at, now.iteration.estimate(), plan.settings().tolerance())
              .run(limit.isPresent(), residuals -> decide(at, x, residuals, limit, routine));
        };
    if (plan.strategy().promises().contains(ConsensusStrategy.Promise.IDENTICAL_RESULTS)) {
      check.run();
    } else {
      talk.agreeOnMidpoint(x, check);
    }
  }

  private void decide(
      Yardstick at, double[] x, Residuals residuals, Optional<Status> limit, boolean routine) {
    Attempt now = attempt();
    double tolerance = plan.settings().tolerance();
    if (Tuning.get("log", 0) > 0 && problem.agents().get(0).name().endsWith("1"))
      System.err.printf(
          "%d step %.1e state %.1e primal %.1e dual %.1e gap %.1e obj %.8e%n",
          iterations,
          now.signals.step(),
          now.signals.state(),
          residuals.primal(),
          residuals.dual(),
          residuals.gap(),
          residuals.objective());
    if (tolerance > 0 && ray.length > 0 && residuals.primal() <= tolerance) {
      ending = new Ending(Status.UNBOUNDED, x, residuals.primalOnly(), List.of(), ray);
    } else if (tolerance > 0 && residuals.meet(tolerance)) {
      ending = new Ending(Status.SOLVED, x, residuals, List.of(), ray);
    } else if (limit.isPresent()) {
      Residuals known = ray.length > 0 ? residuals.primalOnly() : residuals;
      ending = new Ending(limit.get(), x, known, List.of(), new double[0]);
    } else {
      if (iterations > 0) {
        now.audits.failed(iterations, now.signals.relativeStep(), residuals);
      }
      if (routine) {
        now.certificates.run(at, residuals, tolerance, new AfterSearch(x, residuals));
      } else {
        carryOn();
      }
    }
  }

  private final class AfterSearch implements CertificateSearch.Outcome {
    private final double[] x;
    private final Residuals residuals;

    AfterSearch(double[] x, Residuals residuals) {
      this.x = x;
      this.residuals = residuals;
    }

    @Override
    public void infeasible(List<Certificate.Conflict> ownConflicts) {
      ending =
          new Ending(Status.INFEASIBLE, x, residuals.primalOnly(), ownConflicts, new double[0]);
    }

    /** Far along a ray any point looks feasible, so one is sought afresh, without the cost. */
    @Override
    public void ray(double[] direction) {
      ray = direction;
      attempt = newAttempt();
      attempt.begin(Memory.empty(new double[x.length]), SolverAgent.this::iterate);
    }

    @Override
    public void nothing() {
      carryOn();
    }
  }

  private Attempt newAttempt() {
    Problem current = ray.length > 0 ? withoutCost() : problem;
    boolean keepCommon = plan.settings().profile() == Profile.AUTO;
    LocalModel model = new LocalModel(current, current.agents().get(0), talk.agents(), keepCommon);
    return new Attempt(model, talk, plan, checkHalt, () -> stopRequest);
  }

  private Problem withoutCost() {
    Agent own = problem.agents().get(0);
    Agent bare = Agent.named(own.name());
    for (Rows rows : own.rows()) {
      bare = bare.subjectTo(rows);
    }
    for (ConstraintSet set : own.sets()) {
      bare = bare.within(set);
    }
    Problem constraints = Problem.of(problem.dimension(), bare).withNames(problem.names());
    for (ConstraintSet set : problem.sharedSets()) {
      constraints = constraints.within(set);
    }
    return constraints;
  }

  private Attempt attempt() {
    return Objects.requireNonNull(attempt);
  }

  /** Asks all agents, through this one, to stop with a time limit or an interruption. */
  public void requestStop(Status status) {
    stopRequest = Optional.of(status);
  }

  /** Makes {@link #work} return after each iteration, so that the agent can be watched or saved. */
  public void pauseAfterIterations() {
    pausing = true;
  }

  /** Returns whether the agent has paused after an iteration. Agents in step all do so together. */
  public boolean isPaused() {
    return talk.isAbout(review);
  }

  /** Returns the state of a paused agent. */
  public double[] save() {
    return Archive.write(this::archive);
  }

  /** Puts a new agent in a saved state. It then goes on with the same bits as the saved one. */
  public void restore(double[] state) {
    Archive.read(state, this::archive);
    talk.continueWith(review);
  }

  private void archive(Archive archive) {
    talk.archive(archive);
    iterations = archive.count(iterations);
    ray = archive.resized(ray);
    if (archive.isReading()) {
      attempt = newAttempt();
    }
    attempt().archive(archive);
  }

  public int iterations() {
    return iterations;
  }

  public Optional<Ending> ending() {
    return Optional.ofNullable(ending);
  }

  public Exchange exchange() {
    return talk.exchange();
  }

  /** Returns the iteration, once set-up has created it. */
  public Optional<Iteration> iteration() {
    return Optional.ofNullable(attempt).map(now -> now.iteration);
  }

  /** Returns the current estimate: the starting point until there is a better one. */
  public double[] estimate() {
    return iterations == 0 ? start.x() : attempt().iteration.estimate();
  }

  /** Returns the multipliers of this agent's rows. */
  public double[] multipliers() {
    return attempt == null || ray.length > 0
        ? new double[problem.agents().get(0).rows().stream().mapToInt(Rows::size).sum()]
        : attempt.model.rows.multiplier.clone();
  }

  /** Returns this agent's part of a warm start from x. */
  public Memory memory(double[] x) {
    return iterations == 0 && ending == null
        ? start
        : ray.length > 0 ? Memory.empty(x) : attempt().memory(x);
  }

  /** Measures agents that were stopped from outside, which only an observer of them all can do. */
  public static Residuals observe(List<SolverAgent> agents, double[] x) {
    if (agents.stream().anyMatch(agent -> agent.iterations == 0 || agent.ray.length > 0)) {
      return Residuals.UNKNOWN;
    }
    Attempt first = agents.get(0).attempt();
    Yardstick at = first.yardstick(x);
    List<Evidence> evidence = new ArrayList<>();
    for (SolverAgent agent : agents) {
      Attempt own = agent.attempt();
      evidence.add(Evidence.of(own.model, own.yardstick(x), agent.estimate()));
    }
    return Evidence.judgeTogether(evidence, first.model.common, at);
  }

  @Override
  public boolean hasWork() {
    return talk.hasWork();
  }

  @Override
  public void work() {
    talk.work();
  }

  @Override
  public void send(Packet packet) {
    talk.send(packet);
  }

  @Override
  public void receive(Mail mail) {
    talk.receive(mail);
  }

  @Override
  public boolean finished() {
    return ending != null;
  }
}
