package org.dcadmm.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Rows;

/** COIN-OR Clp's barrier method, with its presolve and without crossover. */
final class Clp {
  private static final int RUNS = 5;
  private static final Duration LIMIT = Duration.ofSeconds(20);
  private static final Pattern OPTIMUM = Pattern.compile("Optimal objective +(\\S+)");

  private Clp() {}

  /**
   * Returns the optimal objective, or NaN if Clp finds none. Its time is that of the process, less
   * that of one which only reads the file.
   */
  static Timed<Double> solve(Program program) throws IOException {
    Path file = Files.writeString(Fork.temporaryFile(".mps"), mps(program));
    Path log = Fork.temporaryFile(".log");
    if (!run(file, log, "-crossover", "off", "-barrier")) {
      return new Timed<>(Double.NaN, Double.NaN, LIMIT.toSeconds());
    }
    Matcher optimum = OPTIMUM.matcher(Files.readString(log));
    double objective = optimum.find() ? Double.parseDouble(optimum.group(1)) : Double.NaN;
    double solving =
        Timed.median(RUNS, () -> run(file, log, "-crossover", "off", "-barrier")).wall();
    double reading = Timed.median(RUNS, () -> run(file, log, "-quit")).wall();
    return new Timed<>(objective + program.cost().constant(), Double.NaN, solving - reading);
  }

  private static boolean run(Path file, Path log, String... actions) {
    List<String> command =
        Stream.concat(Stream.of("clp", "-import", file.toString()), Stream.of(actions)).toList();
    return Fork.run(new ProcessBuilder(command).redirectOutput(log.toFile()), LIMIT).isPresent();
  }

  /** Returns the program in free MPS, without its constant. */
  private static String mps(Program program) {
    double[] linear = program.cost().linear();
    StringBuilder rows = new StringBuilder("NAME program FREE\nROWS\n N cost\n");
    StringBuilder ends = new StringBuilder("RHS\n");
    StringBuilder ranges = new StringBuilder("RANGES\n");
    StringBuilder bounds = new StringBuilder("BOUNDS\n");
    StringBuilder curvature = new StringBuilder();
    StringBuilder[] columns = new StringBuilder[linear.length];
    Matrix hessian = program.cost().matrix();
    for (int j = 0; j < linear.length; j++) {
      columns[j] = line(new StringBuilder(), "x" + j, "cost", linear[j]);
      line(bounds, "LO bound", "x" + j, Math.max(-1e30, program.lower(j)));
      line(bounds, "UP bound", "x" + j, Math.min(1e30, program.upper(j)));
      for (int k = hessian.rowStart(j); k < hessian.rowStart(j + 1); k++) {
        if (hessian.column(j, k) >= j && hessian.values()[k] != 0) {
          line(curvature, "x" + j, "x" + hessian.column(j, k), hessian.values()[k]);
        }
      }
    }
    int count = 0;
    for (Rows block : program.rows()) {
      Matrix a = block.matrix();
      for (int r = 0; r < a.rows(); r++) {
        String name = "r" + count++;
        double lower = block.lower(r);
        double upper = block.upper(r);
        rows.append(lower == upper ? " E " : Double.isFinite(lower) ? " G " : " L ");
        rows.append(name).append('\n');
        line(ends, "rhs", name, Double.isFinite(lower) ? lower : Math.min(1e30, upper));
        if (lower < upper && Double.isFinite(upper - lower)) {
          line(ranges, "range", name, upper - lower);
        }
        for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
          line(columns[a.column(r, k)], "x" + a.column(r, k), name, a.values()[k]);
        }
      }
    }
    return rows.append("COLUMNS\n")
        .append(String.join("", columns))
        .append(ends)
        .append(ranges)
        .append(bounds)
        .append(curvature.isEmpty() ? "" : "QUADOBJ\n" + curvature)
        .append("ENDATA\n")
        .toString();
  }

  private static StringBuilder line(StringBuilder text, String first, String second, double value) {
    return text.append(' ')
        .append(first)
        .append(' ')
        .append(second)
        .append(' ')
        .append(value)
        .append('\n');
  }
}
