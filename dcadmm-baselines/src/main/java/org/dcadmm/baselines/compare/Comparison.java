package org.dcadmm.baselines.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.problems.study.Optimum;
import org.jspecify.annotations.Nullable;

/**
 * Measures the solver's profiles and other methods on one problem, or consensus strategies on one
 * average. Immutable. Like any use of the solver, it needs dcadmm-consensus.
 *
 * <pre>{@code
 * Study study = Study.leastSquares(100, Study.Data.LITERAL, 1);
 * Comparison.Result found =
 *     Comparison.on(study.problem(), study.network()).run("newton,admm,push-pull").orElseThrow();
 * }</pre>
 */
public final class Comparison {
  private static final long ROUNDS = 5000;

  private final Network network;

  /** The problem, or else the values to average. */
  private @Nullable Problem problem;

  private double[][] values = {};
  private long rounds = ROUNDS;
  private Settings paper = Settings.defaults();
  private Faults faults = Faults.none();
  private Map<String, String> parameters = Map.of();
  private Supplier<Plugins> plugins = Plugins::discover;
  private Consumer<String> progress = stage -> {};
  private BooleanSupplier cancelled = () -> false;

  private Comparison(Network network) {
    this.network = network;
  }

  /**
   * Returns a comparison with 5000 rounds for each run, among the methods on the class path.
   *
   * @throws InvalidInputException if the network does not fit
   */
  public static Comparison on(Problem problem, Network network) {
    // It refuses now, and not after the optimum is found.
    List<Agent> seats = problem.agents().stream().map(agent -> Agent.named(agent.name())).toList();
    MethodRunner.on(Problem.of(1, seats), network);
    return new Comparison(network).with(copy -> copy.problem = problem);
  }

  /**
   * Returns a comparison of {@link #strategies}, on averaging one vector from each agent.
   *
   * @throws InvalidInputException unless the vectors are finite, of one length and not all the same
   */
  public static Comparison ofAveraging(double[][] values, Network network) {
    boolean fit =
        values.length == network.size()
            && Arrays.stream(values)
                .allMatch(
                    v ->
                        v.length == values[0].length && Arrays.stream(v).allMatch(Double::isFinite))
            && Arrays.stream(values).anyMatch(v -> Residuals.squaredDistance(v, values[0]) > 0);
    if (!fit) {
      throw new InvalidInputException(
          "There is nothing to average. Give at least two agents, and each a finite vector of one length, not all the same.");
    }
    double[][] kept = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
    return new Comparison(network).with(copy -> copy.values = kept);
  }

  /**
   * Returns the methods of a list such as {@code newton,fdgd,cda2:step=1,decay=1}. It takes the
   * names of profiles and methods, with or without parameters, and {@code all}. A profile's
   * parameters are {@code consensus}, {@code schedule}, {@code gamma}, {@code metric}, {@code tol},
   * {@code local-tolerance} and {@code diameter}.
   *
   * @throws InvalidInputException if a name or a parameter is unknown
   */
  public static List<String> methods(String list, Plugins plugins) {
    return MethodList.methods(list, plugins);
  }

  /** Does the same for a list of consensus strategies, such as {@code box,quantised:bits=2}. */
  public static List<String> strategies(String list, Plugins plugins) {
    return MethodList.strategies(list, plugins);
  }

  /** Gives each run another budget of rounds. */
  public Comparison withRounds(long rounds) {
    if (rounds < 1) {
      throw new InvalidInputException("The budget is " + rounds + " rounds. Give at least one.");
    }
    return with(copy -> copy.rounds = rounds);
  }

  /**
   * Sets the settings of the {@code paper} profile, apart from its schedule and penalty. The other
   * profiles take only the seed.
   */
  public Comparison withPaperSettings(Settings paper) {
    return with(copy -> copy.paper = paper);
  }

  /** Runs everything over faulty links. What cannot stand them is among the refusals. */
  public Comparison withFaults(Faults faults) {
    return with(copy -> copy.faults = faults);
  }

  /**
   * Gives parameters, such as {@code consensus=box,gamma=3}, to each profile that takes them and
   * has none of its own for them.
   */
  public Comparison withProfileParameters(String parameters) {
    return with(
        copy ->
            copy.parameters =
                parameters.isBlank() ? Map.of() : ProfileVariant.parameters(parameters));
  }

  /** Looks for the methods among these plug-ins. */
  public Comparison withPlugins(Plugins plugins) {
    return with(copy -> copy.plugins = () -> plugins);
  }

  /** Tells a listener of each stage, in a few words, as it begins. */
  public Comparison withProgress(Consumer<String> listener) {
    return with(copy -> copy.progress = listener);
  }

  /** Ends the comparison once {@code when} is true. */
  public Comparison withCancellation(BooleanSupplier when) {
    return with(copy -> copy.cancelled = when);
  }

  /**
   * Runs the {@link #methods} or {@link #strategies} of a list. A method without parameters is also
   * tuned.
   *
   * @return what was found; empty if it was cancelled before it had the optimum
   * @throws InvalidInputException if there is no optimum, or every method refuses the problem
   */
  public Optional<Result> run(String list) {
    return repeat(list, 1, seed -> network).stream().findFirst();
  }

  /**
   * Does as {@link #run} for so many seeds in a row, with the same problem. Each seed has its own
   * faults, and methods are tuned for each.
   *
   * @param networks the network for each seed after the first
   * @return a result for each seed; fewer if it was cancelled
   */
  public List<Result> repeat(String list, int seeds, LongFunction<Network> networks) {
    if (seeds < 1) {
      throw new InvalidInputException("There are " + seeds + " seeds. Give at least one.");
    }
    Plugins found = plugins.get();
    List<String> names = problem == null ? strategies(list, found) : methods(list, found);
    parameters.forEach((key, value) -> ProfileVariant.with(paper, key, value, found));
    progress.accept("Finding the optimum");
    Optional<Optimum> optimum =
        problem == null ? Optional.of(Optimum.ofMean(values)) : Optimum.of(problem, cancelled);
    List<Result> results = new ArrayList<>();
    for (int k = 0; k < seeds && optimum.isPresent(); k++) {
      long seed = paper.seed() + k;
      Trial trial =
          new Trial(
              k == 0 ? network : networks.apply(seed),
              Settings.defaults().withSeed(seed).withFaults(faults),
              rounds,
              found,
              optimum.get(),
              k == 0,
              stage -> progress.accept(seeds == 1 ? stage : "Seed " + seed + ": " + stage),
              cancelled);
      results.add(
          problem == null
              ? new AveragingRun(trial, values).run(names)
              : new ComparisonRun(trial, problem, paper, parameters).run(names));
      if (results.get(k).interrupted()) {
        break;
      }
    }
    return List.copyOf(results);
  }

  private Comparison with(Consumer<Comparison> change) {
    Comparison copy = new Comparison(network);
    copy.problem = problem;
    copy.values = values;
    copy.rounds = rounds;
    copy.paper = paper;
    copy.faults = faults;
    copy.parameters = parameters;
    copy.plugins = plugins;
    copy.progress = progress;
    copy.cancelled = cancelled;
    change.accept(copy);
    return copy;
  }

  /** All that a comparison found. */
  public sealed interface Result permits Trial.Measured {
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
