package org.dcadmm.core.internal.theory;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Problem;

/** Assumption 2: each agent's sets leave it a bounded region. */
final class BoundedSets {
  private static final Verdicts.Condition CONDITION =
      new Verdicts.Condition("assumption-2", "bounded sets");

  private BoundedSets() {}

  static Guarantee check(Problem problem) {
    double widest = 0;
    Optional<Guarantee> doubt = Optional.empty();
    for (int i = 0; i < problem.agents().size(); i++) {
      Agent agent = problem.agents().get(i);
      // The shared sets do not bound private variables, and are not in the order of chosen ones.
      boolean plain = agent.uses().isEmpty() && agent.privateVariables().isEmpty();
      List<ConstraintSet> sets =
          Stream.concat(
                  agent.sets().stream(), plain ? problem.sharedSets().stream() : Stream.empty())
              .toList();
      double diameter = diameter(sets, problem.variablesOf(i).length);
      widest = Math.max(widest, diameter);
      if (Double.isFinite(diameter)) {
        continue;
      }
      if (sets.stream().allMatch(set -> set.bounds().isPresent())
          || (sets.size() == 1 && sets.get(0).diameter().isPresent())) {
        return CONDITION.violated(
            "Agent '" + agent.name() + "' has no bounded set; a wide box or ball would do.");
      } else {
        doubt =
            Optional.of(
                CONDITION.unknown(
                    "No set of agent '" + agent.name() + "' declares a finite diameter."));
      }
    }
    return doubt.orElse(
        CONDITION.holds(
            "Every agent's set declares a diameter of at most " + Verdicts.figure(widest) + "."));
  }

  private static double diameter(List<ConstraintSet> sets, int dimension) {
    double least = Double.POSITIVE_INFINITY;
    List<ConstraintSet.Bounds> boxes = new ArrayList<>();
    for (ConstraintSet set : sets) {
      least = Math.min(least, set.diameter().orElse(Double.POSITIVE_INFINITY));
      set.bounds().ifPresent(boxes::add);
    }
    double squares = 0;
    for (int j = 0; j < dimension && Double.isFinite(squares); j++) {
      double lower = Double.NEGATIVE_INFINITY;
      double upper = Double.POSITIVE_INFINITY;
      for (ConstraintSet.Bounds box : boxes) {
        lower = Math.max(lower, box.lower(j));
        upper = Math.min(upper, box.upper(j));
      }
      squares += (upper - lower) * (upper - lower);
    }
    return Math.min(least, Math.sqrt(squares));
  }
}
