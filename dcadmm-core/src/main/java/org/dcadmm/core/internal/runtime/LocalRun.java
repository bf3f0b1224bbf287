package org.dcadmm.core.internal.runtime;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Verification;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.checkpoint.CheckpointStore;
import org.dcadmm.core.internal.checkpoint.Fingerprint;
import org.dcadmm.core.internal.comm.Contacts;
import org.dcadmm.core.internal.comm.Placement;
import org.dcadmm.core.internal.comm.SetUpRecord;
import org.dcadmm.core.internal.theory.NetworkCheck;
import org.dcadmm.core.internal.theory.Preflight;
import org.jspecify.annotations.Nullable;

/** A solve with all agents in this process, and what its caller has attached to it. */
public final class LocalRun implements Hooks {
  private static final long SAVE_INTERVAL_NANOS = 1_000_000_000;
  private static final int CHECKPOINTS_KEPT = 2;

  private final Stopwatch watch;
  private final @Nullable Consumer<Progress> listener;
  private final int lastIteration;
  private @Nullable SetUpRecord kept;
  private @Nullable CheckpointStore store;
  private long saveDueAt = System.nanoTime();

  /**
   * What a caller can attach to a solver, beside its settings.
   *
   * @param checkpoints the folder to save in, and to resume from
   */
  public record Options(
      @Nullable Consumer<Progress> listener,
      BooleanSupplier cancelled,
      @Nullable WarmStart warmStart,
      @Nullable Path checkpoints) {}

  private LocalRun(Settings settings, Options options) {
    watch = new Stopwatch(settings, options.cancelled());
    listener = options.listener();
    lastIteration = settings.maxIterations();
  }

  /** Solves, with the set-up that a session has kept, if any. */
  public static SolveResult solve(
      Problem problem,
      Network given,
      Settings settings,
      Options options,
      @Nullable SetUpRecord kept) {
    LocalRun hooks = new LocalRun(settings, options);
    hooks.kept = kept;
    Placement placement = place(problem, given, settings);
    int diameter = NetworkCheck.diameter(placement.network(), placement.names(), settings);
    Optional<Checkpoint> saved = Optional.empty();
    if (options.checkpoints() != null) {
      hooks.store =
          new CheckpointStore(
              options.checkpoints(),
              Fingerprint.of(problem, placement.network(), diameter),
              settings);
      saved = hooks.store.latest();
    }
    Plan plan =
        Plan.of(
            saved.map(one -> Plan.resuming(settings, one)).orElse(settings),
            placement.names().size(),
            diameter);
    Preflight checked = new Preflight(problem, placement.network(), plan.settings());
    WarmStart start =
        options.warmStart() == null ? null : CarriedStart.to(problem, options.warmStart());
    return new Run(problem, placement, plan, hooks, start, saved).solve(checked);
  }

  /** Returns the guarantees that can be told without solving, and refuses what a solve would. */
  public static List<Guarantee> check(Problem problem, Network given, Settings settings) {
    Placement placement = place(problem, given, settings);
    Plan plan =
        Plan.of(
            settings,
            placement.names().size(),
            NetworkCheck.diameter(placement.network(), placement.names(), settings));
    return new Preflight(problem, placement.network(), plan.settings())
        .guarantees(Optional.empty());
  }

  /** Puts a stored point and its multipliers to the test that a solve's answer must pass. */
  public static Verification verify(
      Problem problem, Network given, Settings settings, WarmStart stored) {
    Placement placement = place(problem, given, settings);
    Settings exact =
        Settings.defaults().withTolerance(settings.tolerance()).withThreads(settings.threads());
    Plan plan =
        Plan.of(
            exact,
            placement.names().size(),
            NetworkCheck.diameter(placement.network(), placement.names(), exact));
    return new Run(
            problem,
            placement,
            plan,
            new LocalRun(exact, new Options(null, () -> false, null, null)),
            stored,
            Optional.empty())
        .verify();
  }

  /** Refuses a network that is not strongly connected, and a coupling that lacks agents. */
  static void requireRunnable(Problem problem, Network given, Settings settings) {
    Placement placement = place(problem, given, settings);
    NetworkCheck.diameter(placement.network(), placement.names(), settings);
  }

  private static Placement place(Problem problem, Network given, Settings settings) {
    for (Coupling coupling : problem.couplings()) {
      Survey.requireContribution(
          coupling,
          problem.agents().stream()
              .anyMatch(agent -> agent.contributions().containsKey(coupling.name())));
    }
    List<String> names = problem.agents().stream().map(Agent::name).toList();
    return Placement.whole(
        Contacts.inUse(NetworkCheck.aligned(given, names), names, settings.faults()), names);
  }

  @Override
  public void checkHalt() {
    watch.check();
  }

  @Override
  public void iterated(int iteration, Supplier<Progress> progress) {
    Consumer<Progress> told = listener;
    if (told != null) {
      Progress now = progress.get();
      watch.aside(() -> told.accept(now));
    }
  }

  /** Saves about once a second, but spends at most a tenth of the time on it. */
  @Override
  public void offer(int iteration, Supplier<Checkpoint> checkpoint) {
    long began = System.nanoTime();
    if (store != null && (began - saveDueAt >= 0 || iteration == lastIteration)) {
      store.write(checkpoint.get());
      store.keepNewest(CHECKPOINTS_KEPT, iteration);
      saveDueAt =
          System.nanoTime() + Math.max(SAVE_INTERVAL_NANOS, 10 * (System.nanoTime() - began));
    }
  }

  @Override
  public Optional<SetUpRecord> keptSetUp() {
    return Optional.ofNullable(kept);
  }

  @Override
  public double seconds() {
    return watch.seconds();
  }
}
