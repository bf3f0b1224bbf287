package org.dcadmm.benchmarks;

import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Total;

/** Builds a model of plants from text, and solves it, at three sizes and each in a cold JVM. */
public final class ModelBuilding {
  private static final int HOURS = 48;

  private ModelBuilding() {}

  static void runAll(List<String> chosen) {
    for (String agents : chosen.isEmpty() ? List.of("1000", "3000", "10000") : chosen) {
      if (Fork.run(Fork.jvm("4g", ModelBuilding.class, agents), Duration.ofHours(1)).orElse(1)
          != 0) {
        Out.line("%s agents: no result", agents);
      }
    }
  }

  /** Takes the number of agents. */
  public static void main(String[] arguments) {
    int agents = Integer.parseInt(arguments[0]);
    Timed<Problem> built = Timed.of(() -> dispatch(agents).problem());
    Out.line("%d agents: built in %.1f s, %.1f CPU s", agents, built.wall(), built.cpu());
    Timed<Result> solved =
        Timed.of(() -> Solver.create().solve(built.value(), Network.exponential(agents)));
    Out.line(
        "%d agents: %s in %d iterations; %.1f s, %.1f CPU s",
        agents, solved.value().status(), solved.value().iterations(), solved.wall(), solved.cpu());
  }

  private static Model dispatch(int agents) {
    var random = new SplittableRandom(1);
    Model model = new Model();
    Total demand =
        model
            .coupling("demand")
            .equalTo(
                IntStream.range(0, HOURS)
                    .mapToDouble(t -> agents * (50 + 20 * Math.sin(t / 3.8)))
                    .toArray());
    for (int i = 0; i < agents; i++) {
      Part plant = model.agent("plant" + i);
      plant.variable("output", HOURS);
      plant.data("a", random.nextDouble(0.01, 0.1));
      plant.data("b", random.nextDouble(10, 20));
      plant.data("limit", random.nextDouble(60, 140));
      plant.data("ramp", random.nextDouble(3, 15));
      plant
          .minimise("a * sum_squares(output) + b * sum(output)")
          .require("limits", "0 <= output <= limit")
          .require("ramps", "abs(diff(output)) <= ramp")
          .contribute(demand, "output");
    }
    return model;
  }
}
