package org.dcadmm.core.internal.runtime;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.WarmStart;
import org.dcadmm.core.internal.state.Start;
import org.jspecify.annotations.Nullable;

/** Carries a warm start over to a problem that agents have joined or left. */
public final class CarriedStart {
  private CarriedStart() {}

  /**
   * Returns the start with each agent's private variables in their new place, and zeros for those
   * that it lacks. A start of the same agents, or of other shared variables, stays as it is.
   */
  public static WarmStart to(Problem problem, WarmStart start) {
    Map<String, double[]> stored = new LinkedHashMap<>();
    Map<String, Map<String, double[]>> agents = start.agents();
    agents.forEach((name, own) -> stored.put(name, own.getOrDefault(Start.PRIVATE, new double[0])));
    double[] old = start.x();
    int shared = problem.sharedDimension();
    boolean same =
        List.copyOf(stored.keySet()).equals(problem.agents().stream().map(Agent::name).toList())
            && problem.agents().stream().allMatch(agent -> fits(agent, stored.get(agent.name())));
    if (same
        || stored.isEmpty()
        || old.length - stored.values().stream().mapToInt(own -> own.length).sum() != shared) {
      return start;
    }
    double[] x = new double[problem.dimension()];
    System.arraycopy(old, 0, x, 0, shared);
    int at = shared;
    for (Agent agent : problem.agents()) {
      double[] own = stored.get(agent.name());
      if (fits(agent, own)) {
        System.arraycopy(own, 0, x, at, agent.privateVariables().size());
      } else {
        agents.remove(agent.name());
      }
      at += agent.privateVariables().size();
    }
    return WarmStart.of(x, start.common(), agents);
  }

  /**
   * Returns the start without its claim to be solved, which is not worth a check after a change.
   */
  public static WarmStart afterChange(WarmStart start) {
    Map<String, double[]> common = start.common();
    common.remove(Start.SOLVED);
    return WarmStart.of(start.x(), common, start.agents());
  }

  private static boolean fits(Agent agent, double @Nullable [] values) {
    return values != null && values.length == agent.privateVariables().size();
  }
}
