package org.dcadmm.core.internal.theory;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.dcadmm.core.Guarantee;

/** Ways to state a verdict. */
final class Verdicts {
  private Verdicts() {}

  /** Returns the weaker of two verdicts. */
  static Guarantee.Verdict weaker(Guarantee.Verdict a, Guarantee.Verdict b) {
    if (a == Guarantee.Verdict.VIOLATED || b == Guarantee.Verdict.VIOLATED) {
      return Guarantee.Verdict.VIOLATED;
    }
    return a == Guarantee.Verdict.HOLDS ? b : a;
  }

  /** Returns a theorem's verdict, which names the conditions that it lacks. */
  static Guarantee theorem(String name, String subject, List<Guarantee> conditions) {
    Guarantee.Verdict verdict =
        conditions.stream()
            .map(Guarantee::verdict)
            .reduce(Guarantee.Verdict.HOLDS, Verdicts::weaker);
    String lacking =
        conditions.stream()
            .filter(condition -> condition.verdict() != Guarantee.Verdict.HOLDS)
            .map(c -> c.name() + " (" + c.verdict().name().toLowerCase(Locale.ROOT) + ")")
            .collect(Collectors.joining(", "));
    return new Guarantee(
        name,
        subject,
        verdict,
        lacking.isEmpty() ? "All its conditions hold." : "It lacks " + lacking + ".");
  }

  /** Writes a figure with three digits. */
  static String figure(double value) {
    return String.format(Locale.ROOT, "%.3g", value);
  }

  /** One condition, waiting for its verdict. */
  record Condition(String name, String subject) {
    Guarantee holds(String detail) {
      return new Guarantee(name, subject, Guarantee.Verdict.HOLDS, detail);
    }

    Guarantee violated(String detail) {
      return new Guarantee(name, subject, Guarantee.Verdict.VIOLATED, detail);
    }

    Guarantee unknown(String detail) {
      return new Guarantee(name, subject, Guarantee.Verdict.UNKNOWN, detail);
    }
  }
}
