package org.dcadmm.benchmarks;

import java.time.Duration;
import java.util.List;

/** The whole process of a small solve, beside the least that a JVM can do. */
final class Startup {
  private static final int RUNS = 15;

  private Startup() {}

  static void run() {
    double bare = seconds(Fork.java(), "-version");
    Out.line("java -version: %.0f ms", 1000 * bare);
    for (String file : List.of("samples/portfolio.qps", "samples/rents.csv")) {
      double solve = seconds("./dcadmm", "solve", file);
      Out.line("./dcadmm solve %s: %.0f ms, %.1f times as long", file, 1000 * solve, solve / bare);
    }
  }

  private static double seconds(String... command) {
    ProcessBuilder quiet =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    // The first run may have to build the command.
    if (Fork.run(quiet, Duration.ofMinutes(5)).orElse(1) != 0) {
      throw new IllegalStateException(String.join(" ", command) + " failed. Run it to see why.");
    }
    return Timed.median(RUNS, () -> Fork.run(quiet, Duration.ofMinutes(1))).wall();
  }
}
