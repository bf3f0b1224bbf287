package org.dcadmm.cli.output;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.dcadmm.core.Progress;

/** Logs iterations 1 to 10, then 20, 30 and so on to 100, then 200, 300 and so on. */
public final class ProgressTable implements Consumer<Progress> {
  private final PrintWriter log;
  private final DoubleUnaryOperator inOwnSense;
  private long step = 1;

  /** Writes the header. {@code inOwnSense} turns a cost into the file's objective. */
  public ProgressTable(PrintWriter log, DoubleUnaryOperator inOwnSense) {
    this.log = log;
    this.inOwnSense = inOwnSense;
    log.println(
        "iteration       objective  primal res    dual res   consensus      rounds   seconds");
  }

  @Override
  public void accept(Progress progress) {
    while (progress.iteration() >= 10 * step) {
      step *= 10;
    }
    if (progress.iteration() % step == 0) {
      log.println(
          String.format(
              Locale.ROOT,
              "%9d  %+14.7e  %10.2e  %10.2e  %10.2e  %10d  %8.2f",
              progress.iteration(),
              inOwnSense.applyAsDouble(progress.objective()),
              progress.primalResidual(),
              progress.dualResidual(),
              progress.consensusTolerance(),
              progress.rounds(),
              progress.seconds()));
    }
  }
}
