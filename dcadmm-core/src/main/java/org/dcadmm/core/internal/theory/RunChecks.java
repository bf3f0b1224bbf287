package org.dcadmm.core.internal.theory;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConsensusStrategy;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Network;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Residuals;

/** The conditions that can only be judged from a run. */
public final class RunChecks {
  private static final String NOT_YET = "This is known only after a run.";

  private RunChecks() {}

  /** Assumption 4. */
  public static Guarantee saddlePoint(Optional<RunSummary> run) {
    Verdicts.Condition condition = new Verdicts.Condition("assumption-4", "a saddle point exists");
    if (run.isEmpty()) {
      return condition.unknown(NOT_YET);
    }
    return switch (run.get().status()) {
      case SOLVED ->
          condition.holds(
              "The answer and its multipliers are one, to residuals of "
                  + Verdicts.figure(run.get().residuals().worst())
                  + ".");
      case INFEASIBLE, UNBOUNDED -> condition.violated("A certificate shows that there is none.");
      default -> condition.unknown("The run stopped before it found one.");
    };
  }

  /** Whether averages are within their tolerance. A broken promise has already ended the run. */
  public static Guarantee accurateAverages(ConsensusStrategy strategy, Optional<RunSummary> run) {
    Verdicts.Condition condition =
        new Verdicts.Condition("accurate-averages", "every average is within eta");
    if (!strategy.promises().contains(ConsensusStrategy.Promise.ACCURACY)) {
      return condition.violated(
          strategy.name()
              + " cannot certify a tolerance. The stopping test uses a strategy that can.");
    }
    int floored = run.map(r -> r.observations().get(0).flooredAt).orElse(0);
    String floor =
        floored == 0
            ? ""
            : " From iteration " + floored + ", eta was raised to the floor that rounding sets.";
    long checked = run.map(RunSummary::averagesChecked).orElse(0L);
    if (checked > 0) {
      return condition.holds(
          "All " + checked + " averages were compared with the true ones." + floor);
    }
    return condition.holds(
        strategy.name() + " declares so; no average was compared with the true one." + floor);
  }

  /** Theorem 5's condition on the iterates. */
  static Guarantee interior(Optional<RunSummary> run, List<String> agents) {
    Verdicts.Condition condition =
        new Verdicts.Condition("interior-iterates", "iterates stay in the relative interior");
    if (run.isEmpty() || run.get().observations().size() < agents.size()) {
      return condition.unknown(NOT_YET);
    }
    for (int i = 0; i < agents.size(); i++) {
      int at = run.get().observations().get(i).boundaryAt;
      if (at > 0) {
        return condition.violated(
            "Agent '"
                + agents.get(i)
                + "' met a set's boundary or a zero slack in iteration "
                + at
                + ".");
      }
    }
    return condition.holds(
        "No set or inequality was active in " + run.get().iterations() + " iterations.");
  }

  /** Lemma 2. */
  public static Guarantee dualGrowth(Optional<RunSummary> run) {
    Verdicts.Condition condition =
        new Verdicts.Condition("lemma-2", "|lambda_k| / k stays bounded");
    if (run.isEmpty() || run.get().iterations() < 8) {
      return condition.unknown(run.isEmpty() ? NOT_YET : "The run was too short to tell.");
    }
    double early =
        run.get().observations().stream().mapToDouble(o -> o.earlyDualGrowth).max().orElse(0);
    double late =
        run.get().observations().stream().mapToDouble(o -> o.lateDualGrowth).max().orElse(0);
    String detail =
        "It reached "
            + Verdicts.figure(early)
            + " early on, and "
            + Verdicts.figure(late)
            + " towards the end.";
    return late <= 1.2 * early ? condition.holds(detail) : condition.violated(detail);
  }

