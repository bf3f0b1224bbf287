package org.dcadmm.core.internal.method;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.engine.Engine;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.engine.Traffic;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.run.Snapshots;
import org.dcadmm.core.internal.run.Watch;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.core.method.MethodRunner.End;

/** Drives the peers of one run, and is then its outcome. */
public final class MethodRun implements MethodRunner.Outcome {
  /** Far beyond any answer, and small enough that its square is still a number. */
  private static final double RUNAWAY = 1e100;

  private final Arena arena;
  private final Settings settings = Settings.defaults().withThreads(1);
  private final List<Seated> peers = new ArrayList<>();
  private final Watch watch;
  private final Snapshots snapshots;
  private End end = End.MAX_ROUNDS;
  private Traffic traffic = new Traffic(0, 0, 0);

  public MethodRun(
      Arena arena, Method method, Consumer<Progress> listener, BooleanSupplier cancelled) {
    this.arena = arena;
    Problem problem = arena.problem;
    watch = new Watch(settings, cancelled);
    snapshots = new Snapshots(problem, listener, watch);
    for (Agent agent : problem.agents()) {
      Context context =
          new Context(arena, peers.size(), new AgentProblem(problem, agent, watch::check));
      peers.add(new Seated(() -> method.peer(context), problem.dimension()));
    }
  }

  public MethodRun run(long budget) {
    try (Engine engine = new Engine(peers, arena.names, arena.network, settings)) {
      try {
        engine.compute();
        for (long round = 0; round < budget && end != End.DIVERGED; round++) {
          watch.check();
          engine.communicate();
          observe(engine.traffic());
        }
      } catch (Halt halt) {
        end = halt.status() == Status.NUMERICAL_ERROR ? End.DIVERGED : End.STOPPED;
      }
      traffic = engine.traffic();
    }
    return this;
  }

  private void observe(Traffic sent) {
    for (int i = 0; i < peers.size(); i++) {
      Seated peer = peers.get(i);
      if (peer.justIterated()) {
        double[] x = peer.estimate();
        if (!(Vectors.dot(x, x) < RUNAWAY * RUNAWAY)) {
          end = End.DIVERGED;
          return;
        }
        snapshots.add(
            i,
            peer.iterations(),
            sent,
            () -> new Snapshots.Report(x, x, Double.NaN, Double.NaN, Double.NaN));
      }
    }
  }

  @Override
  public End end() {
    return end;
  }

  @Override
  public int iterations() {
    return peers.stream().mapToInt(Seated::iterations).min().orElseThrow();
  }

  @Override
  public long rounds() {
    return traffic.rounds();
  }

  @Override
  public long numbersSent() {
    return traffic.numbers();
  }

  @Override
  public double[] x() {
    return Vectors.mean(peers.stream().map(Seated::estimate).toList());
  }
}
