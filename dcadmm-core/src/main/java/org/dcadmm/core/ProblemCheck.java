package org.dcadmm.core;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;

/** Refuses an agent whose parts do not fit its problem, naming the agent and the field. */
final class ProblemCheck {
  private static final int MOST_LISTED = 8;

  private final Problem problem;
  private final Map<String, Integer> variables = new HashMap<>();
  private final Map<String, Coupling> couplings = new LinkedHashMap<>();

  ProblemCheck(Problem problem) {
    this.problem = problem;
    problem.couplings().forEach(coupling -> couplings.put(coupling.name(), coupling));
  }

  /** Returns where the shared variables that an agent uses are among all the shared ones. */
  int[] positions(Agent agent, List<String> names) {
    if (variables.isEmpty()) {
      requireDistinct("variables", problem.sharedNames());
      problem.sharedNames().forEach(name -> variables.put(name, variables.size()));
    }
    int[] positions = new int[names.size()];
    for (int k = 0; k < positions.length; k++) {
      Integer position = variables.get(names.get(k));
      if (position == null) {
        throw unknown(agent, "uses", names.get(k), "shared variable", problem.sharedNames());
      }
      positions[k] = position;
    }
    return positions;
  }

  void requireFit(Agent agent) {
    int shared = agent.uses().map(List::size).orElse(problem.sharedDimension());
    int own = agent.privateVariables().size();
    ObjIntConsumer<String> fit =
        (what, size) -> {
          String part = what + " of agent '" + agent.name() + "'";
          if (agent.uses().isEmpty() && own == 0) {
            requireSize(shared, size, part);
          } else if (size != shared + own) {
            throw new InvalidInputException(
                part
                    + " has "
                    + size
                    + " variables but the agent has "
                    + (shared + own)
                    + ": "
                    + shared
                    + " shared, then "
                    + own
                    + " private. Every part must use all of them.");
          }
        };
    agent.objectives().forEach(term -> fit.accept("An objective", term.dimension()));
    agent.sets().forEach(set -> fit.accept("A set", set.dimension()));
    agent.rows().forEach(rows -> fit.accept("A row", rows.matrix().columns()));
    agent.contributions().forEach((name, part) -> requireFit(agent, name, part, shared + own));
  }

  private void requireFit(Agent agent, String name, Matrix part, int columns) {
    Coupling coupling = couplings.get(name);
    if (coupling == null) {
      throw unknown(agent, "contributes to", name, "coupling", List.copyOf(couplings.keySet()));
    } else if (part.rows() != coupling.size() || part.columns() != columns) {
      throw new InvalidInputException(
          "Agent '"
              + agent.name()
              + "' contributes a "
              + part.rows()
              + " x "
              + part.columns()
              + " matrix to '"
              + name
              + "'. Make it "
              + coupling.size()
              + " x "
              + columns
              + ": a row for each of the coupling's, and a column for each of the agent's variables.");
    }
  }

  static void requireDistinct(String kind, List<String> names) {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new InvalidInputException(
            "Two " + kind + " are named '" + name + "'. Give each a name of its own.");
      }
    }
  }

  static void requireSize(int dimension, int size, String part) {
    if (size != dimension) {
      throw new InvalidInputException(
          part
              + " has "
              + size
              + " variables but the problem has "
              + dimension
              + ". Every part must use all of the problem's variables.");
    }
  }

  private static InvalidInputException unknown(
      Agent agent, String field, String name, String kind, List<String> known) {
    String listed = known.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return new InvalidInputException(
        "Agent '"
            + agent.name()
            + "' "
            + field
            + " '"
            + name
            + "', but the problem has no such "
            + kind
            + ". "
            + (known.isEmpty()
                ? "Declare it."
                : "Declare it, or choose from "
                    + listed
                    + (known.size() > MOST_LISTED ? " and the others." : ".")));
  }
}
