package org.dcadmm.examples;

import static org.dcadmm.problems.model.Functions.norm2;
import static org.dcadmm.problems.model.Functions.square;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.model.Expression;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Variable;

/**
 * Six sensors locate a target over a one-way ring that loses 30% of its messages and delays the
 * rest. Each measures the position along one direction only. The first knows of a wall that the
 * target cannot be behind, and the last that it is within its range.
 */
public final class SensorFusion {
  /** The k-th is along the direction 30·k degrees, in metres. */
  static final double[] READINGS = {4.3, 4.5, 3.9, 2.1, -0.4, -2.6};

  private SensorFusion() {}

  /** Prints the position. */
  public static void main(String[] args) {
    Model model = new Model();
    Variable target = model.variable("target", 2);
    List<Part> sensors = new ArrayList<>();
    for (int k = 0; k < READINGS.length; k++) {
      double angle = Math.toRadians(30.0 * k);
      Expression error = target.dot(Math.cos(angle), Math.sin(angle)).minus(READINGS[k]);
      sensors.add(model.agent("sensor " + k).minimise(square(error)));
    }
    sensors.get(0).require("wall", target.get(0).atMost(3.8));
    sensors.get(5).require("range", norm2(target.minus(1, -3)).atMost(5.5));

    // The solver picks a consensus strategy that can stand these links.
    Settings settings = Settings.defaults().withFaults(Faults.parse("loss=0.3,delay=3"));
    Result result = Solver.with(settings).solve(model.problem(), Network.ring(6));

    System.out.println("status: " + result.status());
    System.out.printf(Locale.ROOT, "position: %.5f %.5f%n", result.x()[0], result.x()[1]);
    System.out.println("rounds: " + result.rounds());
  }
}
