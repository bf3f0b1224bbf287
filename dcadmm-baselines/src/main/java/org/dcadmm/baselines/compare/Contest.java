package org.dcadmm.baselines.compare;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.problems.study.Optimum;

/**
 * Measures the solver's profiles and their rivals on one problem. Immutable. Like any use of the
 * solver, it needs dcadmm-consensus.
 *
 * <pre>{@code
 * Study study = Study.leastSquares(100, Study.Data.LITERAL, 1);
 * Comparison found = Contest.on(study.problem(), study.network()).run("newton,admm,push-pull").orElseThrow();
 * }</pre>
 */
public final class Contest {
  private static final long ROUNDS = 5000;

  record Terms(Problem problem, Network network, long rounds, Settings settings, Plugins plugins) {}

  private final Terms terms;
  private final Consumer<String> progress;
  private final BooleanSupplier cancelled;

  private Contest(Terms terms, Consumer<String> progress, BooleanSupplier cancelled) {
    this.terms = terms;
    this.progress = progress;
    this.cancelled = cancelled;
  }

  /**
   * Returns a contest with 5000 rounds for each run, among the methods on the class path.
   *
   * @throws InvalidInputException if the agents have no common x, or the network does not fit
   */
  public static Contest on(Problem problem, Network network) {
    return on(problem, network, ROUNDS, Settings.defaults(), Plugins.discover());
  }

  /**
   * Returns a contest.
   *
   * @param rounds the budget of each run
   * @param paper the settings of the {@code paper} profile, apart from its schedule and penalty.
   *     The other profiles take only the seed
   * @throws InvalidInputException if the agents have no common x, or the network does not fit
   */
  public static Contest on(
      Problem problem, Network network, long rounds, Settings paper, Plugins plugins) {
    if (rounds < 1) {
      throw new InvalidInputException("The budget is " + rounds + " rounds. Give at least one.");
    }
    MethodRunner.on(problem, network); // It refuses now, and not after the optimum is found.
    return new Contest(
        new Terms(problem, network, rounds, paper, plugins), stage -> {}, () -> false);
  }

  /**
   * Returns the methods of a list such as {@code newton,fdgd,cda2:step=1,decay=1}. It takes the
   * profiles' names, methods' names with or without parameters, and {@code all}.
   *
   * @throws InvalidInputException if a name or a parameter is unknown
   */
  public static List<String> methods(String list, Plugins plugins) {
    return Lineup.parse(list, plugins);
  }

  /** Tells a listener of each stage, in a few words, as it begins. */
  public Contest withProgress(Consumer<String> listener) {
    return new Contest(terms, listener, cancelled);
  }

  /** Ends the contest once {@code when} is true. */
  public Contest withCancellation(BooleanSupplier when) {
    return new Contest(terms, progress, when);
  }

  /**
   * Runs the {@link #methods} of a list. One without parameters is also tuned.
   *
   * @return what was found; empty if it was cancelled before it had the optimum
   * @throws InvalidInputException if there is no optimum, or every method refuses the problem
   */
  public Optional<Comparison> run(String list) {
    List<String> names = methods(list, terms.plugins());
    progress.accept("Finding the optimum centrally");
    return Optimum.of(terms.problem(), cancelled)
        .map(optimum -> new ContestRun(terms, optimum, progress, cancelled).run(names));
  }
}
