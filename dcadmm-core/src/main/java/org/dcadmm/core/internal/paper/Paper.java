package org.dcadmm.core.internal.paper;

import java.util.List;
import java.util.Optional;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.Settings;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.splitting.SplittingMethod;
import org.dcadmm.core.internal.splitting.Termination;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.verify.Ending;

/**
 * Algorithm 2 of Khatana and Salapaka, with a fixed penalty γ and a schedule of tolerances η(k).
 */
public final class Paper extends SplittingMethod<PaperAgent> {
  private final Agents<Subproblem> problems;
  private final ToleranceSchedule schedule;
  private int k;

  public Paper(
      Agents<Subproblem> problems, Settings settings, Monitor monitor, Termination termination) {
    super(monitor, settings, termination);
    this.problems = problems;
    schedule = settings.schedule().orElseThrow();
  }

  @Override
  protected Ending loop() {
    Agents<PaperAgent> agents = agents();
    while (true) {
      k++;
      eta = tolerance(agents);
      agents.each(agent -> agent.minimiseLocally(k));
      agents.average(agent -> agent.channel, eta, agent -> agent.norms.values);
      agents.each(PaperAgent::updateLambda);
      agents.each(PaperAgent::updateMu);
      agents.each(agent -> agent.note(k, agents.lastRounds(), eta));
      monitor.iterated(agents.any().norms.stopRequests(), true);
      Optional<Ending> ending = check();
      if (ending.isPresent()) {
        return ending.get();
      }
    }
  }

  @Override
  protected Optional<Ending> check() {
    return termination.check(agents(), Termination.Symptom.NONE);
  }

  /** Returns η(k), or the floor below which rounding error would keep an average from ending. */
  private double tolerance(Agents<PaperAgent> agents) {
    double scheduled = schedule.at(k);
    if (!(scheduled > 0 && Double.isFinite(scheduled))) {
      throw new SolveException(
          "The schedule '"
              + schedule.name()
              + "' gave "
              + scheduled
              + " for iteration "
              + k
              + " (rule T1).");
    }
    double floor = agents.any().norms.roundingFloor();
    agents.each(agent -> agent.record.noteFloor(k, floor > scheduled));
    return Math.max(scheduled, floor);
  }

  @Override
  protected Agents<PaperAgent> create() {
    return problems.mapIndexed(
        (problem, i) ->
            new PaperAgent(
                new LocalModel(problem, false),
                problems.collectives().channel(i, problem.shape().shared()),
                settings,
                monitor));
  }

  @Override
  protected void setUp(Agents<PaperAgent> agents, List<Start> starts) {
    k = monitor.iterations();
    equilibrate(agents, starts, model -> 0);
    agents.each(starts, (agent, start) -> agent.begin(start, k > 0));
  }

  @Override
  public void transfer(int agent, StateCodec codec) {
    super.transfer(agent, codec);
    k = codec.count(k);
  }
}
