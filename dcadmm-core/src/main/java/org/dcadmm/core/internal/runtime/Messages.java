package org.dcadmm.core.internal.runtime;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Status;
import org.dcadmm.core.internal.model.Residuals;

/** Puts the agents' own decision into words. */
public final class Messages {
  private static final int MOST_NAMED = 6;

  private Messages() {}

  /** Adds up the agents' parts in each shared constraint, and puts the weightiest first. */
  public static List<Certificate.Conflict> merged(List<Certificate.Conflict> parts) {
    Map<List<String>, Double> sums = new LinkedHashMap<>();
    for (int k = 0; k < parts.size(); k++) {
      Certificate.Conflict part = parts.get(k);
      String distinct = part.agent().equals("shared") ? "" : Integer.toString(k);
      sums.merge(
          List.of(part.agent(), part.constraint(), distinct), part.multiplier(), Double::sum);
    }
    double largest = sums.values().stream().mapToDouble(Math::abs).max().orElse(1);
    return sums.entrySet().stream()
        .map(
            sum ->
                new Certificate.Conflict(
                    sum.getKey().get(0), sum.getKey().get(1), sum.getValue() / largest))
        .sorted(Comparator.comparingDouble(conflict -> -Math.abs(conflict.multiplier())))
        .toList();
  }

  public static String explain(
      Status status, Residuals residuals, List<Certificate.Conflict> conflicts, Settings settings) {
    String standing =
        String.format(
            Locale.ROOT,
            residuals.meet(settings.tolerance()) && status != Status.SOLVED
                ? "the worst residual is %.1e, within the tolerance of %.1e, but the point is not confirmed as optimal."
                : "the worst residual is %.1e, against a tolerance of %.1e.",
            residuals.worst(),
            settings.tolerance());
    return switch (status) {
      case SOLVED -> "The optimality conditions hold: " + standing;
      case INFEASIBLE ->
          "No point meets all the constraints. In conflict: " + list(conflicts) + ".";
      case UNBOUNDED ->
          "The cost falls without limit along a feasible ray. Add a bound or a constraint.";
      case MAX_ITERATIONS ->
          "The limit of " + settings.maxIterations() + " iterations ran out: " + standing;
      case TIME_LIMIT -> "The time limit ran out: " + standing;
      case NUMERICAL_ERROR -> "The run no longer improved, and this is its best point: " + standing;
      default -> "The run was interrupted: " + standing;
    };
  }

  private static String list(List<Certificate.Conflict> conflicts) {
    String named =
        conflicts.stream()
            .limit(MOST_NAMED)
            .map(
                c ->
                    c.constraint()
                        + (c.agent().equals("shared")
                            ? " (shared)"
                            : " of agent '" + c.agent() + "'"))
            .collect(Collectors.joining(", "));
    int more = conflicts.size() - MOST_NAMED;
    return conflicts.isEmpty()
        ? "constraints of other agents"
        : more > 0 ? named + " and " + more + " more" : named;
  }
}
