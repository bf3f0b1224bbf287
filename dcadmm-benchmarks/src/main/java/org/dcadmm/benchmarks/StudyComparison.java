package org.dcadmm.benchmarks;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.RealVector;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.baselines.compare.MethodResult;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.method.Method;
import org.dcadmm.core.method.MethodProvider;
import org.dcadmm.core.method.MethodRunner;
import org.dcadmm.problems.study.Study;

/**
 * The third study to a squared error of 1e-8, relative to the start's. The command's own step
 * search tunes each rival, which is then stopped from outside in just the round that it needs.
 * {@code auto} has to stop by itself, and pays for its stopping test.
 */
final class StudyComparison {
  private static final long SEED = 1;
  private static final int AGENTS = 100;
  private static final long ROUNDS = 2000;

  /** Runs go on for about this long. The first half of them warm up. */
  private static final double SECONDS = 6;

  private final Plugins plugins = Plugins.discover();
  private final RealVector optimum = solveNormalEquations(study().problem());
  private final Map<String, Double> searchSeconds = new HashMap<>();
  private String lastTask = "";
  private double lastTaskBegan;

  private StudyComparison() {}

  static void run() {
    StudyComparison comparison = new StudyComparison();
    comparison.warmAuto();
    comparison.tune().runs().forEach(comparison::report);
  }

  private static Study study() {
    return Study.leastSquares(AGENTS, Study.Data.LITERAL, SEED);
  }

  /** The solver is far more code than a rival, and takes longer to compile. */
  private void warmAuto() {
    milliseconds(this::auto);
    milliseconds(this::auto);
    Result result = auto(study());
    Out.line("auto: %d rounds, squared error %.1e", result.rounds(), squaredError(result.x()));
  }

  private Result auto(Study study) {
    return Solver.with(Settings.defaults().withThreads(1)).solve(study.problem(), study.network());
  }

  private Comparison.Result tune() {
    Study study = study();
    return Comparison.on(study.problem(), study.network())
        .withRounds(ROUNDS)
        .withProgress(this::begin)
        .run("all")
        .orElseThrow();
  }

  private void begin(String task) {
    double now = Timed.threadSeconds();
    searchSeconds.merge(lastTask, now - lastTaskBegan, Double::sum);
    lastTask = task;
    lastTaskBegan = now;
  }

  private void report(MethodResult run) {
    String title = run.setting() + " (" + run.choice() + ")";
    long rounds = run.reaching(MethodResult.FINE).map(MethodResult.Iteration::rounds).orElse(0L);
    if (rounds == 0) {
      Out.line("%s: not there after %d rounds", title, ROUNDS);
    } else if (List.of("auto", "newton", "admm", "paper").contains(run.method())) {
      Out.line("%s: every agent is there after %d rounds", title, rounds);
    } else {
      Method method = plugins.create(MethodProvider.class, run.setting());
      Function<Study, double[]> solve =
          study -> MethodRunner.on(study.problem(), study.network()).run(method, rounds).x();
      double[] times = milliseconds(solve);
      Out.line(
          "%s: %.1f CPU ms beside auto's %.1f, %d rounds, squared error %.1e; step search %.0f CPU ms",
          title,
          times[0],
          times[1],
          rounds,
          squaredError(solve.apply(study())),
          1000 * searchSeconds.getOrDefault("Tuning " + run.method(), 0.0));
    }
  }

  /**
   * Returns the medians of a rival and of auto. They take turns, so that load affects both alike.
   */
  private double[] milliseconds(Function<Study, ?> rival) {
    List<Double> its = new ArrayList<>();
    List<Double> autos = new ArrayList<>();
    for (double end = Timed.threadSeconds() + SECONDS; Timed.threadSeconds() < end; ) {
      its.add(seconds(rival));
      autos.add(seconds(this::auto));
    }
    return Stream.of(its, autos).mapToDouble(all -> 1000 * warmMedian(all)).toArray();
  }

  private static double warmMedian(List<Double> all) {
    List<Double> later = all.stream().skip(all.size() / 2).sorted().toList();
    return later.get(later.size() / 2);
  }

  /** Objectives cache their Gram matrices, so each run gets a new study and pays for its set-up. */
  private static double seconds(Function<Study, ?> solve) {
    Study study = study();
    double began = Timed.threadSeconds();
    Objects.requireNonNull(solve.apply(study));
    return Timed.threadSeconds() - began;
  }

  private double squaredError(double[] x) {
    return Math.pow(optimum.getDistance(new ArrayRealVector(x)) / optimum.getNorm(), 2);
  }

  private static RealVector solveNormalEquations(Problem problem) {
    int p = problem.dimension();
    Array2DRowRealMatrix normal = new Array2DRowRealMatrix(p, p);
    RealVector right = new ArrayRealVector(p);
    for (Agent agent : problem.agents()) {
      QuadraticForm form = agent.objectives().get(0).quadratic().orElseThrow();
      right = right.subtract(new ArrayRealVector(form.linear()));
      for (int k = 0; k < p * p; k++) {
        normal.addToEntry(k / p, k % p, form.matrix().get(k / p, k % p));
      }
    }
    return new LUDecomposition(normal).getSolver().solve(right);
  }
}
