package org.dcadmm.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import org.dcadmm.cli.input.ProblemOptions;
import org.dcadmm.cli.output.Summary;
import org.dcadmm.cli.report.Subject;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.io.internal.input.LoadedProblem;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code dcadmm compare}. */
@Command(
    name = "compare",
    description = "Run DC-DistADMM and its rivals on one problem, and write a report.",
    footer = {
      "",
      "Examples:",
      "  dcadmm compare samples/faults.libsvm --l1 0.5 --network undirected-ring",
      "  dcadmm compare samples/rents.csv --methods auto,push-pull,extra-push:step=1e-5 --out rents",
      "  dcadmm compare samples/rents.csv --methods admm,paper:gamma=3 --faults loss=0.3 --seeds 5",
      "",
      "Exit codes:",
      "  0 done, even if a method diverged; 1 failed; 2 bad input or no optimum; 4 interrupted"
    })
final class CompareCommand extends Subcommand {
  private static final long ROUNDS = 5000;

  @Mixin private ProblemOptions problemOptions = new ProblemOptions();
  @Mixin private MethodOptions methodOptions = new MethodOptions();
  @Mixin private ComparisonOptions comparisonOptions = new ComparisonOptions();
  @Mixin private PluginOptions pluginOptions = new PluginOptions();

  @Override
  int run() {
    ClaimedFiles inputs = new ClaimedFiles().read("the problem", problemOptions.files());
    problemOptions.partitionFiles().forEach(file -> inputs.read("the partition", file));
    return pluginOptions.with(
        plugins ->
            methodOptions.run(comparisonOptions, plugins, inputs, "all", () -> subject(plugins)));
  }

  private Subject subject(Plugins plugins) {
    long rounds = comparisonOptions.rounds(ROUNDS);
    Settings settings =
        Settings.defaults()
            .withSeed(comparisonOptions.seed())
            .withFaults(comparisonOptions.faults());
    LoadedProblem loaded =
        problemOptions.replaying(settings.faults()).load(plugins, settings.seed());
    // Whatever the solver refuses is refused now, under the file's name and its agents'.
    loaded.handTo(Solver.with(settings)::check);
    Map<String, Object> source = new LinkedHashMap<>(Map.of("file", loaded.file().toString()));
    source.putAll(loaded.origin().settings());
    return new Subject(
        "Methods compared on " + loaded.file(),
        Summary.description(loaded),
        source,
        loaded.problem(),
        loaded.topology(),
        loaded.origin().maximises(),
        settings,
        rounds,
        false);
  }
}
