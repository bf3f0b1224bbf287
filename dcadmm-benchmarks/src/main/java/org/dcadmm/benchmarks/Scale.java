package org.dcadmm.benchmarks;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.problems.study.Study;

/**
 * Solves each kind of problem at two sizes ten times apart, at the defaults, in a cold JVM with a
 * fixed heap.
 */
public final class Scale {
  private static final Duration LIMIT = Duration.ofHours(1);

  /** By the last of these iterations the solver has built all that it keeps. */
  private static final List<Integer> WEIGHING_ITERATIONS = List.of(1, 12);

  private enum Kind {
    AGENTS(10_000, "2g"),
    FEATURES(100_000, "2g"),
    VARIABLES(50_000, "2g"),
    SAMPLES(10_000_000, "1g");

    final int size;
    final String heap;

    Kind(int size, String heap) {
      this.size = size;
      this.heap = heap;
    }
  }

  private long liveBytes;

  private Scale() {}

  static void runAll(List<String> chosen) {
    List<Kind> kinds =
        chosen.isEmpty()
            ? List.of(Kind.values())
            : List.of(Kind.valueOf(chosen.get(0).toUpperCase(Locale.ROOT)));
    for (Kind kind : kinds) {
      List<String> usual = List.of(String.valueOf(kind.size / 10), String.valueOf(kind.size));
      for (String size : chosen.size() < 2 ? usual : chosen.subList(1, 2)) {
        if (Fork.run(Fork.jvm(kind.heap, Scale.class, kind.name(), size), LIMIT).orElse(1) != 0) {
          Out.line("%s %s: no result in a heap of %s", kind, size, kind.heap);
        }
      }
    }
  }

  /** Takes a kind and a size. */
  public static void main(String[] arguments) {
    Scale scale = new Scale();
    Solver solver = Solver.create().withListener(scale::weigh);
    Timed<Result> run =
        Timed.of(prepare(Kind.valueOf(arguments[0]), Integer.parseInt(arguments[1]), solver));
    Result result = run.value();
    Out.line(
        "%s %s: %s in %d iterations and %d rounds; %.1f s, %.1f CPU s, %d MB live",
        arguments[0],
        arguments[1],
        result.status(),
        result.iterations(),
        result.rounds(),
        run.wall(),
        run.cpu(),
        scale.liveBytes >> 20);
  }

  private static Supplier<Result> prepare(Kind kind, int size, Solver solver) {
    if (kind == Kind.SAMPLES) {
      Study study = Study.logistic(new Study.Size(100, 50, 10, size), Study.Form.OPEN, 1);
      return () -> solver.solve(study.problem(), study.network());
    }
    Problem problem =
        kind == Kind.AGENTS
            ? LargeProblems.manyAgents(size)
            : kind == Kind.FEATURES
                ? Classification.sparse(size).problem()
                : LargeProblems.bandedProgram(size);
    return () -> solver.solve(problem, Network.exponential(problem.agents().size()));
  }

  private void weigh(Progress progress) {
    if (WEIGHING_ITERATIONS.contains(progress.iteration())) {
      ManagementFactory.getMemoryMXBean().gc();
      liveBytes = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed();
    }
  }
}
