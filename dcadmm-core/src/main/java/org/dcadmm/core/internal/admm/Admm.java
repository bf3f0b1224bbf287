package org.dcadmm.core.internal.admm;

import java.util.List;
import java.util.Optional;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.iteration.Monitor;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Shape;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.splitting.SplittingMethod;
import org.dcadmm.core.internal.splitting.Termination;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.verify.Ending;

/**
 * DC-DistADMM with equilibration, a learned metric and acceleration, so that it needs no tuning.
 */
public final class Admm extends SplittingMethod<AdmmAgent> {
  private final Agents<Subproblem> problems;

  /** Whether the constraints are springs, as in the feasibility problem. */
  private final boolean elastic;

  /** The iterations since the method last started, and the changes of metric in them. */
  private int k;

  private int changes;
  private int moderations;
  private int freshStarts;

  public Admm(
      Agents<Subproblem> problems, Settings settings, Monitor monitor, Termination termination) {
    this(problems, settings, monitor, termination, false);
  }

  Admm(
      Agents<Subproblem> problems,
      Settings settings,
      Monitor monitor,
      Termination termination,
      boolean elastic) {
    super(monitor, settings, termination);
    this.problems = problems;
    this.elastic = elastic;
  }

  @Override
  protected Ending loop() {
    while (true) {
      iterate();
      monitor.iterated(agents().any().norms.stopRequests(), true);
      Optional<Ending> ending = check();
      if (ending.isPresent()) {
        return ending.get();
      }
    }
  }

  /** Does one iteration, with one all-reduce, after adapting the metric to the one before. */
  void iterate() {
    Agents<AdmmAgent> agents = agents();
    adapt(agents);
    k++;
    agents.each(AdmmAgent::minimiseLocally);
    eta = averageTolerance(agents);
    agents.averageWithin(agent -> agent.channel, eta, agent -> agent.norms.values);
    agents.each(AdmmAgent::updateDuals);
  }

  /**
   * Multipliers that are not unique can grow until rounding hides their sum, and weights with them.
   * From x, they stay small.
   */
  @Override
  protected Optional<Ending> check() {
    Termination.Symptom symptom = symptom();
    Optional<Ending> ending = termination.check(agents(), symptom);
    boolean stalled = ending.isPresent() && ending.get().status() == Status.NUMERICAL_ERROR;
    if (stalled && symptom != Termination.Symptom.NONE && freshStarts++ < Tuning.MOST_REMEDIES) {
      begin(
          agents()
              .map(ending.get().solutions(), (agent, best) -> agent.pointOnly(best.x()))
              .list());
      termination.restart();
      return Optional.empty();
    }
    return ending;
  }

  /** An average must be within a share of the step, which is unknown just after a restart. */
  private double averageTolerance(Agents<AdmmAgent> agents) {
    AdmmAgent any = agents.any();
    if (agents.collectives().isExact()) {
      return 0;
    }
    double step = any.acceleration.expectedStep();
    if (Double.isInfinite(step)) {
      agents.allReduce((agent, payload) -> payload.max(agent.norms.values));
      step = any.norms.step();
    }
    double cap =
        settings.schedule().map(schedule -> schedule.at(k)).orElse(Double.POSITIVE_INFINITY);
    return any.acceleration.capped(Math.min(any.accuracy() * step, cap), k);
  }

  /** Restarts the acceleration when that is due, and changes the metric with it. */
  private void adapt(Agents<AdmmAgent> agents) {
    Acceleration pace = agents.any().acceleration;
    if (pace.restartDue(k)) {
      agents.each(agent -> agent.acceleration.chooseAfterRestart());
      if (!canChange(pace.isAtRounding())) {
        agents.each(AdmmAgent::restart);
        return;
      }
      changes++;
      if (pace.isAtRounding()) {
        moderate(agents);
      } else {
        rebalance(agents, pace.isStalled());
      }
    } else if (isRefreshDue(agents.any())) {
      agents.each(AdmmAgent::holdDuals);
      refresh(agents);
    } else {
      return;
    }
    adoptMetric(agents);
    agents.each(agent -> agent.observations.noteMetricChange(monitor.iterations()));
  }

  /** Moves the weights towards those at which points and duals move equally far. */
  private static void rebalance(Agents<AdmmAgent> agents, boolean stalled) {
    double[] lengths = agents.maxima(AdmmAgent::movement);
    agents.each(agent -> agent.weights().rebalance(lengths));
    if (stalled
        && agents.any().isDense()
        && agents.map(agent -> agent.dense().mayImprove()).any()) {
      refresh(agents);
    }
  }

