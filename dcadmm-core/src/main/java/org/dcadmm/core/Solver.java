package org.dcadmm.core;

import java.nio.file.Path;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.dcadmm.core.internal.runtime.LocalRun;
import org.dcadmm.core.internal.runtime.LocalSession;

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
  private final LocalRun.Options options;

  private Solver(Settings settings, LocalRun.Options options) {
    this.settings = settings;
    this.options = options;
  }

  /** Returns a solver with the default settings. */
  public static Solver create() {
    return with(Settings.defaults());
  }

  /** Returns a solver with the given settings. */
  public static Solver with(Settings settings) {
    return new Solver(settings, new LocalRun.Options(null, () -> false, null, null));
  }

  /** Adds a listener, called on the solving thread after every iteration. It cannot steer. */
  public Solver withListener(Consumer<Progress> listener) {
    Consumer<Progress> earlier = options.listener();
    Consumer<Progress> all = earlier == null ? listener : earlier.andThen(listener);
    return new Solver(
        settings,
        new LocalRun.Options(all, options.cancelled(), options.warmStart(), options.checkpoints()));
  }

  /**
   * Ends a run as {@link Status#INTERRUPTED} once {@code cancelled}, which any thread may ask, is
   * true. Interrupting the solving thread does the same.
   */
  public Solver withCancellation(BooleanSupplier cancelled) {
    return new Solver(
        settings,
        new LocalRun.Options(
            options.listener(), cancelled, options.warmStart(), options.checkpoints()));
  }

  /** Starts from an earlier result's {@link Result#warmStart}, or from a point. */
  public Solver withWarmStart(WarmStart start) {
    return new Solver(
        settings,
        new LocalRun.Options(
            options.listener(), options.cancelled(), start, options.checkpoints()));
  }

  /** Saves the agents in a folder as the run goes, and resumes from what the folder holds. */
  public Solver withCheckpoints(Path folder) {
    return new Solver(
        settings,
        new LocalRun.Options(options.listener(), options.cancelled(), options.warmStart(), folder));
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
    return LocalRun.solve(problem, network, settings, options, null);
  }

  /**
   * Opens a session, for solving a problem again and again as its data and its agents change. The
   * first solve takes this solver's warm start, if it has one.
   *
   * @throws org.dcadmm.api.InvalidInputException if the network does not fit the problem, or the
   *     solver has checkpoints
   */
  public Session open(Problem problem, Network network) {
    return new LocalSession(problem, network, settings, options);
  }

  /**
   * Returns which assumptions and theorems hold, as far as can be told without solving.
   *
   * @throws org.dcadmm.api.InvalidInputException for whatever {@link #solve} would refuse
   */
  public List<Guarantee> check(Problem problem, Network network) {
    return LocalRun.check(problem, network, settings);
  }

  /**
   * Tests a point and its multipliers, such as a {@link Result#warmStart}, at this solver's
   * tolerance. It takes no step, and multipliers that are missing count as zero.
   */
  public Verification verify(Problem problem, Network network, WarmStart answer) {
    return LocalRun.verify(problem, network, settings, answer);
  }
}
