package org.dcadmm.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.io.QuadraticProgram;

/**
 * QPs with known optima: dcadmm on four agents, and ojAlgo on the whole. Each solve has a cold JVM,
 * which is the only way to hold both to a time limit. Reading, model building and a rehearsal that
 * loads classes are not timed.
 */
public final class QpComparison {
  private static final List<String> SOLVERS = List.of("dcadmm", "ojalgo");
  private static final int AGENTS = 4;
  private static final int LIMIT_SECONDS = 10;

  private QpComparison() {}

  private enum Verdict {
    SOLVED,
    WRONG,
    GAVE_UP,
    TIMED_OUT,
    CRASHED
  }

  private record Attempt(Verdict verdict, double seconds) {
    @Override
    public String toString() {
      return String.format(Locale.ROOT, "%s %.3f", verdict, seconds);
    }
  }

  static void runAll(Path corpus) throws IOException {
    List<List<Attempt>> table = new ArrayList<>();
    for (JsonNode entry : new ObjectMapper().readTree(corpus.resolve("reference.json").toFile())) {
      if (entry.path("kind").asText().equals("qp") && entry.path("objective").isNumber()) {
        Path file = corpus.resolve(entry.path("file").asText());
        List<Attempt> row = new ArrayList<>();
        for (String solver : SOLVERS) {
          row.add(fork(solver, file, entry.path("objective").asText()));
        }
        Out.line("%-16s dcadmm %-18s ojalgo %s", file.getFileName(), row.get(0), row.get(1));
        table.add(row);
      }
    }
    IntStream.range(0, SOLVERS.size()).forEach(column -> summarise(table, column));
  }

  private static Attempt fork(String solver, Path file, String optimum) throws IOException {
    Path answer = Files.createTempFile("dcadmm-benchmarks", ".txt");
    try {
      ProcessBuilder jvm =
          Fork.jvm("2g", QpComparison.class, solver, file.toString(), optimum, answer.toString());
      jvm.redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .redirectError(ProcessBuilder.Redirect.DISCARD);
      if (Fork.run(jvm, Duration.ofMinutes(2)).orElse(1) != 0) {
        return new Attempt(Verdict.CRASHED, Double.NaN);
      }
      String[] words = Files.readString(answer).split(" ", 2);
      return new Attempt(Verdict.valueOf(words[0]), Double.parseDouble(words[1]));
    } finally {
      Files.delete(answer);
    }
  }

  private static void summarise(List<List<Attempt>> table, int column) {
    Map<Verdict, Integer> counts = new TreeMap<>();
    table.forEach(row -> counts.merge(row.get(column).verdict(), 1, Integer::sum));
    List<List<Attempt>> common =
        table.stream()
            .filter(row -> row.stream().allMatch(one -> one.verdict() == Verdict.SOLVED))
            .toList();
    Out.line(
        "%s: %s. Of the %d that both solve it is faster on %d, and takes %.1f s in all.",
        SOLVERS.get(column),
        counts,
        common.size(),
        common.stream()
            .filter(row -> row.get(column).seconds() < row.get(1 - column).seconds())
            .count(),
        common.stream().mapToDouble(row -> row.get(column).seconds()).sum());
  }

  /** Takes a solver, a file, its optimal objective, and where to write the verdict. */
  public static void main(String[] arguments) throws IOException {
    // Starting Spark's logger would take longer than most of the solves.
    System.setProperty("slf4j.provider", "org.slf4j.helpers.NOP_FallbackServiceProvider");
    Problem rehearsal = LargeProblems.bandedProgram(8);
    Objects.requireNonNull(prepare(arguments[0], rehearsal).get());
    QuadraticProgram file = QuadraticProgram.read(Path.of(arguments[1]));
    Problem problem = file.deal(AGENTS);
    Program program = Program.of(problem);
    double optimum = file.objectiveInOwnSense(Double.parseDouble(arguments[2]));
    Supplier<Optional<double[]>> solver = prepare(arguments[0], problem);
    Attempt attempt =
        CompletableFuture.supplyAsync(() -> judge(Timed.of(solver), program, optimum))
            .completeOnTimeout(
                new Attempt(Verdict.TIMED_OUT, LIMIT_SECONDS), LIMIT_SECONDS, TimeUnit.SECONDS)
            .exceptionally(thrown -> new Attempt(Verdict.CRASHED, Double.NaN))
            .join();
    Files.writeString(Path.of(arguments[3]), attempt.toString());
    System.exit(0); // A solver that timed out is still running.
  }

  private static Attempt judge(Timed<Optional<double[]>> run, Program program, double optimum) {
    Verdict verdict =
        run.value()
            .map(x -> program.isSolvedBy(x, optimum) ? Verdict.SOLVED : Verdict.WRONG)
            .orElse(Verdict.GAVE_UP);
    return new Attempt(verdict, run.wall());
  }

  private static Supplier<Optional<double[]>> prepare(String solver, Problem problem) {
    if (solver.equals("ojalgo")) {
      return new OjAlgo(Program.of(problem))::solve;
    }
    return () ->
        Optional.of(Solver.create().solve(problem, Network.exponential(AGENTS)))
            .filter(result -> result.status() == Status.SOLVED)
            .map(Result::x);
  }
}
