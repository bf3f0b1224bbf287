package org.dcadmm.testkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.core.Averaging;

/** One average to ask for: each agent's value, the tolerance, and whether to start afresh. */
final class Request {
  private final boolean fresh;
  private final double[][] values;
  private final double tolerance;

  private Request(boolean fresh, double[][] values, double tolerance) {
    this.fresh = fresh;
    this.values = values;
    this.tolerance = tolerance;
  }

  /** Returns a short series like a solve's: a start, updates, and a second start. */
  static List<Request> series(Scenario scenario) {
    Values draw = new Values(scenario);
    double[][] first = draw.around(0, 1);
    double[][] second = draw.near(first, 0.3);
    return List.of(
        new Request(true, first, 1e-1),
        new Request(false, second, 1e-3),
        new Request(false, draw.near(second, 1e-3), 1e-5),
        new Request(true, draw.around(5, 1), 1e-2));
  }

  /** Returns averages that tempt a stopping rule to stop too soon. */
  static List<Request> sweep(Scenario scenario) {
    Values draw = new Values(scenario);
    List<Request> requests = new ArrayList<>(series(scenario));
    // When one agent alone has anything to tell, the others see no change for many rounds, and the
    // average is near the edge of the estimates. Close steps in the tolerance find a narrow miss.
    for (int k = 0; k < 32; k++) {
      double[][] values = draw.spike(k % scenario.network().size());
      requests.add(new Request(k % 4 < 3, values, StrictMath.pow(0.87, k)));
    }
    for (double tolerance = 3; tolerance > 1e-3; tolerance /= 5) {
      requests.add(new Request(true, draw.around(0, 1), tolerance));
    }
    requests.add(new Request(false, draw.around(0, 1), 1e-10));
    requests.add(new Request(true, draw.around(1e6, 1), 1e-4));
    requests.add(new Request(false, draw.around(0, 1), 1e-4));
    requests.add(new Request(true, draw.around(0, 1e-20), 1e-24));
    return requests;
  }

  /** Returns averages that tempt a stopping rule never to stop. */
  static List<Request> extremes(Scenario scenario) {
    Values draw = new Values(scenario);
    return List.of(
        new Request(true, draw.around(0, 1), Double.POSITIVE_INFINITY),
        new Request(false, draw.around(0, 1), Double.MIN_NORMAL),
        new Request(true, draw.around(0, 0), Double.MIN_NORMAL),
        new Request(true, draw.around(0.1, 0), Double.MIN_NORMAL),
        new Request(true, draw.cancelling(), Double.MIN_NORMAL),
        new Request(true, draw.around(1e12, 1), 1e-9),
        new Request(true, draw.around(0, 1e100), 1),
        new Request(false, draw.around(0, 1e-100), 1e-106));
  }

  Request withTolerance(double other) {
    return new Request(fresh, values, other);
  }

  boolean isFresh() {
    return fresh;
  }

  double tolerance() {
    return tolerance;
  }

  double[][] askOf(Averaging averaging) {
    return fresh ? averaging.start(values, tolerance) : averaging.update(values, tolerance);
  }

  double magnitude() {
    return Arrays.stream(values).mapToDouble(Vectors::norm).max().orElseThrow();
  }

  double[] average() {
    double[] average = new double[values[0].length];
    Arrays.setAll(average, j -> Arrays.stream(values).mapToDouble(v -> v[j]).sum() / values.length);
    return average;
  }

  double worstError(double[][] results) {
    double[] average = average();
    return Arrays.stream(results)
        .mapToDouble(r -> Vectors.distance(r, average))
        .max()
        .orElseThrow();
  }

  @Override
  public String toString() {
    return (fresh ? "start(" : "update(") + Arrays.deepToString(values) + ", " + tolerance + ")";
  }

  /** Seeded values, one for each agent. */
  private static final class Values {
    private final SplittableRandom random;
    private final int agents;
    private final int dimension;

    Values(Scenario scenario) {
      random = new SplittableRandom(scenario.seed());
      agents = scenario.network().size();
      dimension = scenario.dimension();
    }

    double[][] around(double centre, double spread) {
      double[][] values = new double[agents][dimension];
      for (double[] value : values) {
        Arrays.setAll(value, j -> centre + spread * random.nextGaussian());
      }
      return values;
    }

    double[][] near(double[][] earlier, double spread) {
      double[][] values = around(0, spread);
      Arrays.setAll(values, i -> Vectors.along(earlier[i], 1, values[i]));
      return values;
    }

    double[][] spike(int agent) {
      double[][] values = new double[agents][dimension];
      Arrays.fill(values[agent], 1 / Math.sqrt(dimension));
      return values;
    }

    /** The average is zero, so a test relative to the result is never met. */
    double[][] cancelling() {
      double[][] values = around(0, 1);
      values[0] = new double[dimension];
      for (int i = 1; i < agents; i++) {
        values[0] = Vectors.minus(values[0], values[i]);
      }
      return values;
    }
  }
}
