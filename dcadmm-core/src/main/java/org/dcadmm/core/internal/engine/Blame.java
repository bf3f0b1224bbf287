package org.dcadmm.core.internal.engine;

import org.dcadmm.core.SolveException;
import org.dcadmm.core.Status;

/** Puts an agent's name on whatever went wrong inside it. */
public final class Blame {
  private Blame() {}

  public static RuntimeException on(String agent, Throwable cause) {
    if (cause instanceof Halt halt) {
      boolean agentsFault =
          halt.status() == Status.NUMERICAL_ERROR || halt.status() == Status.NO_CONSENSUS;
      return agentsFault
          ? new Halt(halt.status(), "At agent '" + agent + "', " + halt.reason())
          : halt;
    }
    return new SolveException("Agent '" + agent + "' failed: " + cause, cause);
  }
}
