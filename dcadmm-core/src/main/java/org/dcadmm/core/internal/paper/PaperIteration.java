package org.dcadmm.core.internal.paper;

import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.agent.Iteration;
import org.dcadmm.core.internal.agent.Observations;
import org.dcadmm.core.internal.agent.Signals;
import org.dcadmm.core.internal.agent.Workplace;
import org.dcadmm.core.internal.exchange.Channel;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;

/** Algorithm 2 at one agent, with a fixed penalty γ and a schedule of consensus tolerances. */
public final class PaperIteration implements Iteration {
  private final LocalModel model;
  private final Conversation talk;
  private final ToleranceSchedule schedule;
  private final double gamma;
  private final Channel consensus;
  private final Lagrangian lagrangian;
  private final LocalSolve localSolve;
  private final PaperRecord record;

  private final double[] x;
  private final double[] y;
  private final double[] lambda;
  private final double[] mu;
  private int k;
  private double eta;
  private double primalResidual = Double.POSITIVE_INFINITY;
  private double dualResidual;

  public PaperIteration(Workplace place) {
    Settings settings = place.plan().settings();
    model = place.model();
    talk = place.talk();
    schedule = settings.schedule().orElseThrow();
    gamma = settings.gamma().orElseThrow();
    consensus = talk.channel(place.plan().strategy(), model.dimension);
    x = new double[model.dimension];
    y = new double[model.dimension];
    lambda = new double[model.dimension];
    mu = new double[model.rows.size()];
    lagrangian = new Lagrangian(model, gamma, y, lambda, mu);
    localSolve =
        new LocalSolve(model, lagrangian, gamma, settings.localTolerance(), place.checkHalt());
    record = new PaperRecord(model);
  }

  @Override
  public void step(Signals signals, Runnable then) {
    k++;
    localSolve.minimise(x, k, k == 1 ? Double.POSITIVE_INFINITY : signals.step());
    lagrangian.moveSlack(x);
    average(
        signals,
        () -> {
          updateLambda();
          updateMu();
          record.add(k, x, lambda, talk.exchange().age(), signals.input() / eta);
          then.run();
        });
  }

  /** Averages x + λ/γ. The slack is private, and is never sent. */
  private void average(Signals signals, Runnable then) {
    Vectors.copy(x, consensus.input);
    Vectors.addScaled(1 / gamma, lambda, consensus.input);
    // Algorithm 1 starts afresh. A strategy with no tolerance must track the change instead, which
    // amounts to mixing x alone: mixing x + λ/γ for a fixed number of rounds is biased.
    if (consensus.promises(ConsensusStrategy.Promise.ACCURACY)) {
      consensus.forget();
    }
    eta = Math.max(scheduled(), signals.roundingFloor());
    record.noteFloor(k, eta > scheduled());
    double step =
        Math.max(Vectors.distance(x, y), Math.max(lagrangian.rowResidual(), dualResidual / gamma));
    signals.offer(step, Vectors.norm(x), consensus.input, x);
    talk.average(
        consensus,
        eta,
        signals.values,
        () -> {
          dualResidual = gamma * Vectors.distance(consensus.output, y);
          Vectors.copy(consensus.output, y);
          primalResidual = Math.max(Vectors.distance(x, y), lagrangian.rowResidual());
          then.run();
        });
  }

  private void updateLambda() {
    for (int j = 0; j < x.length; j++) {
      lambda[j] += gamma * (x[j] - y[j]);
    }
  }

  private void updateMu() {
    Vectors.addScaled(gamma, lagrangian.rowResiduals, mu);
    publishMultipliers();
  }

  /**
   * μ may have the wrong sign by a rounding error or a transient; the audit needs the right one.
   */
  private void publishMultipliers() {
    for (int r = 0; r < mu.length; r++) {
      model.rows.settle(r, lagrangian.rowTargets[r] + mu[r] / gamma, gamma);
    }
  }

  private double scheduled() {
    double value = schedule.at(k);
    if (!(value > 0 && Double.isFinite(value))) {
      throw new IllegalStateException(
          "the schedule '"
              + schedule.name()
              + "' gave "
              + value
              + " for iteration "
              + k
              + " (rule T1)");
    }
    return value;
  }

  @Override
  public void begin(Memory memory, Runnable then) {
    Vectors.copy(memory.x(), x);
    Vectors.copy(memory.x(), y);
    memory.recall("dual", lambda);
    memory.recall("multipliers0", mu);
    memory.recall("points0", lagrangian.rowTargets);
    publishMultipliers();
    for (int b = 1; b < model.blocks.size(); b++) {
      model.blocks.get(b).resume(memory, b, Vectors.filled(model.blocks.get(b).size(), gamma));
    }
    then.run();
  }

  @Override
  public void adapt(Signals signals, Runnable then) {
    then.run();
  }

  @Override
  public double[] estimate() {
    return y;
  }

  @Override
  public double[] localPoint() {
    return x;
  }

  @Override
  public double consensusTolerance() {
    return eta;
  }

  @Override
  public double primalResidual() {
    return primalResidual;
  }

  @Override
  public double dualResidual() {
    return dualResidual;
  }

  @Override
  public void remember(Memory memory) {
    memory.keep("dual", lambda);
  }

  @Override
  public Observations observations() {
    return record.observations;
  }

  @Override
  public void archive(Archive archive) {
    archive.numbers(x, y, lambda, mu, lagrangian.rowTargets, lagrangian.rowResiduals);
    k = archive.count(k);
    eta = archive.number(eta);
    primalResidual = archive.number(primalResidual);
    dualResidual = archive.number(dualResidual);
    consensus.archive(archive);
    localSolve.archive(archive);
    record.observations.archive(archive);
  }
}
