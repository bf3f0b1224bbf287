package org.dcadmm.core.internal.runtime;

import java.util.Optional;
import java.util.function.Supplier;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.checkpoint.Checkpoint;
import org.dcadmm.core.internal.comm.SetUpRecord;

/** How the owner of a run watches it, stops it and saves it. */
public interface Hooks {
  /** Throws {@link Halt} if the run should end at once. Any thread may call it. */
  void checkHalt();

  /** Returns why all agents, on all hosts, should stop after their next iteration. */
  default Optional<Status> stopRequest() {
    return Optional.empty();
  }

  /** Is told of each iteration, with a view of this process's agents. */
  void iterated(int iteration, Supplier<Progress> progress);

  /**
   * Is offered a checkpoint after each iteration that can be resumed from. It is made on demand.
   */
  void offer(int iteration, Supplier<Checkpoint> checkpoint);

  /** Returns what a session keeps of its set-up from one solve to the next. */
  default Optional<SetUpRecord> keptSetUp() {
    return Optional.empty();
  }

  /** Returns the time spent solving so far. */
  double seconds();
}