  /**
   * Changes the weights when movement is mere rounding error. The state adds each point to its dual
   * over its weight, so the larger of the two drowns the other: this makes them alike in size.
   */
  private void moderate(Agents<AdmmAgent> agents) {
    moderations++;
    double[] sizes = agents.maxima(AdmmAgent::moderate);
    double factor =
        sizes[0] > 0 && sizes[1] > 0 ? Vectors.clamp(sizes[1] / sizes[0], 1e-6, 1e6) : 1;
    agents.each(agent -> agent.weights().scale(factor));
  }

  /** The Hessian of a loss is learned again at k = 3, 5, 9, 17..., while x is still on the move. */
  private boolean isRefreshDue(AdmmAgent any) {
    boolean onSchedule = k >= 3 && k <= Tuning.LAST_REFRESH && Integer.bitCount(k - 1) == 1;
    return onSchedule
        && any.norms.step() > Tuning.SETTLED * any.norms.state()
        && any.isDense()
        && any.scaling.isCurved();
  }

  private static void refresh(Agents<AdmmAgent> agents) {
    learnMetric(agents);
    agents.each(agent -> agent.weights().followMetric());
  }

  private static void learnMetric(Agents<AdmmAgent> agents) {
    agents.allReduce(Tuning.COARSE_HESSIAN, AdmmAgent::offerHessian);
    agents.each(agent -> agent.dense().acceptHessian());
    if (!agents.collectives().isExact() && !agents.any().dense().isWellConditioned()) {
      agents.allReduce(agents.any().dense().fineAccuracy(), AdmmAgent::offerHessian);
      agents.each(agent -> agent.dense().acceptHessian());
    }
    agents.each(agent -> agent.dense().adopt());
  }

  private static void adoptMetric(Agents<AdmmAgent> agents) {
    if (agents.any().weights().needsSums()) {
      agents.allReduce(
          Tuning.MEAN_WEIGHT_ACCURACY / agents.any().model.agents,
          (agent, payload) -> agent.weights().offerSums(payload));
      agents.each(agent -> agent.weights().acceptSums());
    }
    agents.each(AdmmAgent::adoptMetric);
  }

  private boolean canChange(boolean atRounding) {
    return changes < Tuning.MOST_CHANGES && (!atRounding || moderations < Tuning.MOST_REMEDIES);
  }

  /** A loss whose curvature fades, as on separable data, lowers the weights as a ray does. */
  private Termination.Symptom symptom() {
    AdmmAgent any = agents().any();
    double drift = any.weights().drift();
    if (any.acceleration.isAtRounding() && !canChange(true)) {
      return Termination.Symptom.AT_ROUNDING;
    } else if (drift > Tuning.DIVERGENCE) {
      return Termination.Symptom.DUALS_DIVERGE;
    }
    return drift < 1 / Tuning.DIVERGENCE && !any.scaling.isCurved()
        ? Termination.Symptom.POINTS_DIVERGE
        : Termination.Symptom.NONE;
  }

  @Override
  protected Agents<AdmmAgent> create() {
    return problems.mapIndexed(
        (problem, i) -> {
          Shape shape = problem.shape();
          return new AdmmAgent(
              new LocalModel(problem, true),
              problems.collectives().channel(i, shape.shared() + shape.couplingRows()),
              monitor);
        });
  }

  @Override
  protected void setUp(Agents<AdmmAgent> agents, List<Start> starts) {
    k = 0;
    changes = 0;
    moderations = 0;
    equilibrate(
        agents, starts, model -> settings.metric() == Metric.AUTO ? MetricChoice.vote(model) : 0);
    if (!agents.map(starts, (agent, start) -> agent.beginMetric(start, settings)).any()) {
      learnMetric(agents);
    }
    if (elastic) {
      agents.each(AdmmAgent::soften);
    }
    agents.each(starts, AdmmAgent::beginBlocks);
    adoptMetric(agents);
  }

  @Override
  public void transfer(int agent, StateCodec codec) {
    super.transfer(agent, codec);
    k = codec.count(k);
    changes = codec.count(changes);
    moderations = codec.count(moderations);
    freshStarts = codec.count(freshStarts);
  }

  /** Starts from zero, for an auxiliary problem, and returns the agents. */
  Agents<AdmmAgent> beginAtZero() {
    begin(problems.map(problem -> Start.at(new double[problem.dimension()])).list());
    return agents();
  }
}
