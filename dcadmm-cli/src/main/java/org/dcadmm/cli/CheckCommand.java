package org.dcadmm.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.dcadmm.cli.input.EarlierRun;
import org.dcadmm.cli.input.ProblemOptions;
import org.dcadmm.cli.output.ResultCheck;
import org.dcadmm.cli.output.Summary;
import org.dcadmm.core.Guarantee;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Settings;
import org.dcadmm.core.internal.runtime.Plan;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.WarmStartFile;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.ResultJson;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dcadmm check}. */
@Command(
    name = "check",
    description = {
      "Say which assumptions and theorems hold, without solving.",
      "With --result, test a stored answer as solve tests its own, and exit with 0 or 4.",
      "It takes the options of solve and refuses what solve would, but writes no trace or checkpoint."
    },
    footer = {
      "",
      "Examples:",
      "  dcadmm check samples/blend.yaml",
      "  dcadmm check samples/portfolio.qps --profile paper --schedule constant:0.01 --json"
    })
final class CheckCommand extends Subcommand {
  @Mixin private ProblemOptions problemOptions = new ProblemOptions();
  @Mixin private SolverOptions solverOptions = new SolverOptions();
  @Mixin private ResultOptions resultOptions = new ResultOptions();
  @Mixin private RunOptions runOptions = new RunOptions();
  @Mixin private PluginOptions pluginOptions = new PluginOptions();

  @Option(
      names = "--result",
      paramLabel = "FILE",
      order = 49,
      description = "Test the answer in an earlier --out, at its own tolerance or at --tol.")
  private @Nullable Path result;

  @Override
  int run() {
    ClaimedFiles files = new ClaimedFiles().read("the problem", problemOptions.files());
    problemOptions.partitionFiles().forEach(file -> files.read("the partition", file));
    solverOptions.faultOptions.claim(files);
    if (result != null) {
      files.read("the result", result);
    }
    runOptions.claim(files);
    resultOptions.claim(files);
    VectorModule.load();
    return pluginOptions.with(this::run);
  }

  private int run(Plugins plugins) {
    Settings settings = solverOptions.settings(plugins);
    problemOptions.replaying(settings.faults());
    if (result != null) {
      WarmStartFile stored = WarmStartFile.open(result);
      ResultCheck check =
          new ResultCheck(
              problemOptions.load(
                  plugins,
                  settings.seed(),
                  new EarlierRun(settings.profile(), stored::partition, any -> true)),
              stored,
              solverOptions.hasTolerance()
                  ? settings.tolerance()
                  : stored.tolerance().stream()
                      .filter(own -> own > 0)
                      .findAny()
                      .orElse(settings.tolerance()));
      resultOptions.write(out(), check::json, check::summary);
      return check.holds() ? Exit.DONE : Exit.STOPPED_EARLY;
    }
    LoadedProblem loaded =
        problemOptions.load(
            plugins, settings.seed(), runOptions.earlier(settings, OptionalInt.empty()));
    List<Guarantee> guarantees = loaded.handTo(runOptions.solver(settings, loaded)::check);
    resultOptions.write(
        out(),
        () ->
            new Json()
                .put("version", ResultJson.VERSION)
                .put("variables", loaded.problem().dimension())
                .put("guarantees", ResultJson.guarantees(guarantees))
                .put("settings", ResultJson.settings(loaded, withDefaults(settings, loaded))),
        () -> Summary.heading(loaded) + "\n" + Summary.explained(guarantees));
    return Exit.DONE;
  }

  /** Fills in what a solve would choose for itself. */
  private static Settings withDefaults(Settings given, LoadedProblem loaded) {
    int diameter = given.diameter().orElseGet(loaded.topology().network()::diameterBound);
    return Plan.of(given, loaded.problem().agents().size(), diameter).settings();
  }
}
