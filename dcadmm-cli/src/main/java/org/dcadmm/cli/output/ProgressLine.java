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

  /** A line that wrapped could not be rewritten. */
  private static final int WIDTH = 79;

  private final PrintWriter terminal;
  private final DoubleUnaryOperator inOwnSense;
  private double nextLine = SECONDS_BETWEEN_LINES;
  private long nextObjective;
  private String objective = "";
  private boolean shown;

  /** Shows nothing yet. {@code inOwnSense} turns a cost into the file's objective. */
  public ProgressLine(PrintWriter terminal, DoubleUnaryOperator inOwnSense) {
    this.terminal = terminal;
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
    show(
        String.format(
            Locale.ROOT,
            "%.0f s  iter %d  obj %s  primal %.1e  dual %.1e  rounds %d",
            progress.seconds(),
            progress.iteration(),
            objective,
            progress.primalResidual(),
            progress.dualResidual(),
            progress.rounds()));
    shown = true;
  }

  @Override
  public void close() {
    if (shown) {
      show("");
    }
  }

  private void show(String line) {
    terminal.print("\r" + (line + " ".repeat(WIDTH)).substring(0, WIDTH) + "\r");
    terminal.flush();
  }
}
