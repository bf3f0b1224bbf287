package org.dcadmm.io.internal.input;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Provider;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.readers.Suggestions;

/** Makes objectives, or sets, from mappings such as {@code {type: ball, radius: 2}}. */
final class Parts<T> {
  private static final String TYPE = "type";

  private final Map<String, Provider<T>> providers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Recipes recipes;

  Parts(List<? extends Provider<T>> known, Recipes recipes) {
    this.recipes = recipes;
    known.forEach(provider -> providers.put(provider.name(), provider));
  }

  /** Makes everything listed under a key, which may be absent. */
  List<T> under(Section owner, String key, Variables variables) {
    return owner.optional(key).stream()
        .flatMap(list -> list.oneOrMore("a list such as [{type: NAME, ...}]").stream())
        .map(part -> create(part, variables))
        .toList();
  }

  private T create(Field part, Variables variables) {
    if (variables.count() == 0) {
      throw part.error("This needs variables, but " + variables.size() + ". Declare some.");
    }
    Provider<T> provider = provider(part);
    List<Parameter> parameters = provider.parameters();
    Section section =
        part.section(
                Stream.concat(Stream.of(TYPE), parameters.stream().map(Parameter::name)).toList())
            .withoutBlanks();
    Map<String, Object> values = new HashMap<>();
    for (Parameter parameter : parameters) {
      Optional<Field> given = section.optional(parameter.name());
      if (given.isPresent()) {
        values.put(parameter.name(), value(given.get(), parameter, variables));
      } else if (parameter.required()) {
        throw part.error(
            "'"
                + provider.name()
                + "' needs '"
                + parameter.name()
                + "': "
                + parameter.description()
                + ". Add it.");
      }
    }
    try {
      return recipes.note(
          provider.create(Arguments.of(variables.count(), values)), provider.name(), values);
    } catch (IllegalArgumentException e) {
      throw part.error("'" + provider.name() + "': " + e.getMessage());
    }
  }

  private Provider<T> provider(Field part) {
    Field type =
        part.peek(TYPE)
            .orElseThrow(
                () ->
                    part.error(
                        "'type' is missing. Write {type: NAME, ...} with one of "
                            + String.join(", ", providers.keySet())
                            + "."));
    String name = type.text("the name of a type");
    Provider<T> provider = providers.get(name);
    if (provider == null) {
      throw type.error(
          "The type "
              + Field.quoted(name)
              + " is unknown here. "
              + Suggestions.insteadOf(name, providers.keySet())
              + OptionNames.explained(" A plug-in needs --plugins."));
    }
    return provider;
  }

  private static Object value(Field field, Parameter parameter, Variables variables) {
    return switch (parameter.kind()) {
      case NUMBER -> field.number();
      case VECTOR -> field.isNumber() ? (Object) field.number() : Values.vector(field, variables);
      case MATRIX -> Values.matrix(field, variables, parameter.name().equals("P"));
      case GROUPS -> variables.groups(field);
      case TEXT -> field.text("text");
    };
  }
}
