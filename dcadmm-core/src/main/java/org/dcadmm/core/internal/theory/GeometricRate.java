package org.dcadmm.core.internal.theory;

import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ToleranceSchedule;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Problem;
import org.dcadmm.core.internal.linalg.Spectrum;
import org.dcadmm.core.internal.model.IntervalBlock;

/**
 * Assumption 5, and what Theorem 5 asks of the schedule: ρ ≥ 1/(1 + Δ), where Δ = (1 − 1/δ)·min(1,
 * ν) at the largest δ = 1 + 2σγ/(L² + γ²), and ν is the least eigenvalue of AAᵀ. That ρ ≥ 2/3 is
 * necessary, but not enough.
 */
final class GeometricRate {
  private static final Verdicts.Condition SMOOTH =
      new Verdicts.Condition("assumption-5", "smooth, strongly convex costs");
  private static final Verdicts.Condition RATIO =
      new Verdicts.Condition("geometric-tolerances", "eta(k) = rho^k, rho >= 1/(1 + Delta)");
  private static final int MOST_ROWS = 300;

  private final Problem problem;
  private final Guarantee smoothness;
  private double lipschitz;
  private double sigma = Double.POSITIVE_INFINITY;

  GeometricRate(Problem problem) {
    this.problem = problem;
    smoothness = measure();
  }

  Guarantee smoothness() {
    return smoothness;
  }

  Guarantee ratio(ToleranceSchedule schedule, double gamma) {
    if (smoothness.verdict() != Guarantee.Verdict.HOLDS) {
      return RATIO.unknown("Delta needs L and sigma, so the rate is not established.");
    }
    double nu = 1;
    for (Agent agent : problem.agents()) {
      OptionalDouble own =
          leastEigenvalue(
              IntervalBlock.stacking(
                  agent.rows().isEmpty() ? 0 : agent.rows().get(0).matrix().columns(),
                  agent.rows()));
      if (own.isEmpty()) {
        return RATIO.unknown(
            "Agent '"
                + agent.name()
                + "' has too many rows to find nu, so the rate is not established.");
      } else if (own.getAsDouble() == 0) {
        return RATIO.violated(
            "The equalities of agent '" + agent.name() + "' are dependent, so nu and Delta are 0.");
      }
      nu = Math.min(nu, own.getAsDouble());
    }
    double excess = 2 * sigma * gamma / (lipschitz * lipschitz + gamma * gamma);
    double delta = excess / (1 + excess) * nu;
    // Rounded up, so that the printed ratio is one that would do.
    double digits = StrictMath.pow(10, 2 - Math.floor(StrictMath.log10(delta)));
    String detail =
        "Delta is "
            + Verdicts.figure(delta)
            + ", so rho must be at least "
            + Math.ceil(digits / (1 + delta)) / digits
            + "; the schedule is "
            + schedule.name()
            + ".";
    return schedule.geometricRatio().orElse(0) >= 1 / (1 + delta)
        ? RATIO.holds(detail)
        : RATIO.violated(detail);
  }

  private Guarantee measure() {

    for (Agent agent : problem.agents()) {
      List<Objective> terms =
          Stream.concat(agent.objectives().stream(), problem.sharedObjectives().stream()).toList();
      double ownLipschitz = 0;
      double ownSigma = 0;
      if (terms.stream()
          .anyMatch(term -> term.gradient().isEmpty() && term.quadratic().isEmpty())) {
        return SMOOTH.violated(
            "The cost of agent '" + agent.name() + "' has a term with no gradient.");
      }
      for (int t = 0; t < terms.size(); t++) {
        double share = t < agent.objectives().size() ? 1 : 1.0 / problem.agents().size();
        ownSigma += share * terms.get(t).strongConvexity().orElse(0);
      }
      if (ownSigma == 0) {
        return SMOOTH.unknown(
            "The cost of agent '" + agent.name() + "' is not known to be strongly convex.");
      }
      for (int t = 0; t < terms.size(); t++) {
        double share = t < agent.objectives().size() ? 1 : 1.0 / problem.agents().size();
        ownLipschitz += share * terms.get(t).lipschitzConstant().orElse(Double.POSITIVE_INFINITY);
      }
      if (Double.isInfinite(ownLipschitz)) {
        return SMOOTH.unknown(
            "The cost of agent '" + agent.name() + "' declares no Lipschitz constant.");
      }
      lipschitz = Math.max(lipschitz, ownLipschitz);
      sigma = Math.min(sigma, ownSigma);
    }
    String detail =
        "L is " + Verdicts.figure(lipschitz) + " and sigma is " + Verdicts.figure(sigma);
    return SMOOTH.holds(detail + ", as the terms declare.");
  }

  /** With a slack column for each inequality, AAᵀ is the rows' Gram matrix plus 1 at those rows. */
  private static OptionalDouble leastEigenvalue(IntervalBlock rows) {
    int m = rows.size();
    if (IntStream.range(0, m).filter(rows::isEquality).count() > rows.map.columns()) {
      return OptionalDouble.of(0);
    } else if (m == 0 || IntStream.range(0, m).noneMatch(rows::isEquality)) {
      return OptionalDouble.of(1);
    } else if (m > MOST_ROWS) {
      return OptionalDouble.empty();
    }
    double[] gram = new double[m * m];
    for (int r = 0; r < m; r++) {
      double[] row = new double[rows.map.columns()];
      rows.map.addRow(r, 1, row);
      for (int s = 0; s < m; s++) {
        gram[r * m + s] = rows.map.rowTimes(s, row) + (r == s && !rows.isEquality(r) ? 1 : 0);
      }
    }
    double[] eigenvalues = Spectrum.eigenvalues(gram, m);
    return OptionalDouble.of(eigenvalues[0] > 1e-13 * eigenvalues[m - 1] ? eigenvalues[0] : 0);
  }
}