  /**
   * Lemma 3, with the network's real mixing rate and imbalance, and three windows to detect the
   * end.
   */
  static Guarantee roundsPerIteration(
      Optional<RunSummary> run, Network network, Settings settings) {
    Verdicts.Condition condition =
        new Verdicts.Condition("lemma-3", "rounds in an iteration are bounded");
    if (run.isEmpty() || run.get().iterations() == 0) {
      return condition.unknown(NOT_YET);
    } else if (!settings.faults().isPerfect()) {
      return condition.unknown("The lemma is about perfect links.");
    }
    Observations seen = run.get().observations().get(0);
    int window = Math.max(1, settings.diameter().orElseThrow());
    double rate = Math.max(network.mixingRate(), 1e-16);
    double span =
        8.0
            * network.size()
            * window
            * Math.max(1, seen.mostShrinkage)
            / leastWeight(network, window);
    long bound = (long) Math.ceil(Math.log(span) / -Math.log(rate)) + 3L * window;
    String detail =
        "At most "
            + seen.mostRounds
            + " rounds, against a bound of "
            + bound
            + " at the mixing rate "
            + Verdicts.figure(network.mixingRate())
            + ".";
    return seen.mostRounds <= bound ? condition.holds(detail) : condition.violated(detail);
  }

  /** What general inexact ADMM theory asks of {@code auto}. */
  public static List<Guarantee> ofAuto(Optional<RunSummary> run, double tolerance) {
    Verdicts.Condition optimal =
        new Verdicts.Condition("optimality", "the residuals meet the tolerance");
    Verdicts.Condition metric =
        new Verdicts.Condition("metric-settles", "the metric stops changing");
    Verdicts.Condition summable =
        new Verdicts.Condition("summable-errors", "the tolerances are summable");
    Guarantee capped =
        summable.unknown(
            "It is assumed, not checked: errors stay under |state| / k^1.25 only down to the floor that rounding sets.");
    if (run.isEmpty()) {
      return List.of(optimal.unknown(NOT_YET), metric.unknown(NOT_YET), capped);
    }
    Residuals r = run.get().residuals();
    Observations seen = run.get().observations().get(0);
    String figures =
        "Primal "
            + known(r.primal())
            + ", dual "
            + known(r.dual())
            + ", gap "
            + known(r.gap())
            + ", against "
            + Verdicts.figure(tolerance)
            + ".";
    String history =
        "This "
            + (seen.fullMetric ? "full" : "diagonal")
            + " one "
            + (seen.metricChanges == 0
                ? "never changed."
                : "last changed in iteration " + seen.lastMetricChange + ".");
    Guarantee met = r.meet(tolerance) ? optimal.holds(figures) : optimal.violated(figures);
    if (run.get().method() == Profile.NEWTON) {
      String unused = "Newton steps ran, which do not need it.";
      return List.of(met, metric.unknown(unused), summable.unknown(unused));
    }
    boolean settled = seen.lastMetricChange <= 0.9 * run.get().iterations();
    return List.of(
        met,
        settled
            ? metric.holds(history)
            : metric.unknown("It was still changing at the end. " + history),
        capped);
  }

  private static String known(double value) {
    return Double.isNaN(value) ? "not measured" : Verdicts.figure(value);
  }

  /** Returns the least push-sum weight over the first rounds: the lemma's β. */
  private static double leastWeight(Network network, int window) {
    int n = network.size();
    int[][] receivers =
        IntStream.range(0, n).mapToObj(network::outNeighbours).toArray(int[][]::new);
    double[] weights = Vectors.filled(n, 1);
    double least = 1;
    for (int round = 0; round < 4 * window + 20; round++) {
      double[] next = new double[n];
      for (int i = 0; i < n; i++) {
        double share = weights[i] / (1 + receivers[i].length);
        next[i] += share;
        for (int to : receivers[i]) {
          next[to] += share;
        }
      }
      weights = next;
      least = Math.min(least, Arrays.stream(weights).min().orElseThrow());
    }
    return least;
  }
}
