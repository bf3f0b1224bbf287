package org.dcadmm.problems.internal.partition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Agent;

/** Deals rows to agents in contiguous blocks whose sizes differ by at most one. */
public final class Dealing {
  /** Gives an agent the rows from {@code from} to {@code to}, exclusive; there is at least one. */
  @FunctionalInterface
  public interface Assignment {
    Agent give(Agent agent, int from, int to);
  }

  private static final int MOST_AGENTS = 1_000_000;

  private Dealing() {}

  public static List<Agent> deal(int rows, int agents, Assignment assignment) {
    requireAgents(agents);
    List<Agent> dealt = new ArrayList<>();
    for (int i = 0, from = 0; i < agents; i++) {
      int to = from + rows / agents + (i < rows % agents ? 1 : 0);
      Agent agent = Agent.named("agent-" + (i + 1));
      dealt.add(to > from ? assignment.give(agent, from, to) : agent);
      from = to;
    }
    return dealt;
  }

  /** Returns the agent to which {@link #deal} gives each row. */
  public static int[] parts(int rows, int agents) {
    requireAgents(agents);
    int[] parts = new int[rows];
    for (int i = 0, from = 0; from < rows; i++) {
      int to = from + rows / agents + (i < rows % agents ? 1 : 0);
      Arrays.fill(parts, from, to, i);
      from = to;
    }
    return parts;
  }

  public static void requireAgents(int agents) {
    if (agents < 1 || agents > MOST_AGENTS) {
      throw new InvalidInputException(
          "There cannot be " + agents + " agents. Ask for 1 to " + MOST_AGENTS + ".");
    }
  }
}
