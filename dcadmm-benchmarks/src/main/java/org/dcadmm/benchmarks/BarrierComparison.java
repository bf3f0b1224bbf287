package org.dcadmm.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.io.PowerGrid;
import org.dcadmm.problems.io.QuadraticProgram;

/**
 * LPs and grids with known optima: dcadmm on four agents, warm, and Clp's barrier on the whole.
 * Reading a file and dividing it among the agents are not timed.
 */
final class BarrierComparison {
  private static final int AGENTS = 4;
  private static final int RUNS = 5;
  private static final double ACCURACY = 1e-6;

  private BarrierComparison() {}

  private record Case(String name, Program whole, Problem divided, double optimum) {
    Result solve() {
      return Solver.create().solve(divided, Network.ring(AGENTS));
    }

    boolean isOptimal(double objective) {
      return Math.abs(objective - optimum) <= ACCURACY * Math.max(1, Math.abs(optimum));
    }
  }

  static void run(Path corpus) throws IOException {
    List<Case> cases = read(corpus);
    cases.forEach(Case::solve);
    DoubleSummaryStatistics logRatios = new DoubleSummaryStatistics();
    for (Case one : cases) {
      Timed<Result> ours = Timed.median(RUNS, one::solve);
      Timed<Double> clp = Clp.solve(one.whole);
      boolean oursRight =
          ours.value().status() == Status.SOLVED
              && one.isOptimal(ours.value().objective())
              && one.whole.isSolvedBy(ours.value().x(), one.optimum);
      boolean clpRight = one.isOptimal(clp.value());
      Out.line(
          "%-36s dcadmm %7.1f ms%s, Clp %7.1f ms%s",
          one.name,
          1000 * ours.wall(),
          oursRight ? "" : " (misses the optimum)",
          1000 * clp.wall(),
          clpRight ? "" : " (misses the optimum)");
      if (oursRight && clpRight) {
        logRatios.accept(Math.log(ours.wall() / clp.wall()));
      }
    }
    Out.line(
        "Both solve %d of %d. dcadmm's time over Clp's: geometric mean %.2f, from %.2f to %.1f",
        logRatios.getCount(),
        cases.size(),
        Math.exp(logRatios.getAverage()),
        Math.exp(logRatios.getMin()),
        Math.exp(logRatios.getMax()));
  }

  private static List<Case> read(Path corpus) throws IOException {
    List<Case> cases = new ArrayList<>();
    for (JsonNode entry : new ObjectMapper().readTree(corpus.resolve("reference.json").toFile())) {
      String kind = entry.path("kind").asText();
      if (List.of("lp", "dcopf").contains(kind) && entry.path("objective").isNumber()) {
        Path file = corpus.resolve(entry.path("file").asText());
        IntFunction<Problem> among =
            kind.equals("lp")
                ? QuadraticProgram.read(file)::partition
                : PowerGrid.read(file)::partition;
        cases.add(
            new Case(
                file.getFileName().toString(),
                Program.of(among.apply(1)),
                among.apply(AGENTS),
                entry.path("objective").asDouble()));
      }
    }
    return cases;
  }
}
