package org.dcadmm.core.internal.iteration;

import java.util.Optional;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.comm.Agents;
import org.dcadmm.core.internal.comm.Collectives;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;
import org.dcadmm.core.internal.theory.Observations;
import org.dcadmm.core.internal.verify.Ending;

/** A method at work on a host's agents, as the runtime sees it. */
public interface Method {
  /** Runs from each agent's start. */
  Ending solve(Agents<Start> starts);

  /**
   * Goes on from a state of each agent, once the given step has restored them by {@link #transfer}.
   */
  Ending resume(Agents<Start> starts, Runnable restore);

  /** Returns whether set-up is over, so that the other methods may be called. */
  boolean hasBegun();

  /** Returns where the run stands, for one that was cut off, as collectives can measure it. */
  Ending cutOff(Status status, Optional<Collectives> observer);

  /** Returns one agent's state after an iteration. */
  Iterate iterate(int agent);

  /** Returns what a later run needs in order to start from one agent's present state. */
  Start remember(int agent);

  /** Adds to the answer, as a warm start, whatever else this method could start from. */
  default void complete(int agent, Start answer) {}

  /** Saves or restores all that one agent needs in order to go on with the same bits. */
  void transfer(int agent, StateCodec codec);

  /** Returns what one agent saw that bears on the guarantees. */
  Observations observations(int agent);
}
