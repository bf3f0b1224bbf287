package org.dcadmm.baselines.compare;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.problems.study.Optimum;

/**
 * Measures the solver's profiles and other methods on one problem. Immutable. Like any use of the
 * solver, it needs dcadmm-consensus.
 *
 * <pre>{@code
 * Study study = Study.leastSquares(100, Study.Data.LITERAL, 1);
 * Comparison.Result found =
 *     Comparison.on(study.problem(), study.network()).run("newton,admm,push-pull").orElseThrow();
 * }</pre>
 */
public final class Comparison {
  private static final long ROUNDS = 5000;

  record Setup(
      Problem problem, Network network, long rounds, Settings paper, Supplier<Plugins> plugins) {}

  private final Setup setup;
  private final Consumer<String> progress;
  private final BooleanSupplier cancelled;

  private Comparison(Setup setup, Consumer<String> progress, BooleanSupplier cancelled) {
    this.setup = setup;
    this.progress = progress;
    this.cancelled = cancelled;
  }

  /**
   * Returns a comparison with 5000 rounds for each run, among the methods on the class path.
   *
   * @throws InvalidInputException if the agents have no common x, or the network does not fit
   */
  public static Comparison on(Problem problem, Network network) {
    MethodRunner.on(problem, network); // It refuses now, and not after the optimum is found.
    return new Comparison(
        new Setup(problem, network, ROUNDS, Settings.defaults(), Plugins::discover),
        stage -> {},
        () -> false);
  }

  /**
   * Returns the methods of a list such as {@code newton,fdgd,cda2:step=1,decay=1}. It takes the
   * profiles' names, methods' names with or without parameters, and {@code all}.
   *
   * @throws InvalidInputException if a name or a parameter is unknown
   */
  public static List<String> methods(String list, Plugins plugins) {
    return MethodList.parse(list, plugins);
  }

  /** Gives each run another budget of rounds. */
  public Comparison withRounds(long rounds) {
    if (rounds < 1) {
      throw new InvalidInputException("The budget is " + rounds + " rounds. Give at least one.");
    }
    return with(rounds, setup.paper(), setup.plugins());
  }

  /**
   * Sets the settings of the {@code paper} profile, apart from its schedule and penalty. The other
   * profiles take only the seed.
   */
  public Comparison withPaperSettings(Settings paper) {
    return with(setup.rounds(), paper, setup.plugins());
  }

  /** Looks for the methods among these plug-ins. */
  public Comparison withPlugins(Plugins plugins) {
    return with(setup.rounds(), setup.paper(), () -> plugins);
  }

  private Comparison with(long rounds, Settings paper, Supplier<Plugins> plugins) {
    return new Comparison(
        new Setup(setup.problem(), setup.network(), rounds, paper, plugins), progress, cancelled);
  }

  /** Tells a listener of each stage, in a few words, as it begins. */
  public Comparison withProgress(Consumer<String> listener) {
    return new Comparison(setup, listener, cancelled);
  }

  /** Ends the comparison once {@code when} is true. */
  public Comparison withCancellation(BooleanSupplier when) {
    return new Comparison(setup, progress, when);
  }

  /**
   * Runs the {@link #methods} of a list. One without parameters is also tuned.
   *
   * @return what was found; empty if it was cancelled before it had the optimum
   * @throws InvalidInputException if there is no optimum, or every method refuses the problem
   */
  public Optional<Result> run(String list) {
    List<String> names = methods(list, setup.plugins().get());
    progress.accept("Finding the optimum centrally");
    return Optimum.of(setup.problem(), cancelled)
        .map(optimum -> new ComparisonRun(setup, optimum, progress, cancelled).run(names));
  }

  /** All that a comparison found. */
  public sealed interface Result permits ComparisonRun.Measured {
    /** Returns what the runs were measured against. */
    Optimum optimum();

    /** Returns the runs, in the order asked for. */
    List<MethodResult> runs();

    /** Returns why each method that did not run could not. */
    Map<String, String> refusals();

    /** Returns, for each method that was tuned, the candidates in the order tried. */
    Map<String, List<Candidate>> stepSearches();

    /** Returns what a reader should know of the runs, as sentences. */
    List<String> notes();

    /** Returns whether it was cancelled, so that some runs are missing. */
    boolean interrupted();
  }

  /** A step that the search tried, and how the method did with it. */
  public sealed interface Candidate permits CandidateSummary {
    /** Returns the method with its parameters. */
    String setting();

    /** Returns the rounds that it was allowed. */
    long budget();

    /** Returns why its run ended. */
    MethodResult.Termination termination();

    /** Returns the rounds after which it stayed below {@link MethodResult#COARSE}, or infinity. */
    double roundsToCoarse();

    /** Returns the same for {@link MethodResult#FINE}. */
    double roundsToFine();

    /** Returns the last solution residual, as {@link MethodResult#lastResidual} does. */
    double lastResidual();
  }
}
