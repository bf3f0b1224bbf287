package org.dcadmm.cli.output;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.dcadmm.cluster.internal.run.Observer;
import org.dcadmm.core.Progress;

/** A host's progress line. It has no objective, of which a host knows only its own part. */
public final class HostProgress implements Observer, AutoCloseable {
  private static final long NANOS_BETWEEN_LINES = 250_000_000;

  private final TerminalLine line;
  private long nextLine = System.nanoTime();

  /** Shows nothing yet. */
  public HostProgress(PrintWriter terminal) {
    line = new TerminalLine(terminal);
  }

  @Override
  public void waitingFor(List<String> hosts) {
    line.show("waiting for " + String.join(", ", hosts));
    nextLine = System.nanoTime();
  }

  @Override
  public void met() {
    line.show("all hosts have met");
  }

  @Override
  public void iterated(Supplier<Progress> view) {
    if (System.nanoTime() - nextLine >= 0) {
      nextLine = System.nanoTime() + NANOS_BETWEEN_LINES;
      Progress progress = view.get();
      line.show(
          String.format(
              Locale.ROOT,
              "%.0f s  iter %d  primal %.1e  dual %.1e  rounds %d",
              progress.seconds(),
              progress.iteration(),
              progress.primalResidual(),
              progress.dualResidual(),
              progress.rounds()));
    }
  }

  /** Wipes the line. */
  @Override
  public void close() {
    line.wipe();
  }
}
