package org.dcadmm.examples;

import static org.dcadmm.problems.model.Functions.square;

import java.util.Locale;
import org.dcadmm.core.Network;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Total;
import org.dcadmm.problems.model.Variable;

/**
 * Three plants meet a demand at the least cost. They share no variable: one coupling row adds up
 * their outputs, and minus its multiplier is the price of power.
 */
public final class EconomicDispatch {
  private EconomicDispatch() {}

  /** Prints each plant's output, and the price. */
  public static void main(String[] args) {
    Model model = new Model();
    Total demand = model.coupling("demand").equalTo(450);
    plant(model.agent("river"), 10, 0.04, 0, 200, demand);
    plant(model.agent("coal"), 15, 0.05, 50, 300, demand);
    plant(model.agent("gas"), 20, 0.1, 0, 250, demand);

    Result result = Solver.create().solve(model.problem(), Network.ring(3));

    System.out.println("status: " + result.status());
    for (Part plant : model.agents().values()) {
      System.out.printf(
          Locale.ROOT, "%s: %.2f MW%n", plant.name(), plant.expression("output").value(result)[0]);
    }
    System.out.printf(Locale.ROOT, "price: %.2f $/MWh%n", -demand.multipliers(result)[0]);
  }

  /** States a plant whose marginal cost is {@code cost + slope * output}. */
  private static void plant(
      Part plant, double cost, double slope, double least, double most, Total demand) {
    Variable output = plant.variable("output", 1).bounded(least, most);
    plant.minimise(output.times(cost).plus(square(output).times(slope / 2)));
    plant.contribute(demand, output);
  }
}
