package org.dcadmm.examples;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/**
 * Three plants meet a demand at the least cost. They share no variable: one coupling row adds up
 * their outputs, and minus its multiplier is the price of power.
 */
public final class EconomicDispatch {
  private EconomicDispatch() {}

  /** Prints each plant's output, and the price. */
  public static void main(String[] args) {
    Problem problem =
        Problem.of(
            List.of(),
            List.of(Coupling.equal("demand", 450)),
            List.of(
                plant("river", 10, 0.04, 0, 200),
                plant("coal", 15, 0.05, 50, 300),
                plant("gas", 20, 0.1, 0, 250)));

    Result result = Solver.create().solve(problem, Network.ring(3));

    System.out.println("status: " + result.status());
    for (int j = 0; j < problem.dimension(); j++) {
      System.out.printf(Locale.ROOT, "%s: %.2f MW%n", result.names().get(j), result.x()[j]);
    }
    double[] multipliers = Objects.requireNonNull(result.couplingMultipliers().get("demand"));
    System.out.printf(Locale.ROOT, "price: %.2f $/MWh%n", -multipliers[0]);
  }

  /** Returns a plant whose marginal cost is {@code cost + slope * output}. */
  private static Agent plant(String name, double cost, double slope, double least, double most) {
    return Agent.named(name)
        .withPrivate("output")
        .minimising(Objectives.quadratic(Matrix.of(new double[] {slope}), new double[] {cost}, 0))
        .within(Sets.box(new double[] {least}, new double[] {most}))
        .contributing("demand", Matrix.identity(1));
  }
}
