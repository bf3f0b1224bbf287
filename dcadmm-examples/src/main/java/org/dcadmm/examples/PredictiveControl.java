package org.dcadmm.examples;

import static org.dcadmm.problems.model.Functions.stack;
import static org.dcadmm.problems.model.Functions.sumSquares;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dcadmm.core.Network;
import org.dcadmm.core.Result;
import org.dcadmm.core.Session;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.model.Expression;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Total;
import org.dcadmm.problems.model.Variable;

/**
 * Model-predictive control of three houses whose heaters share a feeder. Each hour they plan the
 * next twelve and apply the first. A session keeps the set-up and the last plan in between.
 *
 * <p>A house's temperature T, in degrees above the outside, follows T′ = retention·T + power. An
 * hour costs it (T − target)²/2 + power²/2.
 */
public final class PredictiveControl {
  static final int HOURS = 8;
  static final int HORIZON = 12;
  static final double TARGET = 20;
  static final double HEATER_LIMIT = 4;
  static final double FEEDER_LIMIT = 9;
  static final double[] RETENTION = {0.9, 0.85, 0.88};
  static final double[] FIRST_TEMPERATURES = {12, 15, 6};

  private PredictiveControl() {}

  /** Prints the power that each house draws in each hour. */
  public static void main(String[] args) {
    for (Result plan : control(Solver.create())) {
      System.out.printf(Locale.ROOT, "status: %s, kW:", plan.status());
      for (int house = 0; house < RETENTION.length; house++) {
        System.out.printf(Locale.ROOT, " %.4f", firstPower(plan, house));
      }
      System.out.println(", rounds: " + plan.rounds());
    }
  }

  /** Runs the closed loop, and returns each hour's plan. */
  static List<Result> control(Solver solver) {
    List<Result> plans = new ArrayList<>();
    double[] temperatures = FIRST_TEMPERATURES.clone();
    Model model = model();
    List<Part> houses = List.copyOf(model.agents().values());
    try (Session session = solver.open(model.problem(), Network.ring(RETENTION.length))) {
      for (int hour = 0; hour < HOURS; hour++) {
        Result plan = session.solve();
        if (plan.status() != Status.SOLVED) {
          throw new IllegalStateException("No plan for hour " + hour + ": " + plan.message());
        }
        plans.add(plan);
        for (int i = 0; i < RETENTION.length; i++) {
          temperatures[i] = RETENTION[i] * temperatures[i] + firstPower(plan, i);
          houses.get(i).set("now", temperatures[i]);
        }
        session.set(model.problem());
      }
    }
    return plans;
  }

  static double firstPower(Result plan, int house) {
    return plan.x()[2 * HORIZON * house];
  }

  /** Each house plans the power in each hour, and the temperature after each hour. */
  private static Model model() {
    Model model = new Model();
    Total feeder = model.coupling("feeder", HORIZON).atMost(FEEDER_LIMIT);
    for (int i = 0; i < RETENTION.length; i++) {
      Part house = model.agent("house " + (i + 1));
      Variable power = house.variable("power", HORIZON).bounded(0, HEATER_LIMIT);
      Variable after = house.variable("after", HORIZON);
      Expression before =
          stack(house.data("now", FIRST_TEMPERATURES[i]), after.slice(0, HORIZON - 1));
      house.require("dynamics", after.equalTo(before.times(RETENTION[i]).plus(power)));
      house.minimise(sumSquares(stack(power, after.minus(TARGET))).times(0.5));
      house.contribute(feeder, power);
    }
    return model;
  }
}
