package org.dcadmm.cluster.internal.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.mesh.Mesh;
import org.dcadmm.cluster.internal.wire.Subject;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.agent.Plan;
import org.dcadmm.core.internal.agent.SolverAgent;
import org.dcadmm.core.internal.check.NetworkCheck;
import org.dcadmm.core.internal.engine.Halt;
import org.dcadmm.core.internal.exchange.Seat;
import org.dcadmm.core.internal.state.Checkpoint;
import org.dcadmm.core.internal.state.Memory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The run of one set of incarnations: from the last common checkpoint to the result. */
final class Session implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Host.class);
  private static final long SAVE_INTERVAL_NANOS = 1_000_000_000;

  private final Job job;
  private final Mesh mesh;
  private final @Nullable Vault vault;
  private final Supplier<Optional<Status>> stopRequest;
  private final Plan plan;
  private final List<SolverAgent> agents = new ArrayList<>();
  private final HostEngine engine;
  private final Findings findings;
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
    plan =
        Plan.of(
            job.settings(),
            layout.names.size(),
            NetworkCheck.diameter(layout.network, layout.names, job.settings()));
    layoutDigest = layout.digest();
    resumed = Vault.common(job.hosts(), introductions, layoutDigest);
    run = resumed.map(Introduction.Held::run).orElse(number);
    seatAgents(layout, premises.starts());
    engine = new HostEngine(mesh, layout, job.self(), agents, job.settings().threads());
    findings = new Findings(premises, plan, agents);
  }

  /** Runs the rounds, and then learns how they ended on the other hosts. */
  Result solve(DoubleSupplier seconds) {
    resume();
    Optional<Halt> halt;
    try {
      halt = drive();
    } catch (Halt early) {
      mesh.check();
      halt = Optional.of(early);
    }
    Report own = findings.report(halt, engine.traffic());
    mesh.sendToAll(own.encode());
    reports.put(own.host(), own);
    for (int host : mesh.others()) {
      while (!reports.containsKey(host)) {
        mesh.receive(host, letter -> reportIn(host, letter))
            .ifPresent(report -> reports.put(host, report));
      }
    }
    return findings.result(List.copyOf(reports.values()), seconds.getAsDouble());
  }

  /** Returns what this host has when it must leave without the others. */
  Result abandon(Halt reason, double seconds) {
    return findings.result(
        List.of(findings.report(Optional.of(reason), engine.traffic())), seconds);
  }

  @Override
  public void close() {
    engine.close();
  }

  private Optional<Halt> drive() {
    while (true) {
      while (engine.compute()) {
        if (agents.get(0).isPaused()) {
          afterIteration(agents.get(0).iterations());
        }
        if (agents.stream().allMatch(SolverAgent::finished)) {
          return Optional.empty();
        }
      }
      stopRequest.get().ifPresent(agents.get(0)::requestStop);
      Optional<Report> left = engine.communicate();
      if (left.isPresent()) {
        reports.put(left.get().host(), left.get());
        return Optional.of(haltAfter(left.get()));
      }
    }
  }

  private Halt haltAfter(Report left) {
    if (!left.isHalt()) {
      throw Findings.outOfStep(job.hosts().get(left.host()));
    }
    return new Halt(left.status(), left.halted());
  }

  /**
   * All hosts must save after the same iterations. The first host names one about every second, an
   * iteration ahead, which is long enough for the batches to carry it to every other.
   */
  private void afterIteration(int iteration) {
    boolean due =
        iteration == engine.saveAfter
            || Integer.bitCount(iteration) == 1
            || iteration == plan.settings().maxIterations();
    long began = System.nanoTime();
    if (vault != null && due) {
      vault.save(
          new Introduction.Held(iteration, run, layoutDigest),
          engine.traffic(),
          agents.stream().map(SolverAgent::save).toList());
      saveDueAt =
          System.nanoTime() + Math.max(SAVE_INTERVAL_NANOS, 10 * (System.nanoTime() - began));
    } else if (vault != null && job.self() == 0 && began - saveDueAt >= 0) {
      engine.saveAfter = iteration + 1;
    }
    job.listener().accept(iteration);
  }

  private void resume() {
    if (vault == null) {
      return;
    }
    int iteration = resumed.map(Introduction.Held::iteration).orElse(0);
    if (resumed.isPresent()) {
      LOG.info("Resuming from the checkpoint of iteration {}", iteration);
      Checkpoint checkpoint = vault.read(iteration);
      for (int i = 0; i < agents.size(); i++) {
        agents.get(i).restore(checkpoint.states().get(i));
      }
      engine.resume(checkpoint.traffic());
    }
    vault.rewind(iteration);
  }

  private void seatAgents(Layout layout, List<Memory> starts) {
    Problem problem = job.problem();
    List<String> variables = List.copyOf(problem.names());
    List<Seat> seats = Seat.all(layout.network, layout.names, plan.settings());
    int[] own = layout.agentsAt(job.self());
    for (int i = 0; i < own.length; i++) {
      Problem view = SolverAgent.viewOf(problem, problem.agents().get(i), variables);
      agents.add(
          new SolverAgent(view, seats.get(own[i]), plan, starts.get(i), this::haltIfDisrupted));
    }
    agents.forEach(SolverAgent::pauseAfterIterations);
  }

  /** Ends a long local solve whose result nobody will wait for. */
  private void haltIfDisrupted() {
    if (mesh.isDisrupted()) {
      throw new Halt(Status.INTERRUPTED, "The other hosts have left this session.");
    }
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
