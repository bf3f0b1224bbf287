package org.dcadmm.baselines.compare;

import java.util.function.BooleanSupplier;

/** Times methods against one optimum. */
final class Measurement {
  private static final long WARM_UP_NANOS = 2_000_000_000;

  private final Residuals residuals;
  private final long budget;
  private final BooleanSupplier interrupted;

  Measurement(Residuals residuals, long budget, BooleanSupplier interrupted) {
    this.residuals = residuals;
    this.budget = budget;
    this.interrupted = interrupted;
  }

  ConvergenceHistory measure(ConfiguredMethod configured) {
    return new Observer(residuals, budget, interrupted, null).watch(configured);
  }

  /** Lets the JVM compile a method's code, as a search does, so that its times are fair. */
  void warmUp(ConfiguredMethod configured) {
    long began = System.nanoTime();
    BooleanSupplier warm =
        () -> interrupted.getAsBoolean() || System.nanoTime() - began > WARM_UP_NANOS;
    for (int run = 0; run < 10 && !warm.getAsBoolean(); run++) {
      new Observer(residuals, budget, warm, null).watch(configured);
    }
  }

  /**
   * Runs a candidate step, and stops it once it stalls or has used more than {@code roundsToBeat}.
   */
  CandidateSummary evaluate(ConfiguredMethod configured, long rounds, double roundsToBeat) {
    Observer observer =
        new Observer(residuals, rounds, interrupted, new EarlyStopping(roundsToBeat));
    return CandidateSummary.of(observer.watch(configured), rounds);
  }
}
