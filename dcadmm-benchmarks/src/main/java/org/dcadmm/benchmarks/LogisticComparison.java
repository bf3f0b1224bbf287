package org.dcadmm.benchmarks;

import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.core.Settings;

/**
 * l1 logistic regression to an objective within 1e-8. Tolerances mean different things to different
 * solvers, so each is timed at the loosest power of ten that gets it there. The search warms it up.
 */
public final class LogisticComparison {
  static final double ACCURACY = 1e-8;

  private static final List<String> SOLVERS = List.of("dcadmm", "spark", "liblinear", "glmnet");
  private static final Duration LIMIT = Duration.ofMinutes(8);

  /** Runs are repeated, five times at most, for about this many seconds. */
  private static final double REPEAT_SECONDS = 15;

  private LogisticComparison() {}

  static void runAll(List<String> chosen) {
    for (String kind : chosen.isEmpty() ? Classification.KINDS : chosen.subList(0, 1)) {
      for (String solver : chosen.size() < 2 ? SOLVERS : chosen.subList(1, 2)) {
        if (Fork.run(Fork.jvm("8g", LogisticComparison.class, kind, solver), LIMIT).isEmpty()) {
          Out.line("%s, %s: ended after %d s", kind, solver, LIMIT.toSeconds());
        }
      }
    }
  }

  /** Measures one solver on one kind of data. */
  public static void main(String[] kindAndSolver) {
    String title = String.join(", ", kindAndSolver);
    Classification data = Classification.named(kindAndSolver[0]);
    DualityGap gap = DualityGap.of(data);
    Fitter fitter = fitter(kindAndSolver[1], data);
    OptionalDouble enough = loosestTolerance(fitter, gap);
    if (enough.isEmpty()) {
      Out.line("%s: no tolerance reaches %.0e", title, ACCURACY);
    } else {
      measure(title, fitter, enough.getAsDouble(), gap);
    }
    if (kindAndSolver[1].equals("dcadmm")) {
      measure(title + " by default", fitter, Settings.defaults().tolerance(), gap);
    }
    System.exit(0); // Spark's threads would keep the JVM alive.
  }

  static Fitter fitter(String solver, Classification data) {
    return switch (solver) {
      case "dcadmm" ->
          tolerance -> data.solve(Settings.defaults().withTolerance(tolerance).withThreads(2)).x();
      case "spark" -> new SparkFitter(data);
      case "glmnet" -> new GlmnetFitter(data);
      case "liblinear" -> new LiblinearFitter(data);
      default ->
          throw new InvalidInputException(
              "There is no solver '" + solver + "'. Use one of " + SOLVERS + ".");
    };
  }

  static OptionalDouble loosestTolerance(Fitter fitter, DualityGap gap) {
    for (int digits = 2; digits <= 14; digits++) {
      double tolerance = Math.pow(10, -digits);
      Timed<double[]> run = fitter.timed(tolerance);
      double error = gap.error(run.value());
      Out.line("  tolerance %.0e: error %.1e after %.2f CPU s", tolerance, error, run.cpu());
      if (error <= ACCURACY) {
        return OptionalDouble.of(tolerance);
      }
    }
    return OptionalDouble.empty();
  }

  private static void measure(String title, Fitter fitter, double tolerance, DualityGap gap) {
    Timed<double[]> run = fitter.timed(tolerance);
    int repeats = (int) Math.min(5, REPEAT_SECONDS / run.wall());
    if (repeats > 1) {
      run = Timed.medianOf(repeats, () -> fitter.timed(tolerance));
    }
    Out.line(
        "%s: %.2f CPU s, %.2f s by the clock, error %.1e at tolerance %.0e",
        title, run.cpu(), run.wall(), gap.error(run.value()), tolerance);
  }
}
