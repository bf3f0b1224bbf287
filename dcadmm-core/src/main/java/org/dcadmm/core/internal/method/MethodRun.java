package org.dcadmm.core.internal.method;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Engine;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.comm.Traffic;
import org.dcadmm.core.internal.iteration.Iterate;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.runtime.Partition;
import org.dcadmm.core.internal.runtime.Snapshot;
import org.dcadmm.core.internal.runtime.Stopwatch;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.core.method.MethodRunner.End;

/** Drives the peers of one run, and is then its outcome. */
public final class MethodRun implements MethodRunner.Outcome {
  /** Far beyond any answer, and small enough that its square is still a number. */
  private static final double RUNAWAY = 1e100;

  private final MethodSetup setup;
  private final Settings settings = Settings.defaults().withThreads(1);
  private final List<PeerNode> peers = new ArrayList<>();
  private final Stopwatch watch;
  private final Consumer<Progress> listener;
  private final Placement placement;
  private final List<int[]> variables;
  private End end = End.MAX_ROUNDS;
  private Traffic traffic = new Traffic(0, 0, 0);

  public MethodRun(
      MethodSetup setup, Method method, Consumer<Progress> listener, BooleanSupplier cancelled) {
    this.setup = setup;
    Problem problem = setup.problem;
    watch = new Stopwatch(settings, cancelled);
    this.listener = listener;
    placement = Placement.whole(setup.network, setup.names);
    Partition partition = Partition.declared(problem, placement, false);
    variables =
        Collections.nCopies(setup.names.size(), IntStream.range(0, problem.dimension()).toArray());
    for (int i = 0; i < setup.names.size(); i++) {
      AgentContext context =
          new AgentContext(setup, i, new AgentProblem(partition.subproblem(i), watch::check));
      peers.add(new PeerNode(() -> method.peer(context), problem.dimension()));
    }
  }

  public MethodRun run(long budget) {
    try (Engine engine = new Engine(placement, settings)) {
      try {
        engine.compute(i -> peers.get(i).create());
        for (long round = 0; round < budget && end != End.DIVERGED; round++) {
          watch.check();
          engine.round(round, peers);
          observe(engine.traffic());
        }
      } catch (Halt halt) {
        end = halt.status() == Status.NUMERICAL_ERROR ? End.DIVERGED : End.STOPPED;
      }
      traffic = engine.traffic();
    }
    return this;
  }

  /**
   * Peers may complete an iteration in different rounds, so each one's estimate waits for the rest.
   */
  private void observe(Traffic sent) {
    for (PeerNode peer : peers) {
      if (peer.justIterated()) {
        double[] x = peer.estimate().clone();
        if (!(Vectors.dot(x, x) < RUNAWAY * RUNAWAY)) {
          end = End.DIVERGED;
          return;
        }
        peer.unreported.add(new Iterate(x, x, Double.NaN, Double.NaN, Double.NaN));
      }
    }
    if (peers.stream().noneMatch(peer -> peer.unreported.isEmpty())) {
      double seconds = watch.seconds();
      List<Iterate> all = peers.stream().map(peer -> peer.unreported.remove()).toList();
      watch.aside(
          () ->
              listener.accept(
                  new Snapshot(setup.problem, variables, all, iterations(), sent, seconds)));
    }
  }

  @Override
  public End end() {
    return end;
  }

  @Override
  public int iterations() {
    return peers.stream().mapToInt(PeerNode::iterations).min().orElseThrow();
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
  public long bitsSent() {
    return traffic.bits();
  }

  @Override
  public double[] x() {
    return Vectors.mean(peers.stream().map(PeerNode::estimate).toList());
  }
}
