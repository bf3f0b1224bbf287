package org.dcadmm.core.internal.agent;

import java.util.List;
import java.util.Optional;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.engine.Mail;
import org.dcadmm.core.internal.engine.Packet;
import org.dcadmm.core.internal.engine.Participant;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.exchange.Exchange;
import org.dcadmm.core.internal.exchange.Seat;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;
import org.dcadmm.core.internal.stop.Evidence;
import org.dcadmm.core.internal.stop.Residuals;

/**
 * One agent of DC-DistADMM, the same in one process and across hosts. It sees its own part of the
 * problem, the shared part, its seat and its inbox, and does no I/O.
 */
public final class SolverAgent implements Participant {
  private final Agent own;
  private final Memory start;
  private final Conversation talk;
  private final Course course;
  private volatile Optional<Status> stopRequest = Optional.empty();

  /**
   * Creates an agent.
   *
   * @param problem the shared part, with this agent as its only agent
   * @param start its part of a warm start, whose point and common part must be alike at all agents
   * @param checkHalt throws {@link org.dcadmm.core.internal.engine.Halt} if a long solve should end
   */
  public SolverAgent(Problem problem, Seat seat, Plan plan, Memory start, Runnable checkHalt) {
    this.own = problem.agents().get(0);
    this.start = start;
    Conversation talk = new Conversation(seat, plan.certified());
    Course course =
        new Course(problem, new Attempt.Means(talk, plan, checkHalt, () -> stopRequest));
    talk.continueWith(() -> talk.countAgents(() -> course.begin(start)));
    this.talk = talk;
    this.course = course;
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

  /** Measures agents that were stopped from outside, which only an observer of them all can do. */
  public static Residuals observe(List<SolverAgent> agents, double[] x) {
    if (!agents.stream().allMatch(SolverAgent::isUnderWay)) {
      return Residuals.UNKNOWN;
    }
    List<Attempt> attempts =
        agents.stream().map(agent -> agent.course.main().orElseThrow()).toList();
    List<Evidence> evidence =
        attempts.stream()
            .map(one -> Evidence.of(one.model, one.yardstick(x), one.iteration.estimate()))
            .toList();
    return Evidence.judgeTogether(
        evidence, attempts.get(0).model.common, attempts.get(0).yardstick(x));
  }

  /** Asks all agents, through this one, to stop with a time limit or an interruption. */
  public void requestStop(Status status) {
    stopRequest = Optional.of(status);
  }

  /** Makes {@link #work} return after each iteration, so that the agent can be watched or saved. */
  public void pauseAfterIterations() {
    course.pauseAfterIterations();
  }

  /** Returns whether the agent has paused after an iteration. Agents in step all do so together. */
  public boolean isPaused() {
    return course.isPaused();
  }

  /** Returns the state of a paused agent. */
  public double[] save() {
    return Archive.write(course::archive);
  }

  /** Puts a new agent in a saved state. It then goes on with the same bits as the saved one. */
  public void restore(double[] state) {
    Archive.read(state, course::archive);
  }

  public int iterations() {
    return course.iterations();
  }

  public Optional<Ending> ending() {
    return course.ending();
  }

  public Exchange exchange() {
    return talk.exchange();
  }

  /** Returns the iteration on the user's problem, once set-up has created it. */
  public Optional<Iteration> iteration() {
    return course.main().map(attempt -> attempt.iteration);
  }

  /** Returns the current estimate: the starting point until there is a better one. */
  public double[] estimate() {
    return isUnderWay()
        ? iteration().orElseThrow().estimate()
        : course.main().map(Attempt::start).orElse(start).x();
  }

  /** Returns the multipliers of this agent's rows. */
  public double[] multipliers() {
    return course
        .main()
        .map(attempt -> attempt.model.rows.multiplier.clone())
        .orElseGet(() -> new double[own.rows().stream().mapToInt(Rows::size).sum()]);
  }

  /**
   * Returns this agent's part of a warm start from x. Duals that diverged are not worth keeping.
   */
  public Memory memory(double[] x) {
    Optional<Status> status = ending().map(Ending::status);
    if (status.filter(s -> s == Status.INFEASIBLE || s == Status.UNBOUNDED).isPresent()) {
      return Memory.empty(x);
    }
    Optional<Attempt> main = course.main();
    return isUnderWay() || status.isPresent()
        ? main.orElseThrow().memory(x)
        : main.map(Attempt::start).orElse(start);
  }

  private boolean isUnderWay() {
    return course.main().filter(Attempt::hasIterated).isPresent();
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
    return course.hasEnded();
  }
}
