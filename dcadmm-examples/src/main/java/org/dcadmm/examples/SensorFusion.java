package org.dcadmm.examples;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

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
    List<Agent> sensors = new ArrayList<>();
    for (int k = 0; k < READINGS.length; k++) {
      double angle = Math.toRadians(30.0 * k);
      Matrix direction = Matrix.of(new double[] {Math.cos(angle), Math.sin(angle)});
      sensors.add(
          Agent.named("sensor " + k)
              .minimising(Objectives.leastSquares(direction, new double[] {READINGS[k]})));
    }
    sensors.set(0, sensors.get(0).subjectTo(Rows.atMost(Matrix.of(new double[] {1, 0}), 3.8)));
    sensors.set(5, sensors.get(5).within(Sets.ball(new double[] {1, -3}, 5.5)));

    // The solver picks a consensus strategy that can stand these links.
    Settings settings = Settings.defaults().withFaults(Faults.parse("loss=0.3,delay=3"));
    Result result = Solver.with(settings).solve(Problem.of(2, sensors), Network.ring(6));

    System.out.println("status: " + result.status());
    System.out.printf(Locale.ROOT, "position: %.5f %.5f%n", result.x()[0], result.x()[1]);
    System.out.println("rounds: " + result.rounds());
  }
}
