package org.dcadmm.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.dcadmm.cli.input.DataOptions;
import org.dcadmm.io.internal.document.Edits;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;

/** The model in host.yaml, whose keys are the data options without their dashes. */
final class HostModel {
  private HostModel() {}

  /** Reads the model, with a formula in place of its own if one is given. */
  static DataOptions read(Optional<Field> given, Optional<Field> formula) {
    Optional<Field> model =
        formula
            .map(
                other ->
                    Edits.with(
                        given.orElseGet(() -> Edits.parse("{}", SessionProtocol.REQUEST)),
                        "formula",
                        other))
            .or(() -> given);
    List<String> arguments = new ArrayList<>();
    if (model.isPresent()) {
      List<OptionSpec> options = CommandSpec.forAnnotatedObject(new DataOptions()).options();
      Section section =
          model.get().section(options.stream().map(HostModel::key).toList()).withoutBlanks();
      for (OptionSpec option : options) {
        section
            .optional(key(option))
            .ifPresent(field -> arguments.addAll(arguments(option, field)));
      }
    }
    return parse(arguments);
  }

  private static String key(OptionSpec option) {
    return option.longestName().substring(2);
  }

  private static List<String> arguments(OptionSpec option, Field field) {
    List<Field> values =
        option.isMultiValue() && field.isList() ? field.items("a list of columns") : List.of(field);
    List<String> arguments =
        values.stream().map(value -> option.longestName() + "=" + value.text("a value")).toList();
    try {
      parse(arguments);
      return arguments;
    } catch (ParameterException e) {
      throw field.error(String.valueOf(e.getMessage()));
    }
  }

  private static DataOptions parse(List<String> arguments) {
    DataOptions options = new DataOptions();
    Converters.of(new CommandLine(options)).parseArgs(arguments.toArray(String[]::new));
    return options;
  }
}
