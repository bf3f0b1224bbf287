package org.dcadmm.baselines.compare;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.baselines.compare.MethodResult.Choice;
import org.dcadmm.baselines.compare.MethodResult.Iteration;
import org.dcadmm.baselines.compare.MethodResult.Termination;
import org.dcadmm.core.Averaging;
import org.dcadmm.core.Settings;

/**
 * One trial of strategies on a plain average. A node has a result only once it has stopped, so each
 * point of a history is a new average, to a tighter tolerance than the one before.
 */
final class AveragingRun {
  private static final int TOLERANCES_IN_A_DECADE = 4;

  /** The last tolerance is 1e-7 of the values' spread, a decade more than a run's end needs. */
  private static final int TOLERANCES = 7 * TOLERANCES_IN_A_DECADE;

  private static final long WARM_UP_NANOS = 2_000_000_000;

  private final Trial trial;
  private final double[][] values;
  private final double[] mean;
  private final double atStart;

  AveragingRun(Trial trial, double[][] values) {
    this.trial = trial;
    this.values = values;
    mean = trial.optimum().x();
    atStart = Residuals.scatter(values, mean);
  }

  Comparison.Result run(List<String> items) {
    List<MethodResult> runs = new ArrayList<>();
    Map<String, String> refusals = new LinkedHashMap<>();
    for (String item : items) {
      if (trial.interrupted().getAsBoolean()) {
        break;
      }
      trial.progress().accept("Measuring " + item);
      try {
        runs.add(
            new MeasuredMethod(
                item.split(":", 2)[0].strip(),
                item.contains(":") ? Choice.GIVEN : Choice.AUTOMATIC,
                warmHistory(item),
                trial.optimum().objective()));
      } catch (InvalidInputException refusal) {
        refusals.put(item, String.valueOf(refusal.getMessage()));
      }
    }
    return trial.result(runs, refusals, Map.of(), List.of());
  }

  private ConvergenceHistory warmHistory(String item) {
    Settings settings =
        trial
            .settings()
            .withConsensus(trial.plugins().create(ConsensusStrategyProvider.class, item))
            .withMaxRoundsPerAverage(trial.rounds());
    long began = Observer.now();
    ConvergenceHistory cold = history(item, settings);
    boolean again =
        trial.first()
            && Observer.now() - began < WARM_UP_NANOS
            && !trial.interrupted().getAsBoolean();
    return again ? history(item, settings) : cold;
  }

  private ConvergenceHistory history(String item, Settings settings) {
    List<Iteration> points = new ArrayList<>();
    double objective = Double.NaN;
    Termination end = null;
    for (int k = 1; end == null; k++) {
      double tolerance =
          Math.sqrt(atStart / values.length) * Math.pow(10, -(double) k / TOLERANCES_IN_A_DECADE);
      long began = Observer.now();
      Averaging averaging = Averaging.over(trial.network(), mean.length, settings);
      Optional<double[][]> results = within(tolerance, averaging, settings);
      double seconds = (Observer.now() - began) / 1e9;
      if (results.isEmpty()) {
        end =
            averaging.rounds() < trial.rounds() ? Termination.NO_CONSENSUS : Termination.MAX_ROUNDS;
        break;
      }
      double residual = Residuals.scatter(results.get(), mean) / atStart;
      if (points.stream()
          .noneMatch(
              known ->
                  known.rounds() == averaging.rounds()
                      && known.bitsSent() == averaging.bitsSent()
                      && known.solutionResidual() == residual)) {
        points.add(
            new MeasuredIteration(
                points.size() + 1,
                averaging.rounds(),
                averaging.numbersSent(),
                averaging.bitsSent(),
                seconds,
                residual,
                residual,
                Residuals.consensus(results.get()),
                Double.NaN));
      }
      objective = Residuals.scatter(values, Residuals.mean(results.get())) / 2;
      if (residual <= ConvergenceHistory.FINISH) {
        end = Termination.CONVERGED;
      } else if (!Double.isFinite(residual)) {
        end = Termination.DIVERGED;
      } else if (trial.interrupted().getAsBoolean()) {
        end = Termination.INTERRUPTED;
      } else if (k == TOLERANCES) {
        end = Termination.STALLED;
      }
    }
    return new ConvergenceHistory(item, end, List.copyOf(points), objective);
  }

  /**
   * Returns results within the tolerance, unless the rounds run out. A strategy that promises no
   * accuracy is updated until its results are, which only an observer could tell.
   */
  private Optional<double[][]> within(double tolerance, Averaging averaging, Settings settings) {
    boolean accurate =
        settings.consensus().orElseThrow().promises().contains(ConsensusStrategy.Promise.ACCURACY);
    Predicate<double[][]> isFar =
        results ->
            Arrays.stream(results)
                .anyMatch(one -> Residuals.squaredDistance(one, mean) > tolerance * tolerance);
    Optional<double[][]> results;
    do {
      results =
          averaging
              .tryUpdate(values, tolerance)
              .filter(ended -> averaging.rounds() <= trial.rounds());
    } while (!accurate && results.filter(isFar).isPresent());
    return results;
  }
}
