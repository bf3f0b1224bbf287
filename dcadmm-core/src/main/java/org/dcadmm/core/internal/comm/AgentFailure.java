package org.dcadmm.core.internal.comm;

import org.dcadmm.core.SolveException;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.linalg.Halt;

/** Puts an agent's name on whatever went wrong inside it. */
public final class AgentFailure {
  private AgentFailure() {}

  public static RuntimeException of(String agent, Throwable cause) {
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
