package org.dcadmm.cluster.internal.run;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.mesh.Routes;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.comm.SetUpRecord;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.runtime.Continuity;
import org.dcadmm.core.internal.runtime.Hooks;
import org.dcadmm.core.internal.runtime.Plan;
import org.dcadmm.core.internal.runtime.Run;
import org.dcadmm.core.internal.runtime.SolveResult;
import org.dcadmm.core.internal.theory.NetworkCheck;
import org.jspecify.annotations.Nullable;

/** The run of one set of processes: from the last common checkpoint to the result. */
final class Attempt implements Hooks {
  private static final long SAVE_INTERVAL_NANOS = 1_000_000_000;
  private static final int NEVER = Integer.MAX_VALUE;

  private final HostSetup setup;
  private final Job job;
  private final Mesh mesh;
  private final Supplier<Optional<Status>> stopRequest;
  private final DoubleSupplier seconds;
  private final Placement placement;
  private final List<Observer> observers;
  private final Plan plan;

  /** Equal in two solves only if the same processes have the same agents and links. */
  final List<Long> network;

  private final HostLinks links;
  private final Optional<Checkpoint> resumed;
  private @Nullable SetUpRecord kept;
  private int savedAt;
  private long saveDueAt = System.nanoTime() + SAVE_INTERVAL_NANOS;

  /** Checks that the parts of hosts that have just met make one problem, and where it resumes. */
  Attempt(
      HostSetup setup,
      Mesh mesh,
      Supplier<Optional<Status>> stopRequest,
      DoubleSupplier seconds,
      List<Observer> observers) {
    this.observers = observers;
    this.setup = setup;
    this.job = setup.job;
    this.mesh = mesh;
    this.stopRequest = stopRequest;
    this.seconds = seconds;
    setup.requireCommon(mesh.allGather(setup.common.encode(), CommonSettings::decode));
    List<Introduction> introductions =
        mesh.allGather(setup.introduction().encode(), Introduction::decode);
    setup.requireSharedPart(introductions);
    Layout layout = new Layout(job.hosts(), introductions);
    network = List.of(layout.digest(), mesh.session());
    int diameter = NetworkCheck.diameter(layout.network, layout.names, job.settings());
    resumed =
        setup.checkpoints.flatMap(
            store -> store.resume(job.hosts(), introductions, layout.digest(), mesh.session()));
    savedAt = resumed.map(Checkpoint::iteration).orElse(0);
    mesh.connect(Routes.of(job.site().hosts(), job.self(), layout::sends));
    links = new HostLinks(mesh, layout, job.hosts(), job.self());
    placement = new Placement(layout.network, layout.names, layout.agentsAt(job.self()), links);
    plan =
        Plan.of(
            resumed.map(one -> Plan.resuming(job.settings(), one)).orElse(job.settings()),
            layout.names.size(),
            diameter);
  }

  /** Adds up an array from each host, masked if the rounds are. */
  double[] sum(double[] terms) {
    return HostSum.of(terms, plan.strategy(), job, mesh);
  }

  /** Runs the rounds of a session's solve, with the set-up of the last if that still serves. */
  SolveResult runRounds(Continuity continuity) {
    kept = continuity.takeSetUp(network, job.settings());
    return runRounds();
  }

  /** Returns what this host's agents have when they end, or are cut off. */
  SolveResult runRounds() {
    return new Run(job.problem(), placement, plan, this, job.warmStart(), resumed)
        .solve(HostSetup.checked(job.problem(), plan));
  }

  /** Learns how the rounds ended on the other hosts, and returns the result of all. */
  Result agreeOn(SolveResult own) {
    links.end();
    return HostResults.of(
        job, own, mesh.allGather(HostResults.report(job, own).encode(), Report::decode));
  }

  /** Clears the links for a further solve. */
  void drain() {
    links.drain();
  }

  /**
   * All hosts must save after the same iterations: the first to be offered from each power of two
   * on, and from those that the first host names. It names one about every second, an iteration
   * ahead, which is long enough for the batches to carry it to every other.
   *
   * <p>A host that cannot save has all stop saving, so that they keep what they hold in common.
   */
  @Override
  public void offer(int iteration, Supplier<Checkpoint> checkpoint) {
    if (setup.checkpoints.isEmpty() || links.saveAfter == NEVER) {
      return;
    }
    long began = System.nanoTime();
    if ((iteration >= links.saveAfter && savedAt < links.saveAfter)
        || Integer.highestOneBit(iteration) > savedAt
        || iteration == job.settings().maxIterations()) {
      if (!setup.checkpoints.get().save(checkpoint.get())) {
        links.saveAfter = NEVER;
      }
      savedAt = iteration;
      saveDueAt =
          System.nanoTime() + Math.max(SAVE_INTERVAL_NANOS, 10 * (System.nanoTime() - began));
    } else if (job.self() == 0 && began - saveDueAt >= 0) {
      links.saveAfter = iteration + 1;
    }
  }

  @Override
  public void iterated(int iteration, Supplier<Progress> progress) {
    job.listener().accept(iteration);
    observers.forEach(observer -> observer.iterated(progress));
  }

  @Override
  public Optional<Status> stopRequest() {
    return stopRequest.get();
  }

  @Override
  public Optional<SetUpRecord> keptSetUp() {
    return Optional.ofNullable(kept);
  }

  @Override
  public double seconds() {
    return seconds.getAsDouble();
  }

  /** Ends a long local solve whose result nobody will wait for. */
  @Override
  public void checkHalt() {
    if (mesh.isDisrupted()) {
      throw new Halt(Status.INTERRUPTED, "The other hosts have left this run.");
    }
  }
}
