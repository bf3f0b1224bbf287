package org.dcadmm.cli.output;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.dcadmm.core.Progress;
import org.dcadmm.io.internal.output.Text;

/** One line on a terminal that is rewritten a few times a second and wiped at the end. */
public final class ProgressLine implements Consumer<Progress>, AutoCloseable {
  private static final double SECONDS_BETWEEN_LINES = 0.25;

  /** The objective takes a pass over the data, so it is shown seldom when iterations are slow. */
  private static final int ITERATIONS_BETWEEN_OBJECTIVES = 10;

  private final TerminalLine line;
  private final DoubleUnaryOperator inOwnSense;
  private double nextLine = SECONDS_BETWEEN_LINES;
  private long nextObjective;
  private String objective = "";

  /** Shows nothing yet. {@code inOwnSense} turns a cost into the file's objective. */
  public ProgressLine(PrintWriter terminal, DoubleUnaryOperator inOwnSense) {
    line = new TerminalLine(terminal);
    this.inOwnSense = inOwnSense;
  }

  @Override
  public void accept(Progress progress) {
    if (progress.seconds() < nextLine) {
      return;
    }
    nextLine = progress.seconds() + SECONDS_BETWEEN_LINES;
    if (progress.iteration() >= nextObjective) {
      nextObjective = (long) progress.iteration() + ITERATIONS_BETWEEN_OBJECTIVES;
      objective = Text.number(inOwnSense.applyAsDouble(progress.objective()), 7);
    }
    line.show(
        String.format(
            Locale.ROOT,
            "%.0f s  iter %d  obj %s  primal %.1e  dual %.1e  rounds %d",
            progress.seconds(),
            progress.iteration(),
            objective,
            progress.primalResidual(),
            progress.dualResidual(),
            progress.rounds()));
  }

  @Override
  public void close() {
    line.wipe();
  }
}
