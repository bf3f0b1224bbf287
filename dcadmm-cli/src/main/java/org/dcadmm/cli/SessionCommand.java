package org.dcadmm.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dcadmm session}. */
@Command(
    name = "session",
    description =
        "Solve again and again. Reads one JSON request a line, and answers each with one line.",
    footer = {
      "",
      "Examples, as lines of input:",
      "  {\"open\": \"samples/blend.yaml\"}, or with a problem file's content",
      "  {\"set\": {\"agent\": NAME, \"data\": {...}}}, or without an agent for common data",
      "  {\"replace\": AGENT}   {\"join\": AGENT, \"links\": [[from, to], ...]}   {\"leave\": NAME}",
      "  {\"solve\": {}}, or with options such as \"tol\"   {\"stop\": {}}",
      "",
      "Exit codes:",
      "  0 the input has ended; 1 failed; 2 bad options; 4 stopped by a signal"
    })
final class SessionCommand extends Subcommand {
  @Spec private CommandSpec command = CommandSpec.create();

  @Option(
      names = "--agents",
      paramLabel = "N",
      order = 10,
      description = "Deal a data set, LP, QP or grid to N agents. Default: 4.")
  private @Nullable Integer agents;

  @Option(
      names = "--network",
      paramLabel = "SPEC",
      order = 11,
      description =
          "The network of each problem that is opened, as for solve. Default: its own, or exponential.")
  private @Nullable String network;

  @Mixin private SolverOptions solverOptions = new SolverOptions();
  @Mixin private PluginOptions pluginOptions = new PluginOptions();

  @Override
  int run() {
    VectorModule.load();
    Map<String, List<String>> reading = new LinkedHashMap<>();
    Optional.ofNullable(agents)
        .ifPresent(count -> reading.put("agents", List.of(count.toString())));
    Optional.ofNullable(network).ifPresent(spec -> reading.put("network", List.of(spec)));
    return pluginOptions.with(
        plugins -> {
          solverOptions.settings(plugins); // Bad options are refused before any request.
          return SessionProtocol.serve(
              out(),
              stopped -> new LocalService(reading, HostSettings.given(command), plugins, stopped));
        });
  }
}
