package org.dcadmm.examples;

import static org.dcadmm.problems.model.Functions.log;

import java.util.Locale;
import java.util.Objects;
import org.dcadmm.core.Network;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Total;
import org.dcadmm.problems.model.Variable;

/**
 * Three flows share two links, at the rates that maximise Σ weight·log(rate). The long flow crosses
 * both links, and each short flow one. Minus a link's multiplier is its congestion price.
 */
public final class ProportionalFairness {
  private ProportionalFairness() {}

  /** Prints each flow's rate, and each link's price. */
  public static void main(String[] args) {
    Model model = model();
    Result result = Solver.create().solve(model.problem(), Network.ring(3));

    System.out.println("status: " + result.status());
    for (Part flow : model.agents().values()) {
      System.out.printf(
          Locale.ROOT, "%s: %.5f Gbit/s%n", flow.name(), flow.expression("rate").value(result)[0]);
    }
    double[] multipliers =
        Objects.requireNonNull(model.couplings().get("capacity")).multipliers(result);
    System.out.printf(Locale.ROOT, "prices: %.5f %.5f%n", -multipliers[0], -multipliers[1]);
  }

  static Model model() {
    Model model = new Model();
    Total capacity = model.coupling("capacity").atMost(10, 4);
    flow(model.agent("long"), 2, capacity, 1, 1);
    flow(model.agent("west"), 1, capacity, 1, 0);
    flow(model.agent("east"), 3, capacity, 0, 1);
    return model;
  }

  /** States a flow that loads each link by the given share of its rate. */
  private static void flow(Part flow, double weight, Total capacity, double... route) {
    Variable rate = flow.variable("rate", 1);
    flow.maximise(log(rate).times(weight)).contribute(capacity, rate.times(route));
  }
}
