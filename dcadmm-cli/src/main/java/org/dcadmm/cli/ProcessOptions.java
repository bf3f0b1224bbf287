package org.dcadmm.cli;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.input.EarlierRun;
import org.dcadmm.cli.input.ProblemOptions;
import org.dcadmm.cluster.internal.run.WholeResult;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.Recipes;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/**
 * {@code solve --processes}: splits the problem, runs a JVM for each part, and joins the results.
 */
final class ProcessOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command = CommandSpec.create();

  @Option(
      names = "--processes",
      paramLabel = "H",
      order = 14,
      description = "Run the agents in H processes on loopback, to try a cluster out.")
  private @Nullable Integer count;

  OptionalInt count() {
    return count == null ? OptionalInt.empty() : OptionalInt.of(count);
  }

  int solve(
      ProblemOptions problem,
      EarlierRun earlier,
      Settings settings,
      Plugins plugins,
      ResultOptions output) {
    int hosts = Objects.requireNonNull(count);
    ParseResult given = command.commandLine().getParseResult();
    for (String observer : List.of("--trace", "--report")) {
      if (given.hasMatchedOption(observer)) {
        throw new InvalidInputException(
            observer
                + " needs all agents in one process, and cannot go with --processes. Leave one out.");
      }
    }
    Recipes recipes = problem.recordRecipes();
    LoadedProblem loaded = problem.load(plugins, settings.seed(), earlier);
    HostFolders.requireSolvable(loaded, settings, "--processes", hosts);
    PrintWriter out = command.commandLine().getOut();
    return Interruption.guarding(
        cancelled -> {
          Result result;
          try (LocalHosts local = new LocalHosts(command.commandLine().getErr())) {
            new HostFolders(loaded, recipes, plugins, HostSettings.given(command))
                .write(local.folder(), LocalHosts.freePorts(hosts), false)
                .forEach(
                    host ->
                        local.start(host.address().name(), passedOn(given, host.address().name())));
            result = WholeResult.of(local.results(cancelled), loaded.problem(), settings);
          }
          output.write(out, loaded, result);
          return Exit.of(result.status());
        });
  }

  private static List<String> passedOn(ParseResult given, String host) {
    List<String> options = new ArrayList<>();
    path(given, "--plugins")
        .ifPresent(folder -> options.addAll(List.of("--plugins", folder.toString())));
    path(given, "--warm-start")
        .ifPresent(file -> options.addAll(List.of("--warm-start", file.toString())));
    path(given, "--checkpoint")
        .ifPresent(
            folder -> options.addAll(List.of("--checkpoint", folder.resolve(host).toString())));
    if (given.hasMatchedOption("--verbose")) {
      options.add("--verbose");
    }
    return options;
  }

  private static Optional<Path> path(ParseResult given, String option) {
    return Optional.ofNullable(given.matchedOption(option))
        .map(matched -> matched.<Path>getValue().toAbsolutePath());
  }
}
