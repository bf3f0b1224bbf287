package org.dcadmm.problems.study;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.jspecify.annotations.Nullable;

/**
 * A problem's minimiser, to measure distributed methods against. It is found with all the data at
 * one agent, or by exact sums if the agents have no common x, and then checked by a KKT residual
 * that shares no code with the solver.
 */
public final class Optimum {
  /** The largest KKT residual that is accepted. */
  private static final double ACCEPTED = 1e-7;

  private static final double WANTED = 1e-10;
  private static final int FEWEST_ITERATIONS = 100;
  private static final int MOST_ITERATIONS = 100_000;

  private final double[] x;
  private final double objective;
  private final double kktResidual;

  private Optimum(double[] x, double objective, double kktResidual) {
    this.x = x;
    this.objective = objective;
    this.kktResidual = kktResidual;
  }

  /**
   * Solves and checks. Like any use of the {@link Solver}, it needs dcadmm-consensus.
   *
   * @param cancelled ends the solve early once it is true
   * @return the optimum; empty if cancelled
   * @throws InvalidInputException if the problem has no minimiser, or none passes the check
   */
  public static Optional<Optimum> of(Problem problem, BooleanSupplier cancelled) {
    EssentialRows rows = hasOneCommonX(problem) ? new EssentialRows(problem) : null;
    Problem central = rows == null ? problem : withShared(problem, merged(problem, rows.kept()));
    Settings settings = Settings.defaults().withTolerance(WANTED);
    Optimum best = new Optimum(new double[0], Double.NaN, Double.POSITIVE_INFINITY);
    // Rounding can keep the solver's own test from passing so near the answer, so ours decides.
    boolean worthMore = true;
    for (int limit = FEWEST_ITERATIONS; worthMore; limit *= 4) {
      Result result =
          Solver.with(settings.withMaxIterations(limit))
              .withCancellation(cancelled)
              .solve(central, Network.star(central.agents().size()));
      if (result.status() == Status.INTERRUPTED) {
        return Optional.empty();
      }
      double residual = kktResidual(problem, rows, result);
      double enough = residual < best.kktResidual / 2 ? WANTED : ACCEPTED;
      if (residual < best.kktResidual) {
        best = new Optimum(result.x(), result.objective(), residual);
      }
      worthMore =
          best.kktResidual > enough
              && result.status() == Status.MAX_ITERATIONS
              && limit < MOST_ITERATIONS;
    }
    return Optional.of(best.checked());
  }

  /** Returns the mean of some points, which minimises the sum of their ½‖x − point‖². */
  public static Optimum ofMean(double[][] points) {
    double[] mean = new double[points[0].length];
    double[] gradient = new double[mean.length];
    Arrays.setAll(mean, j -> Arrays.stream(points).mapToDouble(v -> v[j]).sum() / points.length);
    Arrays.setAll(gradient, j -> Arrays.stream(points).mapToDouble(v -> mean[j] - v[j]).sum());
    double size = Arrays.stream(points).mapToDouble(Lengths::of).sum();
    return new Optimum(
        mean,
        Arrays.stream(points).mapToDouble(v -> Math.pow(Lengths.between(mean, v), 2) / 2).sum(),
        size > 0 ? Lengths.of(gradient) / size : 0);
  }

  /** Returns the minimiser, or one of them if there are several. */
  public double[] x() {
    return x.clone();
  }

  /** Returns the least cost. */
  public double objective() {
    return objective;
  }

  /** Returns the largest relative error in stationarity, feasibility or complementarity. */
  public double kktResidual() {
    return kktResidual;
  }

  private Optimum checked() {
    if (kktResidual > ACCEPTED) {
      throw new InvalidInputException(
          String.format(
              Locale.ROOT,
              "No optimum to measure against was found: the centralised solve left a KKT residual of %.1e, and %.0e is needed. Rescale the problem, or solve it without comparing.",
              kktResidual,
              ACCEPTED));
    }
    return this;
  }

  private static boolean hasOneCommonX(Problem problem) {
    return problem.couplings().isEmpty()
        && problem.dimension() == problem.sharedDimension()
        && problem.agents().stream().allMatch(agent -> agent.uses().isEmpty());
  }

  private static double kktResidual(Problem problem, @Nullable EssentialRows rows, Result result) {
    if (result.certificate().isPresent()) {
      throw new InvalidInputException(
          "The problem is "
              + result.status().name().toLowerCase(Locale.ROOT)
              + ", so there is no optimum to measure against. Solve it to see why.");
    }
    Stream<double[]> groups =
        Stream.concat(
            result.multipliers().values().stream(),
            problem.couplings().stream().map(one -> result.couplingMultipliers().get(one.name())));
    double[] multipliers = groups.flatMapToDouble(Arrays::stream).toArray();
    return Kkt.residual(problem, result.x(), rows == null ? multipliers : rows.spread(multipliers));
  }

  private static Agent merged(Problem problem, List<Rows> kept) {
    Agent all = Agent.named("centre");
    for (Rows rows : kept) {
      all = all.subjectTo(rows);
    }
    for (Agent agent : problem.agents()) {
      for (Objective term : agent.objectives()) {
        all = all.minimising(term);
      }

      for (ConstraintSet set : agent.sets()) {
        all = all.within(set);
      }
    }
    return all;
  }

  private static Problem withShared(Problem problem, Agent agent) {
    Problem central = Problem.of(problem.dimension(), agent);
    for (Objective term : problem.sharedObjectives()) {
      central = central.minimising(term);
    }
    for (ConstraintSet set : problem.sharedSets()) {
      central = central.within(set);
    }
    return central;
  }
}
