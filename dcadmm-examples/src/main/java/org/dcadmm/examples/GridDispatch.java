package org.dcadmm.examples;

import java.nio.file.Path;
import java.util.Locale;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.io.OperatingPoint;
import org.dcadmm.problems.io.PowerGrid;

/**
 * Three areas of a power grid find the cheapest dispatch, each keeping its costs, demand and line
 * limits to itself. The multipliers of the buses' balances are the local prices.
 */
public final class GridDispatch {
  private GridDispatch() {}

  /** Prints the dispatch and prices of a MATPOWER case, by default {@code samples/valley.m}. */
  public static void main(String[] args) {
    PowerGrid grid = PowerGrid.read(Path.of(args.length > 0 ? args[0] : "samples/valley.m"));
    Problem problem = grid.deal(3);

    Result result = Solver.create().solve(problem, Network.ring(3));

    System.out.println("status: " + result.status());
    if (result.status() != Status.SOLVED) {
      System.out.println(result.message());
      return;
    }
    System.out.printf(Locale.ROOT, "cost: %.2f $/h%n", result.objective());
    OperatingPoint point = grid.operatingPoint(problem, result.x(), result.multipliers());
    for (OperatingPoint.Generator generator : point.generators()) {
      System.out.printf(
          Locale.ROOT, "generator %d: %.2f MW%n", generator.number(), generator.output());
    }
    for (OperatingPoint.Bus bus : point.buses()) {
      System.out.printf(Locale.ROOT, "bus %d: %.2f $/MWh%n", bus.number(), bus.price());
    }
  }
}
