package org.dcadmm.core.internal.theory;

import java.util.Optional;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.Guarantee;

/** What Theorems 3 and 4 ask of the tolerances. */
final class ScheduleCheck {
  private static final int SAMPLED = 1000;

  private ScheduleCheck() {}

  /** Refuses values that cannot be used, and says whether η never rises and Σ k·η(k) is finite. */
  static Guarantee summable(ToleranceSchedule schedule) {
    Verdicts.Condition condition =
        new Verdicts.Condition("summable-tolerances", "sum of k * eta(k) is finite");
    double previous = Double.POSITIVE_INFINITY;
    for (int k = 1; k <= SAMPLED; k++) {
      double value = schedule.at(k);
      if (!(value > 0 && Double.isFinite(value))) {
        throw new InvalidInputException(
            "The schedule '"
                + schedule.name()
                + "' gives "
                + value
                + " for iteration "
                + k
                + " (rule T1). Tolerances must be positive and finite.");
      } else if (value > previous) {
        return condition.violated(schedule.name() + " rises at iteration " + k + ".");
      }
      previous = value;
    }
    Optional<Boolean> declared = schedule.summable();
    if (declared.isEmpty()) {
      return condition.unknown(schedule.name() + " does not say whether it is summable.");
    } else if (!declared.get()) {
      return condition.violated(
          schedule.name() + " falls too slowly; polynomial:2.1 or any geometric one would do.");
    }
    return condition.holds(
        schedule.name()
            + " declares a finite sum, and does not rise in "
            + SAMPLED
            + " iterations.");
  }

  static Guarantee polynomial(ToleranceSchedule schedule) {
    Verdicts.Condition condition =
        new Verdicts.Condition("polynomial-tolerances", "eta(k) = 1/k^(2+q), 0 < q < 1");
    double exponent = schedule.polynomialExponent().orElse(0);
    return exponent > 2 && exponent < 3
        ? condition.holds("q is " + Verdicts.figure(exponent - 2) + ".")
        : condition.violated("The schedule is " + schedule.name() + "; polynomial:2.1 would do.");
  }
}
