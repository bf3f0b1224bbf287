package org.dcadmm.core.internal.agent;

import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.Metric;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.auto.AutoIteration;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.paper.PaperIteration;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;
import org.dcadmm.core.internal.stop.Audit;
import org.dcadmm.core.internal.stop.AuditPlan;
import org.dcadmm.core.internal.stop.CertificateSearch;
import org.dcadmm.core.internal.stop.Residuals;
import org.dcadmm.core.internal.stop.Scales;
import org.dcadmm.core.internal.stop.Yardstick;

/** One agent's work on one problem: its model and scales, the iteration, and the stopping state. */
final class Attempt {
  /** These come before the penalties can first change, and so before anything can run away. */
  private static final int FIRST_STEPS = 10;

  final Aim aim;
  final LocalModel model;
  final Scales scales;
  final Iteration iteration;
  final Signals signals;
  final AuditPlan audits;
  final CertificateSearch certificates;

  private final Conversation talk;
  private final Plan plan;
  private Memory start = Memory.empty(new double[0]);
  private int steps;

  /** A remembered peak stands, since a run that ran away may have left the start far out. */
  private boolean inheritsPeak;

  /** What an attempt looks for. */
  enum Aim {
    ANSWER,
    FEASIBILITY,
    RAY
  }

  /** What all of an agent's attempts work with. */
  record Means(
      Conversation talk, Plan plan, Runnable checkHalt, Supplier<Optional<Status>> stopRequest) {}

  Attempt(Problem problem, Aim aim, Means means) {
    this.aim = aim;
    talk = means.talk();
    plan = means.plan();
    boolean auto = aim != Aim.ANSWER || plan.settings().profile() == Profile.AUTO;
    model = new LocalModel(problem, problem.agents().get(0), talk.agents(), auto);
    scales = new Scales(model, talk, auto && plan.settings().metric() == Metric.AUTO);
    Workplace place = new Workplace(model, scales, talk, plan, means.checkHalt());
    iteration = auto ? new AutoIteration(place) : new PaperIteration(place);
    signals = new Signals(scales.units, means.stopRequest());
    audits = new AuditPlan(plan.settings().tolerance());
    certificates = new CertificateSearch(model, talk);
  }

  /** Surveys the problem and prepares the iteration, from a start that may break the bounds. */
  void begin(Memory start, Runnable then) {
    this.start = start;
    model.common.clip(start.x());
    scales.survey(
        start.x(),
        () -> {
          scales.recall(start);
          soften();
          double[] peak = {0};
          start.recallCommon("peak", peak);
          signals.restorePeak(peak[0]);
          inheritsPeak = peak[0] > 0;
          iteration.begin(start, then);
        });
  }

  /** Does the next iteration, after adjusting the method to the one before. */
  void iterate(Runnable then) {
    signals.peakIsOpen = steps < FIRST_STEPS && !inheritsPeak;
    if (steps++ == 0) {
      iteration.step(signals, then);
    } else {
      iteration.adapt(signals, () -> iteration.step(signals, then));
    }
  }

  Memory start() {
    return start;
  }

  /** Returns whether set-up is over, so that the iteration holds a point. */
  boolean hasIterated() {
    return steps > 0;
  }

  boolean isAuditDue() {
    return isRoutine() || audits.isPromising(signals.relativeStep());
  }

  boolean isRoutine() {
    return audits.isRoutine(steps);
  }

  /** Passes on one point, the same at all agents, from their estimates. */
  void agreeOnPoint(Consumer<double[]> then) {
    double[] x = iteration.estimate().clone();
    if (plan.strategy().promises().contains(ConsensusStrategy.Promise.IDENTICAL_RESULTS)) {
      then.accept(x);
    } else {
      talk.agreeOnMidpoint(x, () -> then.accept(x));
    }
  }

  void audit(boolean thorough, BiConsumer<Yardstick, Residuals> then) {
    agreeOnPoint(
        x -> {
          Yardstick at = yardstick(x);
          new Audit(model, talk, at, iteration.estimate(), plan.settings().tolerance())
              .run(thorough, residuals -> then.accept(at, residuals));
        });
  }

  void auditFailed(Residuals residuals) {

    if (steps > 0) {
      audits.failed(steps, signals.relativeStep(), residuals);
    }
  }

  Yardstick yardstick(double[] x) {
    return new Yardstick(x, scales, signals.peak());
  }

  /** Returns a start from x that has forgotten the duals and the weights. */
  Memory pointOnly(double[] x) {
    Memory memory = Memory.empty(x);
    memory.keepCommon("peak", signals.peak());
    return memory;
  }

  Memory memory(double[] x) {
    Memory memory = pointOnly(x);
    for (int b = 0; b < model.blocks.size(); b++) {
      memory.keep("multipliers" + b, model.blocks.get(b).multiplier);
      memory.keep("points" + b, model.blocks.get(b).point);
    }
    scales.remember(memory);
    iteration.remember(memory);
    return memory;
  }

  void archive(Archive archive) {
    steps = archive.count(steps);
    inheritsPeak = archive.flag(inheritsPeak);
    scales.archive(archive);
    soften();
    for (Block block : model.blocks) {
      archive.numbers(block.point, block.multiplier);
    }
    iteration.archive(archive);
    signals.archive(archive);
    audits.archive(archive);
    certificates.archive(archive);
  }

  private void soften() {
    if (aim == Aim.FEASIBILITY) {
      model.blocks.forEach(block -> block.soften(scales.units));
    }
  }
}
