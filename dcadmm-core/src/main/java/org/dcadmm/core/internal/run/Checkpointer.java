package org.dcadmm.core.internal.run;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.internal.agent.SolverAgent;
import org.dcadmm.core.internal.check.Preflight;
import org.dcadmm.core.internal.engine.Engine;
import org.dcadmm.core.internal.engine.Traffic;
import org.dcadmm.core.internal.exchange.Seat;
import org.dcadmm.core.internal.state.Checkpoint;
import org.dcadmm.core.internal.state.CheckpointStore;
import org.dcadmm.core.internal.state.Fingerprint;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Saves and resumes all agents of an in-process run. When it saves does not affect the result. */
final class Checkpointer {
  private static final Logger LOG = LoggerFactory.getLogger(Solver.class);
  private static final long INTERVAL_NANOS = 1_000_000_000;
  private static final int KEPT = 2;

  private final CheckpointStore store;
  private final List<SolverAgent> agents;
  private final int lastIteration;
  private long dueAt = System.nanoTime();

  Checkpointer(Path folder, Preflight checked, List<SolverAgent> agents) {
    Settings settings = checked.plan.settings();
    if (!settings.faults().isPerfect()) {
      throw new InvalidInputException(
          "Checkpoints cannot hold the messages in flight on simulated faulty links. Leave out the faults or the checkpoints.");
    }
    List<Seat> seats = Seat.all(checked.network, checked.names, settings);
    this.store = new CheckpointStore(folder, Fingerprint.of(checked.problem, seats, settings));
    this.agents = agents;
    lastIteration = settings.maxIterations();
  }

  void resume(Engine engine) {
    Optional<Checkpoint> latest =
        store.iterations().stream().map(store::read).flatMap(Optional::stream).findFirst();
    if (latest.isPresent()) {
      LOG.info("Resuming from the checkpoint of iteration {}", latest.get().iteration());
      for (int i = 0; i < agents.size(); i++) {
        agents.get(i).restore(latest.get().states().get(i));
      }
      engine.resume(latest.get().traffic());
    }
  }

  /** Saves about once a second, but spends at most a tenth of the time on it. */
  void saveIfDue(Traffic traffic) {
    int iteration = agents.get(0).iterations();
    long began = System.nanoTime();
    if (began - dueAt >= 0 || iteration == lastIteration) {
      store.write(
          new Checkpoint(iteration, traffic, agents.stream().map(SolverAgent::save).toList()));
      store.keepNewest(KEPT, iteration);
      dueAt = System.nanoTime() + Math.max(INTERVAL_NANOS, 10 * (System.nanoTime() - began));
    }
  }
}
