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

/**
 * Three flows share two links, at the rates that maximise Σ weight·log(rate). The long flow crosses
 * both links, and each short flow one. A link's multiplier is its congestion price.
 */
public final class ProportionalFairness {
  private ProportionalFairness() {}

  /** Prints each flow's rate, and each link's price. */
  public static void main(String[] args) {
    Result result = Solver.create().solve(problem(), Network.ring(3));

    System.out.println("status: " + result.status());
    for (int j = 0; j < result.x().length; j++) {
      System.out.printf(Locale.ROOT, "%s: %.5f Gbit/s%n", result.names().get(j), result.x()[j]);
    }
    double[] prices = Objects.requireNonNull(result.couplingMultipliers().get("capacity"));
    System.out.printf(Locale.ROOT, "prices: %.5f %.5f%n", prices[0], prices[1]);
  }

  static Problem problem() {
    return Problem.of(
        List.of(),
        List.of(Coupling.atMost("capacity", 10, 4)),
        List.of(flow("long", 2, 1, 1), flow("west", 1, 1, 0), flow("east", 3, 0, 1)));
  }

  /** Returns a flow that loads each link by the given share of its rate. */
  private static Agent flow(String name, double weight, double onWest, double onEast) {
    return Agent.named(name)
        .withPrivate("rate")
        .minimising(Objectives.negativeLog(1, weight))
        .contributing("capacity", Matrix.of(new double[] {onWest}, new double[] {onEast}));
  }
}
