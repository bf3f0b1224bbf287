package org.dcadmm.problems.solving;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;

/** Vehicles behind one feeder. Wear makes their costs strictly convex, so the answer is unique. */
final class Fleet {
  static final int HOURS = 4;

  private static final double MOST_POWER = 7;
  private static final double WEAR = 0.05;

  private final int size;
  private final double[] tariffs;
  private final double[] needs;
  private final double[] feeder;

  /** Each vehicle needs 8 to 12 kWh, so a feeder of 3 kW for each is enough, and 1.9 is not. */
  Fleet(int size, double feederForEach) {
    SplittableRandom random = new SplittableRandom(size);
    this.size = size;
    tariffs =
        IntStream.range(0, size * HOURS)
            .mapToDouble(j -> 0.1 * (j % HOURS) + random.nextDouble(0.05))
            .toArray();
    needs = random.doubles(size, 8, 12).toArray();
    feeder = filled(HOURS, feederForEach * size);
  }

  Problem coupled() {
    List<Agent> cars = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      double[] tariff = Arrays.copyOfRange(tariffs, i * HOURS, (i + 1) * HOURS);
      cars.add(
          Agent.named("car-" + i)
              .withPrivate(HOURS)
              .minimising(Objectives.quadratic(wear(HOURS), tariff, 0))
              .subjectTo(Rows.equal(Matrix.of(filled(HOURS, 1)), needs[i]))
              .within(Sets.box(new double[HOURS], filled(HOURS, MOST_POWER)))
              .contributing("feeder", Matrix.identity(HOURS)));
    }
    return Problem.of(List.of(), List.of(Coupling.atMost("feeder", feeder)), cars);
  }

  /** Returns the same at one agent, whose first rows are the feeder's. */
  Problem pooled() {
    int n = size * HOURS;
    Matrix.Builder load = Matrix.builder(HOURS, n);
    Matrix.Builder energy = Matrix.builder(size, n);
    for (int j = 0; j < n; j++) {
      load.add(j % HOURS, j, 1);
      energy.add(j / HOURS, j, 1);
    }
    return Problem.of(
        n,
        Agent.named("all")
            .minimising(Objectives.quadratic(wear(n), tariffs, 0))
            .subjectTo(Rows.atMost(load.build(), feeder))
            .subjectTo(Rows.equal(energy.build(), needs))
            .within(Sets.box(new double[n], filled(n, MOST_POWER))));
  }

  private static Matrix wear(int n) {
    Matrix.Builder p = Matrix.builder(n, n);
    IntStream.range(0, n).forEach(j -> p.add(j, j, WEAR));
    return p.build();
  }

  private static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }
}
