package org.dcadmm.baselines.compare;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import org.dcadmm.baselines.compare.MethodResult.Termination;

/**
 * Finds the best step of the best variant of a method, with growing shares of a budget of rounds.
 *
 * <p>It walks the grid by decades and then by single places, for as long as it gains. Candidates
 * get 1/16, 1/4 and then all of the budget, and are abandoned once they diverge, stall or cannot
 * win.
 */
record StepSearch(Measurement measurement, long budget, BooleanSupplier interrupted) {
  /** Shorter runs say little of a step. */
  private static final long LEAST_ROUNDS = 60;

  /**
   * Searches with a sixteenth of the budget and then a quarter, and goes on with the best variant
   * to the whole, until some candidate converges.
   */
  ConfiguredMethod best(
      List<DoubleFunction<ConfiguredMethod>> variants,
      double start,
      Consumer<CandidateSummary> log) {
    GridSearch.Evaluator evaluator =
        (configured, rounds, roundsToBeat) -> {
          CandidateSummary candidate = measurement.evaluate(configured, rounds, roundsToBeat);
          if (candidate.termination() != Termination.INTERRUPTED) {
            log.accept(candidate);
          }
          return candidate;
        };
    List<GridSearch> searches =
        variants.stream().map(one -> new GridSearch(one, start, evaluator)).toList();
    GridSearch best = searches.get(0);
    for (long share = 16; share >= 1 && !interrupted.getAsBoolean(); share /= 4) {
      long rounds = budget / share;
      if (rounds >= LEAST_ROUNDS || share == 1) {
        boolean widely = share > 1 || budget / 4 < LEAST_ROUNDS;
        List<GridSearch> running = widely ? searches : List.of(best);
        running.forEach(one -> one.search(rounds, widely));
        best =
            Collections.min(
                running,
                Comparator.comparing(GridSearch::bestCandidate, CandidateSummary.BEST_FIRST));
        if (best.bestCandidate().termination() == Termination.CONVERGED) {
          break;
        }
      }
    }
    return best.bestMethod();
  }
}
