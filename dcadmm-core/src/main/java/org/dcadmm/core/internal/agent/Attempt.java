package org.dcadmm.core.internal.agent;

import java.util.Optional;
import java.util.function.Supplier;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.auto.AutoIteration;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.paper.PaperIteration;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;
import org.dcadmm.core.internal.stop.AuditPlan;
import org.dcadmm.core.internal.stop.CertificateSearch;
import org.dcadmm.core.internal.stop.Scales;
import org.dcadmm.core.internal.stop.Yardstick;

/** One agent's work on one problem: its model and scales, the iteration, and the stopping state. */
final class Attempt {
  final LocalModel model;
  final Scales scales;
  final Iteration iteration;
  final Signals signals;
  final AuditPlan audits;
  final CertificateSearch certificates;

  Attempt(
      LocalModel model,
      Conversation talk,
      Plan plan,
      Runnable checkHalt,
      Supplier<Optional<Status>> stopRequest) {
    this.model = model;
    scales = new Scales(model, talk);
    Workplace place = new Workplace(model, scales, talk, plan, checkHalt);
    iteration =
        plan.settings().profile() == Profile.PAPER
            ? new PaperIteration(place)
            : new AutoIteration(place);
    signals = new Signals(scales.units, stopRequest);
    audits = new AuditPlan(plan.settings().tolerance());
    certificates = new CertificateSearch(model, talk);
  }

  /** Surveys the problem and prepares the iteration, from a start that may break the bounds. */
  void begin(Memory start, Runnable then) {
    model.common.clip(start.x());
    scales.survey(
        start.x(),
        () -> {
          double[] peak = {0};
          start.recallCommon("peak", peak);
          signals.restorePeak(peak[0]);
          iteration.begin(start, then);
        });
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
    scales.archive(archive);
    for (Block block : model.blocks) {
      archive.numbers(block.point, block.multiplier);
    }
    iteration.archive(archive);
    archive.numbers(signals.values);
    audits.archive(archive);
    certificates.archive(archive);
  }
}
