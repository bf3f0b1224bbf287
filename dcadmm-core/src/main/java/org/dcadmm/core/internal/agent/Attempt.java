package org.dcadmm.core.internal.agent;

import java.util.function.BiConsumer;
import java.util.Optional;
import java.util.function.Supplier;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Rows;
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

/**
 * One agent's work on one problem: its model and scales, the iteration, and the stopping state.
 *
 * <p>The problem is the user's, or else its elastic form: no cost, and a spring in place of each
 * constraint. That one always has an answer, at which either every spring is slack, or their forces
 * prove the constraints contradictory.
 */
final class Attempt {
  final LocalModel model;
  final Scales scales;
  final Iteration iteration;
  final Signals signals;
  final AuditPlan audits;
  final CertificateSearch certificates;

  private final Conversation talk;
  private final Plan plan;
  private final boolean elastic;
  private int steps;

  Attempt(
      Problem problem, boolean elastic, Conversation talk, Plan plan, Runnable checkHalt, Supplier<Optional<Status>> stopRequest) {
    this.talk = talk;
    this.plan = plan;
    this.elastic = elastic;
    boolean auto = elastic || plan.settings().profile() == Profile.AUTO;
    Problem posed = elastic ? withoutCost(problem) : problem;
    model = new LocalModel(posed, posed.agents().get(0), talk.agents(), auto);
    scales = new Scales(model, talk);
    Workplace place = new Workplace(model, scales, talk, plan, checkHalt);
    iteration = auto ? new AutoIteration(place) : new PaperIteration(place);
    signals = new Signals(scales.units, stopRequest);
    audits = new AuditPlan(plan.settings().tolerance());
    certificates = new CertificateSearch(model, talk);
  }

  /** Surveys the problem and prepares the iteration, from a start that may break the bounds. */
  void begin(Memory start, Runnable then) {
    model.common.clip(start.x());
    scales.survey(start.x(), () -> {
      soften();
      double[] peak = {0};
      start.recallCommon("peak", peak);
      signals.restorePeak(peak[0]);
      iteration.begin(start, then);
    });
  }

  /** Does the next iteration, after adjusting the method to the one before. */
  void iterate(Runnable then) {
    if (steps++ == 0) {
      iteration.step(signals, then);
    } else {
      iteration.adapt(signals, () -> iteration.step(signals, then));
    }
  }

  boolean isAuditDue() {
    return isRoutine() || audits.isPromising(signals.relativeStep());
  }

  boolean isRoutine() {
    return audits.isRoutine(steps);
  }

  /** Agrees on one point, and audits it. */
  void audit(boolean thorough, BiConsumer<Yardstick, Residuals> then) {
    double[] x = iteration.estimate().clone();
    Runnable check = () -> {
      Yardstick at = yardstick(x);
      new Audit(model, talk, at, iteration.estimate(), plan.settings().tolerance())
          .run(thorough, residuals -> then.accept(at, residuals));
    };
    if (plan.strategy().promises().contains(ConsensusStrategy.Promise.IDENTICAL_RESULTS)) {
      check.run();
    } else {
      talk.agreeOnMidpoint(x, check);
    }
  }

  void auditFailed(Residuals residuals) {
    if (steps > 0) {
      audits.failed(steps, signals.relativeStep(), residuals);
    }
  }

  Yardstick yardstick(double[] x) {
    return new Yardstick(x, scales, signals.peak());
  }

  Memory memory(double[] x) {
    Memory memory = Memory.empty(x);
    memory.keepCommon("peak", signals.peak());
    for (int b = 0; b < model.blocks.size(); b++) {
      memory.keep("multipliers" + b, model.blocks.get(b).multiplier);
      memory.keep("points" + b, model.blocks.get(b).point);
    }
    iteration.remember(memory);
    return memory;
  }

  void archive(Archive archive) {
    steps = archive.count(steps);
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
    if (elastic) {
      model.blocks.forEach(block -> block.soften(scales.units));
    }
  }

  private static Problem withoutCost(Problem problem) {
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
}
