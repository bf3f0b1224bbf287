package org.dcadmm.baselines.compare;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleFunction;

/**
 * A local search for the best step of one variant of a method, on the grid {1, 2, 3, 5, 7}·10^k.
 */
final class GridSearch {
  private static final int[] MANTISSAS = {1, 2, 3, 5, 7};
  private static final int DECADE = MANTISSAS.length;
  private static final int FURTHEST = 15 * DECADE;

  private final DoubleFunction<ConfiguredMethod> variant;
  private final Evaluator evaluator;
  private final Map<Integer, CandidateSummary> tried = new HashMap<>();
  private final int start;
  private int best;
  private long budget;

  /** Runs a candidate, which may be abandoned if it needs more than so many rounds for 1e-8. */
  interface Evaluator {
    CandidateSummary run(ConfiguredMethod configured, long budget, double roundsToBeat);
  }

  GridSearch(DoubleFunction<ConfiguredMethod> variant, double start, Evaluator evaluator) {
    this.variant = variant;
    this.evaluator = evaluator;
    this.start = DECADE * (int) Math.round(Math.log10(start));
    best = this.start;
  }

  /**
   * Walks with a new budget from the best step so far, or from the start if that now does better.
   */
  void search(long rounds, boolean widely) {
    budget = rounds;
    tried.clear();
    tried.put(best, evaluator.run(bestMethod(), budget, Double.POSITIVE_INFINITY));
    gainsAt(start);
    if (widely) {
      walkBothWays(DECADE, 1);
    }
    walkBothWays(1, widely ? 2 : 1);
  }

  CandidateSummary bestCandidate() {
    return Objects.requireNonNull(tried.get(best));
  }

  ConfiguredMethod bestMethod() {
    return variant.apply(step(best));
  }

  private void walkBothWays(int stride, int patience) {
    walk(-stride, patience);
    walk(stride, patience);
  }

  /** Goes on until so many steps in a row are no better. While none gains at all, it goes down. */
  private void walk(int stride, int patience) {
    int misses = 0;
    for (int at = best + stride; misses < patience && Math.abs(at) <= FURTHEST; at += stride) {
      if (gainsAt(at)) {
        misses = 0;
      } else if (stride > 0 || bestCandidate().lastResidual() <= 1) {
        misses++;
      }
    }
  }

  private boolean gainsAt(int place) {
    CandidateSummary next =
        tried.computeIfAbsent(
            place,
            at -> evaluator.run(variant.apply(step(at)), budget, bestCandidate().roundsToFine()));
    boolean better = CandidateSummary.BEST_FIRST.compare(next, bestCandidate()) < 0;
    best = better ? place : best;
    return better;
  }

  private static double step(int place) {
    return Double.parseDouble(
        MANTISSAS[Math.floorMod(place, DECADE)] + "e" + Math.floorDiv(place, DECADE));
  }
}
