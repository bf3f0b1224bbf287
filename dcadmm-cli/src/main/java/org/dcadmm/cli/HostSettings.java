package org.dcadmm.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.dcadmm.cluster.Host;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Settings;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** The settings in host.yaml, which are the solver's options without their dashes. */
final class HostSettings {
  private HostSettings() {}

  /** Returns the solver's options that a command was given, as they were typed. */
  static Map<String, String> given(CommandSpec command) {
    Map<String, String> given = new LinkedHashMap<>();
    for (String key : keys()) {
      OptionSpec option = command.commandLine().getParseResult().matchedOption("--" + key);
      if (option != null) {
        given.put(
            key,
            option.typeInfo().isBoolean()
                ? String.valueOf(option.<Boolean>getValue())
                : option.originalStringValues().get(0));
      }
    }
    return given;
  }

  /** Gives a host the file's settings, over which those of the command line prevail. */
  static Host applyTo(
      Host host, Optional<Field> listed, Map<String, String> given, Plugins plugins) {
    Map<String, String> all = new LinkedHashMap<>();
    if (listed.isPresent()) {
      all.putAll(overridden(Map.of(), listed.get().section(keys()).withoutBlanks()));
    }
    all.putAll(given);
    Supplier<Host> settings = () -> host.withSettings(parse(all).settings(plugins));
    return listed.isPresent() && given.isEmpty() ? listed.get().blaming(settings) : settings.get();
  }

  /** Returns the settings that some options give. */
  static Settings of(Map<String, String> options, Plugins plugins) {
    return parse(options).settings(plugins);
  }

  /** Returns some options, with those that a section has in their place. */
  static Map<String, String> overridden(Map<String, String> options, Section section) {
    Map<String, String> all = new LinkedHashMap<>(options);
    for (String key : keys()) {
      section.optional(key).ifPresent(field -> all.put(key, checked(key, field)));
    }
    return all;
  }

  private static String checked(String key, Field field) {
    String value = field.text("a value");
    try {
      parse(Map.of(key, value));
      return value;
    } catch (ParameterException e) {
      throw field.error(String.valueOf(e.getMessage()));
    }
  }

  private static SolverOptions parse(Map<String, String> values) {
    SolverOptions options = new SolverOptions();
    Converters.of(new CommandLine(options))
        .parseArgs(
            values.entrySet().stream()
                .map(entry -> "--" + entry.getKey() + "=" + entry.getValue())
                .toArray(String[]::new));
    return options;
  }

  static List<String> keys() {
    return CommandSpec.forAnnotatedObject(new SolverOptions()).options().stream()
        .map(option -> option.longestName().substring(2))
        .toList();
  }
}
