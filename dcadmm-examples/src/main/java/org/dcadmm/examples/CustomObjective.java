package org.dcadmm.examples;

import java.util.Locale;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;

/**
 * An objective from a lambda. Three clinics count morning and evening arrivals over different
 * numbers of days, and estimate the two Poisson rates without pooling their counts.
 */
public final class CustomObjective {
  private CustomObjective() {}

  /** Prints the rates. */
  public static void main(String[] args) {
    Problem problem =
        Problem.of(
            2,
            Agent.named("north").minimising(poisson(10, 42, 18)),
            Agent.named("east").minimising(poisson(25, 131, 40)),
            Agent.named("west").minimising(poisson(5, 27, 12)));

    Result result = Solver.create().solve(problem, Network.ring(3));

    System.out.println("status: " + result.status());
    System.out.printf(Locale.ROOT, "morning: %.5f a day%n", Math.exp(result.x()[0]));
    System.out.printf(Locale.ROOT, "evening: %.5f a day%n", Math.exp(result.x()[1]));
  }

  /** Returns the negative log-likelihood of the counts, with x the logarithms of the rates. */
  private static Objective poisson(int days, double... counts) {
    return Objective.smooth(
        counts.length,
        (x, gradient) -> {
          double cost = 0;
          for (int j = 0; j < counts.length; j++) {
            double expected = days * StrictMath.exp(x[j]);
            cost += expected - counts[j] * x[j];
            gradient[j] = expected - counts[j];
          }
          return cost;
        });
  }
}
