package org.dcadmm.core;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.dcadmm.core.internal.check.Preflight;
import org.dcadmm.core.internal.run.Hooks;
import org.dcadmm.core.internal.run.Run;
import org.dcadmm.core.internal.run.Watch;

/**
 * Solves a problem with all its agents in this process. Immutable, and safe to share.
 *
 * <pre>{@code
 * Result result = Solver.with(Settings.defaults()).solve(problem, Network.ring(3));
 * }</pre>
 *
 * <p>The same input gives the same bits, whatever the number of threads.
 */
public final class Solver {
  private final Settings settings;
  private final Hooks hooks;

  private Solver(Settings settings, Hooks hooks) {
    this.settings = settings;
    this.hooks = hooks;
  }

  /** Returns a solver with the default settings. */
  public static Solver create() {
    return with(Settings.defaults());
  }

  /** Returns a solver with the given settings. */
  public static Solver with(Settings settings) {
    return new Solver(settings, new Hooks(null, () -> false, null, null));
  }

  /** Adds a listener, called on the solving thread after every iteration. It cannot steer. */
  public Solver withListener(Consumer<Progress> listener) {
    Consumer<Progress> earlier = hooks.listener();
    Consumer<Progress> all = earlier == null ? listener : earlier.andThen(listener);
    return new Solver(
        settings, new Hooks(all, hooks.cancelled(), hooks.warmStart(), hooks.checkpoints()));
  }

  /**
   * Ends a run as {@link Status#INTERRUPTED} once {@code cancelled}, which any thread may ask, is
   * true. Interrupting the solving thread does the same.
   */
  public Solver withCancellation(BooleanSupplier cancelled) {
    return new Solver(
        settings, new Hooks(hooks.listener(), cancelled, hooks.warmStart(), hooks.checkpoints()));
  }

  /** Starts from an earlier result's {@link Result#warmStart}, or from a point. */
  public Solver withWarmStart(WarmStart start) {
    return new Solver(
        settings, new Hooks(hooks.listener(), hooks.cancelled(), start, hooks.checkpoints()));
  }

  /** Saves the agents in a folder as the run goes, and resumes from what the folder holds. */
  public Solver withCheckpoints(Path folder) {
    return new Solver(
        settings, new Hooks(hooks.listener(), hooks.cancelled(), hooks.warmStart(), folder));
  }

  /**
   * Solves. The k-th agent sits at the k-th node, unless the network's nodes have the agents'
   * names.
   *
   * @throws org.dcadmm.api.InvalidInputException before the first iteration, if the input cannot be
   *     used
   * @throws SolveException if a plug-in throws or breaks its contract
   */
  public Result solve(Problem problem, Network network) {
    Watch watch = new Watch(settings, hooks.cancelled());
    return new Run(Preflight.of(problem, network, settings), hooks, watch).solve();
  }

  /**
   * Returns which assumptions and theorems hold, as far as can be told without solving.
   *
   * @throws org.dcadmm.api.InvalidInputException for whatever {@link #solve} would refuse
   */
  public List<Guarantee> check(Problem problem, Network network) {
    return Preflight.of(problem, network, settings).guarantees(Optional.empty());
  }
}
