package org.dcadmm.cli;

import java.util.function.Consumer;
import org.dcadmm.cli.input.EarlierRun;
import org.dcadmm.cli.input.ProblemOptions;
import org.dcadmm.cli.output.ProgressLine;
import org.dcadmm.cli.output.ProgressTable;
import org.dcadmm.cli.output.TerminalLine;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Progress;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.io.internal.input.LoadedProblem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code dcadmm solve}. */
@Command(
    name = "solve",
    description = "Solve a problem file, a data set, an LP or QP, or a power grid.",
    footer = {
      "",
      "Examples:",
      "  dcadmm solve samples/blend.yaml",
      "  dcadmm solve samples/faults.libsvm --l1 0.5 --agents 4 --network ring",
      "  dcadmm solve samples/rents.csv --label rent --drop rooms --intercept",
      "  dcadmm solve samples/sites/north.csv samples/sites/south.csv --label relapse --intercept",
      "  dcadmm solve samples/workshop.mps --json",
      "  dcadmm solve samples/valley.m --agents 3 --faults loss=0.3,delay=3",
      "",
      "Exit codes:",
      "  0 solved; 1 failed; 2 bad input; 3 infeasible or unbounded; 4 stopped early, Ctrl-C included"
    })
final class SolveCommand extends Subcommand {
  @Mixin private ProblemOptions problemOptions = new ProblemOptions();
  @Mixin private SolverOptions solverOptions = new SolverOptions();
  @Mixin private ResultOptions resultOptions = new ResultOptions();
  @Mixin private RunOptions runOptions = new RunOptions();
  @Mixin private ReportOptions reportOptions = new ReportOptions();
  @Mixin private ProcessOptions processOptions = new ProcessOptions();
  @Mixin private PluginOptions pluginOptions = new PluginOptions();

  @Override
  int run() {
    ClaimedFiles files = new ClaimedFiles().read("the problem", problemOptions.files());
    problemOptions.partitionFiles().forEach(file -> files.read("the partition", file));
    solverOptions.faultOptions.claim(files);
    resultOptions.claim(files);
    runOptions.claim(files);
    reportOptions.claim(files);
    VectorModule.load();
    return pluginOptions.with(this::run);
  }

  private int run(Plugins plugins) {
    Settings settings = solverOptions.settings(plugins);
    problemOptions.replaying(settings.faults());
    EarlierRun earlier = runOptions.earlier(settings, processOptions.count());
    if (processOptions.count().isPresent()) {
      return processOptions.solve(problemOptions, earlier, settings, plugins, resultOptions);
    }
    LoadedProblem loaded = problemOptions.load(plugins, settings.seed(), earlier);
    Solver solver = runOptions.solver(settings, loaded);
    return Interruption.guarding(
        cancelled ->
            runOptions.tracing(
                loaded,
                trace -> {
                  Result result = solve(solver.withCancellation(cancelled), loaded, trace);
                  resultOptions.write(out(), loaded, result);
                  reportOptions.write(loaded, result);
                  return Exit.of(result.status());
                }));
  }

  private Result solve(Solver solver, LoadedProblem loaded, Consumer<Progress> trace) {
    // A listener is handed the cost at every iterate, which takes a pass over the data.
    if (!verbose()
        && !TerminalLine.isAvailable()
        && !runOptions.isTracing()
        && !reportOptions.isWanted()) {
      return loaded.handTo(solver::solve);
    }
    try (ProgressLine line = new ProgressLine(err(), loaded::inOwnSense)) {
      Consumer<Progress> shown =
          verbose()
              ? new ProgressTable(err(), loaded::inOwnSense)
              : TerminalLine.isAvailable() ? line : progress -> {};
      return loaded.handTo(
          solver.withListener(reportOptions.listening(trace).andThen(shown))::solve);
    }
  }
}
