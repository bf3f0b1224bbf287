package org.dcadmm.cluster.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.wire.Subject;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.linalg.Halt;
import org.dcadmm.core.internal.runtime.Hooks;
import org.dcadmm.core.internal.runtime.Plan;
import org.dcadmm.core.internal.runtime.Run;
import org.dcadmm.core.internal.runtime.SolveResult;
import org.dcadmm.core.internal.theory.NetworkCheck;
import org.jspecify.annotations.Nullable;

/** The run of one set of incarnations: from the last common checkpoint to the result. */
final class Session implements Hooks {

  private static final long SAVE_INTERVAL_NANOS = 1_000_000_000;

  private final Job job;
  private final Mesh mesh;
  private final @Nullable Vault vault;
  private final Supplier<Optional<Status>> stopRequest;
  private final Premises premises;
  private final Placement placement;
  private final int diameter;
  private final HostLinks links;
  private DoubleSupplier seconds = () -> 0;
  private @Nullable SolveResult own;
  private int savedAt;
  private final long layoutDigest;
  private final Optional<Introduction.Held> resumed;
  private final long run;
  private final Map<Integer, Report> reports = new TreeMap<>();
  private long saveDueAt = System.nanoTime() + SAVE_INTERVAL_NANOS;

  /** Meets the other hosts, and checks that their parts make one problem. */
  Session(
      Premises premises, Mesh mesh, @Nullable Vault vault, Supplier<Optional<Status>> stopRequest) {
    this.job = premises.job;
    this.mesh = mesh;
    this.vault = vault;
    this.stopRequest = stopRequest;
    long number = mesh.meet();
    List<Introduction> introductions = introduce(premises, mesh, vault);
    Layout layout = new Layout(job.hosts(), introductions);
    this.premises = premises;
    diameter = NetworkCheck.diameter(layout.network, layout.names, job.settings());
    layoutDigest = layout.digest();
    resumed = Vault.common(job.hosts(), introductions, layoutDigest);
    run = resumed.map(Introduction.Held::run).orElse(number);
    links = new HostLinks(mesh, layout, job.self(), this::haltAfter);
    placement = new Placement(layout.network, layout.names, layout.agentsAt(job.self()), links);
  }

  /** Runs the rounds, and then learns how they ended on the other hosts. */
  Result solve(DoubleSupplier clock) {
    seconds = clock;
    Optional<Checkpoint> saved = resume();
    Plan plan =
        Plan.of(
            saved.map(one -> Plan.resuming(job.settings(), one)).orElse(job.settings()),
            placement.names().size(),
            diameter);
    SolveResult result =
        new Run(job.problem(), placement, plan, this, job.warmStart(), saved)
            .solve(premises.checked(plan));
    own = result;
    if (links.cancelled != null) {
      throw links.cancelled;
    }
    mesh.check();
    Report report = Findings.report(job, result);
    mesh.sendToAll(report.encode());
    reports.put(report.host(), report);
    for (int host : mesh.others()) {
      while (!reports.containsKey(host)) {
        mesh.receive(host, letter -> reportIn(host, letter))
            .ifPresent(theirs -> reports.put(host, theirs));
      }
    }
    return Findings.result(job, result, List.copyOf(reports.values()));
  }

  /** Returns what this host has when it must leave without the others. */
  Result abandon(String reason) {
    return own == null
        ? Findings.unstarted(premises, reason)
        : Findings.result(
            job,
            own,
            List.of(
                new Report(
                    job.self(), Status.INTERRUPTED, 0, reason, own.effort().traffic(), Map.of())));
  }

  private Halt haltAfter(Report left) {
    reports.put(left.host(), left);
    if (!left.isHalt()) {
      throw Findings.outOfStep(job.hosts().get(left.host()));
    }
    return new Halt(left.status(), left.halted());
  }

  /**
   * All hosts must save after the same iterations. The first host names one about every second, an
   * iteration ahead, which is long enough for the batches to carry it to every other.
   */
  @Override
  public void offer(int iteration, Supplier<Checkpoint> checkpoint) {
    boolean due =
        (iteration >= links.saveAfter && savedAt < links.saveAfter)
            || Integer.bitCount(iteration) == 1
            || iteration == job.settings().maxIterations();
    long began = System.nanoTime();
    if (vault != null && due) {
      vault.save(new Introduction.Held(iteration, run, layoutDigest), checkpoint.get());
      savedAt = iteration;
      saveDueAt =
          System.nanoTime() + Math.max(SAVE_INTERVAL_NANOS, 10 * (System.nanoTime() - began));
    } else if (vault != null && job.self() == 0 && began - saveDueAt >= 0) {
      links.saveAfter = iteration + 1;
    }
  }

  @Override
  public void iterated(int iteration, Supplier<Progress> progress) {
    job.listener().accept(iteration);
  }

  @Override
  public Optional<Status> stopRequest() {
    return stopRequest.get();
  }

  @Override
  public double seconds() {
    return seconds.getAsDouble();
  }

  /** Ends a long local solve whose result nobody will wait for. */
  @Override
  public void checkHalt() {
    if (mesh.isDisrupted()) {
      throw new Halt(Status.INTERRUPTED, "The other hosts have left this session.");
    }
  }

  private Optional<Checkpoint> resume() {
    Vault store = vault;
    if (store == null) {
      return Optional.empty();
    }
    Optional<Checkpoint> saved = resumed.map(held -> store.read(held.iteration()));
    store.rewind(resumed.map(Introduction.Held::iteration).orElse(0));
    return saved;
  }

  /** A host that halted may have left batches unread. */
  private static Optional<Report> reportIn(int host, byte[] letter) {
    return Subject.of(letter) == Subject.BATCH
        ? Optional.empty()
        : Optional.of(Report.decode(host, letter));
  }

  private static List<Introduction> introduce(Premises premises, Mesh mesh, @Nullable Vault vault) {
    Job job = premises.job;
    Introduction own =
        new Introduction(
            job.agents(),
            job.links(),
            premises.shared.toArray(),
            vault == null ? List.of() : vault.held());
    mesh.sendToAll(own.encode());
    List<Introduction> all = new ArrayList<>();
    for (int host = 0; host < job.hosts().size(); host++) {
      all.add(host == job.self() ? own : mesh.receive(host, Introduction::decode));
      if (!premises.shared.matches(all.get(host).shared())) {
        throw new InvalidInputException(
            "Hosts '"
                + job.hosts().get(host)
                + "' and '"
                + job.name()
                + "' differ in the shared objective or sets. Give every host the same, in the same order.");
      }
    }
    return all;
  }
}
