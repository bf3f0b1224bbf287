package org.dcadmm.core;

import java.util.List;

/**
 * A problem that is solved again and again, each time from the last answer and with the last
 * set-up. A change that is refused throws {@link org.dcadmm.api.InvalidInputException}, and leaves
 * the session as it was. It is for one thread at a time. The framework implements this.
 *
 * <pre>{@code
 * try (Session session = Solver.create().open(problem, network)) {
 *   Result first = session.solve();
 *   session.replace(buildingWithNewForecast);
 *   Result second = session.solve();
 * }
 * }</pre>
 */
public interface Session extends AutoCloseable {
  /**
   * A directed link between two agents.
   *
   * @param from the name of the agent that sends
   * @param to the name of the agent that receives
   */
  record Link(String from, String to) {}

  /** Returns the problem as it now stands. On a host, it has that host's agents. */
  Problem problem();

  /** Takes a problem with the same agents, in the same order, and any other data. */
  void set(Problem changed);

  /** Replaces the agent of the same name. */
  default void replace(Agent changed) {
    set(problem().replacing(changed));
  }

  /** Adds an agent, as the last, with links that each start or end at it. */
  void join(Agent agent, List<Link> links);

  /** Removes an agent and its links. */
  void leave(String agent);

  /** Solves, with the session's settings. The result has the counts of this solve alone. */
  Result solve();

  /** Solves with other settings, for this once. */
  Result solve(Settings settings);

  /** Ends the session. */
  @Override
  void close();
}
