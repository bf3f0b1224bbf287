package org.dcadmm.baselines.compare;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;

/** Times contestants against one optimum, and searches for their best steps. */
final class Bench {
  /** Shorter trials say little of a step. */
  private static final long LEAST_TRIAL = 60;

  private static final long WARM_UP_NANOS = 2_000_000_000;

  private final Residuals residuals;
  private final long budget;
  private final BooleanSupplier interrupted;

  Bench(Residuals residuals, long budget, BooleanSupplier interrupted) {
    this.residuals = residuals;
    this.budget = budget;
    this.interrupted = interrupted;
  }

  Curve measure(Contestant contestant) {
    return new Observer(residuals, budget, interrupted, null).watch(contestant);
  }

  /** Lets the JVM compile a contestant's code, as a search does, so that its times are fair. */
  void warmUp(Contestant contestant) {
    long began = System.nanoTime();
    BooleanSupplier warm =
        () -> interrupted.getAsBoolean() || System.nanoTime() - began > WARM_UP_NANOS;
    for (int run = 0; run < 10 && !warm.getAsBoolean(); run++) {
      new Observer(residuals, budget, warm, null).watch(contestant);
    }
  }

  /**
   * Returns the best step of the best variant. It searches with a sixteenth of the budget and then
   * a quarter, and goes on with the leading variant to the whole, until some trial converges.
   */
  Contestant tune(List<DoubleFunction<Contestant>> variants, double start, Consumer<Trial> log) {
    Climb.Trials trials =
        (contestant, rounds, roundsToBeat) -> {
          Observer observer =
              new Observer(residuals, rounds, interrupted, new TrialJudge(roundsToBeat));
          Trial trial = Trial.of(observer.watch(contestant), rounds);
          if (trial.ending() != Ending.INTERRUPTED) {
            log.accept(trial);
          }
          return trial;
        };
    List<Climb> climbs = variants.stream().map(one -> new Climb(one, start, trials)).toList();
    Climb leader = climbs.get(0);
    for (long share = 16; share >= 1 && !interrupted.getAsBoolean(); share /= 4) {
      long rounds = budget / share;
      if (rounds >= LEAST_TRIAL || share == 1) {
        boolean widely = share > 1 || budget / 4 < LEAST_TRIAL;
        List<Climb> running = widely ? climbs : List.of(leader);
        running.forEach(climb -> climb.climb(rounds, widely));
        leader = Collections.min(running, Comparator.comparing(Climb::trial, Trial.MERIT));
        if (leader.trial().ending() == Ending.CONVERGED) {
          break;
        }
      }
    }
    return leader.contestant();
  }
}
