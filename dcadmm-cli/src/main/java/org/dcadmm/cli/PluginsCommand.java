package org.dcadmm.cli;

import java.net.URISyntaxException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.List;
import java.util.stream.Collectors;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Provider;
import org.dcadmm.api.ToleranceScheduleProvider;
import org.dcadmm.cli.output.Table;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.method.MethodProvider;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.io.internal.output.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code dcadmm plugins}. */
@Command(
    name = "plugins",
    description = "List the plug-ins found, with their parameters and jars.",
    footer = {"", "Examples:", "  dcadmm plugins", "  dcadmm plugins --json"})
final class PluginsCommand extends Subcommand {
  private record Kind(String key, String title, Class<? extends Provider<?>> type) {}

  private static final List<Kind> KINDS =
      List.of(
          new Kind("objectives", "Objectives", ObjectiveProvider.class),
          new Kind("sets", "Sets", ConstraintSetProvider.class),
          new Kind("consensus", "Consensus strategies", ConsensusStrategyProvider.class),
          new Kind("schedules", "Schedules", ToleranceScheduleProvider.class),
          new Kind("methods", "Methods to compare with", MethodProvider.class));

  @Mixin private ResultOptions resultOptions = new ResultOptions();
  @Mixin private PluginOptions pluginOptions = new PluginOptions();

  @Override
  int run() {
    resultOptions.claim(new ClaimedFiles());
    return pluginOptions.with(
        plugins -> {
          resultOptions.write(out(), () -> json(plugins), () -> listing(plugins));
          return Exit.DONE;
        });
  }

  private static Json json(Plugins plugins) {
    Json json = new Json().put("version", ResultJson.VERSION);
    KINDS.forEach(
        kind ->
            json.put(
                kind.key(), plugins.all(kind.type()).stream().map(PluginsCommand::json).toList()));
    return json;
  }

  private static Json json(Provider<?> provider) {
    List<Json> parameters =
        provider.parameters().stream()
            .map(
                one ->
                    new Json()
                        .put("name", one.name())
                        .put("kind", one.kind())
                        .put("required", one.required())
                        .put("description", one.description()))
            .toList();
    return new Json()
        .put("name", provider.name())
        .put("summary", provider.summary())
        .put("parameters", parameters)
        .put("class", provider.getClass().getName())
        .put("jar", origin(provider));
  }

  private static String listing(Plugins plugins) {
    return KINDS.stream()
        .map(
            kind ->
                kind.title()
                    + "\n"
                    + plugins.all(kind.type()).stream()
                        .map(PluginsCommand::listing)
                        .collect(Collectors.joining()))
        .collect(Collectors.joining("\n"));
  }

  private static String listing(Provider<?> provider) {
    Table parameters = new Table("lll");
    for (Parameter one : provider.parameters()) {
      parameters.row(
          "    " + one.name(),
          Text.word(one.kind()) + (one.required() ? "" : ", optional"),
          one.description());
    }
    return Text.wrapped(
            provider.name() + ": " + provider.summary() + " [" + origin(provider) + "]", 2)
        + parameters;
  }

  private static String origin(Provider<?> provider) {
    CodeSource source = provider.getClass().getProtectionDomain().getCodeSource();
    if (source == null || source.getLocation() == null) {
      return "unknown";
    }
    try {
      return String.valueOf(Path.of(source.getLocation().toURI()).getFileName());
    } catch (URISyntaxException | IllegalArgumentException e) {
      return source.getLocation().toString();
    }
  }
}
