package org.dcadmm.core.internal.runtime;

import java.util.function.BooleanSupplier;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;

/** Times a run, and ends it at its time limit or when it is cancelled. */
public final class Stopwatch {
  private final long began = System.nanoTime();
  private final Thread caller = Thread.currentThread();
  private final double limit;
  private final BooleanSupplier cancelled;
  private long excluded;

  public Stopwatch(Settings settings, BooleanSupplier cancelled) {
    this.limit =
        settings
            .timeLimit()
            .map(time -> time.getSeconds() + time.getNano() / 1e9)
            .orElse(Double.POSITIVE_INFINITY);
    this.cancelled = cancelled;
  }

  /** Throws {@link Halt} if the run should end. Any thread may call it. */
  public void check() {
    if (cancelled.getAsBoolean() || caller.isInterrupted()) {
      throw new Halt(Status.INTERRUPTED, "The run was interrupted.");
    } else if (limit < Double.POSITIVE_INFINITY && (System.nanoTime() - began) / 1e9 > limit) {
      throw new Halt(Status.TIME_LIMIT, "The time limit of " + limit + " seconds ran out.");
    }
  }

  /** Returns the time spent so far, without that of {@link #aside}. */
  public double seconds() {
    return (System.nanoTime() - began - excluded) / 1e9;
  }

  /** Does something that is not solving. */
  public void aside(Runnable action) {
    long from = System.nanoTime();
    action.run();
    excluded += System.nanoTime() - from;
  }
}
