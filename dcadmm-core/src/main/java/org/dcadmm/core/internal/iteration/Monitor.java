package org.dcadmm.core.internal.iteration;

import java.util.Optional;
import org.dcadmm.core.Status;

/** What a method's loop asks of the runtime. */
public interface Monitor {
  /** Returns the iterations of the whole run so far. */
  int iterations();

  /**
   * Counts an iteration, tells the listeners, and saves a checkpoint if one is due.
   *
   * @param stopRequests the sum or the maximum of all agents' {@link #stopRequest}
   * @param resumable whether the method's state says all that is going on
   */
  void iterated(double stopRequests, boolean resumable);

  /** Returns what this host adds to an all-reduce to ask all agents to stop: 0 if it does not. */
  double stopRequest();

  /** Returns the limit that the agents know the run to have reached, if any. */
  Optional<Status> limit();

  /** Throws {@link Halt} if a long computation should end. */
  void checkHalt();

  /** Returns whether the user gave the run's start. */
  default boolean hasWarmStart() {
    return false;
  }

  /** Tells the user that the warm start is not used, with a clause that says why. */
  default void dropWarmStart(String why) {}

  /** Returns a monitor for steps that are part of a check, and not iterations of the run. */
  default Monitor silent() {
    Monitor run = this;
    return new Monitor() {
      @Override
      public int iterations() {
        return run.iterations();
      }

      @Override
      public void iterated(double stopRequests, boolean resumable) {
        run.checkHalt();
      }

      @Override
      public double stopRequest() {
        return 0;
      }

      @Override
      public Optional<Status> limit() {
        return Optional.empty();
      }

      @Override
      public void checkHalt() {
        run.checkHalt();
      }
    };
  }
}
