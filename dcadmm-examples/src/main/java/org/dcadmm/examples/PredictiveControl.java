package org.dcadmm.examples;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Session;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;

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
    try (Session session = solver.open(problem(temperatures), Network.ring(RETENTION.length))) {
      for (int hour = 0; hour < HOURS; hour++) {
        Result plan = session.solve();
        if (plan.status() != Status.SOLVED) {
          throw new IllegalStateException("No plan for hour " + hour + ": " + plan.message());
        }
        plans.add(plan);
        for (int i = 0; i < RETENTION.length; i++) {
          temperatures[i] = RETENTION[i] * temperatures[i] + firstPower(plan, i);
          session.replace(house(i, temperatures[i]));
        }
      }
    }
    return plans;
  }

  static double firstPower(Result plan, int house) {
    return plan.x()[2 * HORIZON * house];
  }

  private static Problem problem(double[] temperatures) {
    return Problem.of(
        List.of(),
        List.of(Coupling.atMost("feeder", everyHour(FEEDER_LIMIT))),
        IntStream.range(0, RETENTION.length).mapToObj(i -> house(i, temperatures[i])).toList());
  }

  /** Its variables are the power in each hour, and then the temperature after each hour. */
  private static Agent house(int house, double temperature) {
    Matrix.Builder power = Matrix.builder(HORIZON, 2 * HORIZON);
    Matrix.Builder dynamics = Matrix.builder(HORIZON, 2 * HORIZON);
    for (int t = 0; t < HORIZON; t++) {
      power.add(t, t, 1);
      dynamics.add(t, HORIZON + t, 1).add(t, t, -1);
      if (t > 0) {
        dynamics.add(t, HORIZON + t - 1, -RETENTION[house]);
      }
    }
    double[] carriedOver = new double[HORIZON];
    carriedOver[0] = RETENTION[house] * temperature;
    double[] wanted = new double[2 * HORIZON];
    Arrays.fill(wanted, HORIZON, 2 * HORIZON, TARGET);
    Matrix drawn = power.build();
    return Agent.named("house " + (house + 1))
        .withPrivate(2 * HORIZON)
        .minimising(Objectives.leastSquares(Matrix.identity(2 * HORIZON), wanted))
        .subjectTo(Rows.equal(dynamics.build(), carriedOver))
        .subjectTo(Rows.between(drawn, everyHour(0), everyHour(HEATER_LIMIT)))
        .contributing("feeder", drawn);
  }

  private static double[] everyHour(double value) {
    double[] series = new double[HORIZON];
    Arrays.fill(series, value);
    return series;
  }
}
