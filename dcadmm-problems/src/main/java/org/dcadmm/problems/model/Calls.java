package org.dcadmm.problems.model;

import static java.util.Map.entry;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Provider;
import org.dcadmm.problems.internal.readers.OptionNames;
import org.dcadmm.problems.internal.readers.Suggestions;
import org.dcadmm.problems.model.Providers.Given;
import org.jspecify.annotations.Nullable;

/** Matches a name and its arguments in a text with a function or a set. */
final class Calls {
  /** An expression, or else text. The keyword is empty for an argument that goes by position. */
  record Argument(String keyword, @Nullable Expression value, String text) {
    Expression expression() {
      if (value == null) {
        throw new InvalidInputException(
            Place.quoted(text) + " is in quotes, but numbers are needed. Remove the quotes.");
      }
      return value;
    }
  }

  private static final Map<String, UnaryOperator<Expression>> UNARY =
      Map.ofEntries(
          entry("sum", Expression::sum),
          entry("diff", Functions::diff),
          entry("cumsum", Functions::cumsum),
          entry("abs", Functions::abs),
          entry("pos", Functions::pos),
          entry("square", Functions::square),
          entry("exp", Functions::exp),
          entry("logistic", Functions::logistic),
          entry("log", Functions::log),
          entry("sqrt", Functions::sqrt),
          entry("entr", Functions::entr),
          entry("norm1", Functions::norm1),
          entry("norm2", Functions::norm2),
          entry("norm_inf", Functions::normInf),
          entry("sum_squares", Functions::sumSquares),
          entry("max", Functions::max),
          entry("min", Functions::min),
          entry("log_sum_exp", Functions::logSumExp));

  /** The name of each other function's second parameter. */
  private static final Map<String, String> BINARY =
      Map.of("huber", "delta", "power", "p", "quad_form", "P");

  private Calls() {}

  /** A provider that shares a built-in function's name is meant if its own keywords are used. */
  static Expression function(String written, List<Argument> arguments, Providers providers) {
    String name = written.toLowerCase(Locale.ROOT);
    boolean builtIn = name.equals("stack") || UNARY.containsKey(name) || BINARY.containsKey(name);
    boolean plain =
        arguments.stream()
            .allMatch(one -> one.keyword().isEmpty() || one.keyword().equals(BINARY.get(name)));
    Provider<Objective> provider = builtIn && plain ? null : providers.objectives().get(name);
    if (!builtIn && provider == null) {
      Set<String> known = new TreeSet<>(UNARY.keySet());
      known.addAll(BINARY.keySet());
      known.add("stack");
      throw unknown(
          "function",
          written,
          Stream.concat(known.stream(), providers.objectives().keySet().stream())
              .distinct()
              .toList());
    } else if (arguments.isEmpty() || !arguments.get(0).keyword().isEmpty()) {
      throw new InvalidInputException(
          "The vector that it applies to comes first, as in " + written + "(x). Add it.");
    }
    Expression x = arguments.get(0).expression();
    List<Argument> rest = arguments.subList(1, arguments.size());
    if (provider == null) {
      return builtIn(name, x, rest);
    }
    List<Expression> operands = new ArrayList<>(List.of(x));
    Given given = given(provider, rest, operands);
    return new Expression(
        "f(&)",
        operands,
        (values, evaluation) ->
            new Term(Providers.create(provider, given, values)).call(values.get(0), evaluation));
  }

  static Constraint member(
      Expression x, String name, List<Argument> arguments, Providers providers) {
    Provider<ConstraintSet> provider = providers.sets().get(name);
    if (provider == null) {
      throw unknown("set", name, List.copyOf(providers.sets().keySet()));
    }
    List<Expression> operands = new ArrayList<>(List.of(x));
    Given given = given(provider, arguments, operands);
    return Constraint.member(operands, values -> Providers.create(provider, given, values));
  }

  private static Expression builtIn(String name, Expression x, List<Argument> rest) {
    if (name.equals("stack") && rest.stream().allMatch(one -> one.keyword().isEmpty())) {
      return Functions.stack(
          Stream.concat(Stream.of(x), rest.stream().map(Argument::expression))
              .toArray(Expression[]::new));
    } else if (!rest.isEmpty() && (name.equals("max") || name.equals("min"))) {
      throw new InvalidInputException(
          "It takes one vector. Write "
              + name
              + "(stack(a, b)) for one number, or "
              + (name.equals("max") ? "a + pos(b - a)" : "a - pos(a - b)")
              + " entry by entry.");
    }
    String second = BINARY.get(name);
    Map<String, Argument> bound = bind(second == null ? List.of() : List.of(second), rest);
    if (second == null) {
      return Objects.requireNonNull(UNARY.get(name)).apply(x);
    }
    Argument other = bound.get(second);
    if (name.equals("huber")) {
      return Functions.huber(x, other == null ? Functions.constant(1) : other.expression());
    } else if (other == null) {
      throw new InvalidInputException(
          "'" + second + "' is missing. Write " + name + "(x, " + second + ").");
    }
    return name.equals("power")
        ? Functions.power(x, other.expression())
        : Functions.quadForm(x, other.expression());
  }

  /** Adds the expressions among a provider's arguments to the operands. */
  private static Given given(
      Provider<?> provider, List<Argument> arguments, List<Expression> operands) {
    Map<String, Argument> bound =
        bind(
            provider.parameters().stream().map(one -> Providers.spelling(one.name())).toList(),
            arguments);
    Given given = new Given(new ArrayList<>(), new HashMap<>());
    for (Parameter parameter : provider.parameters()) {
      Argument argument = bound.get(Providers.spelling(parameter.name()));
      if (argument == null) {
        if (parameter.required()) {
          throw new InvalidInputException(
              "It needs '" + parameter.name() + "': " + parameter.description() + ". Add it.");
        }
      } else if (parameter.kind() != Parameter.Kind.TEXT) {
        given.evaluated().add(parameter);
        Expression value = argument.expression();
        operands.add(parameter.kind() == Parameter.Kind.GROUPS ? Algebra.asGroups(value) : value);
      } else if (argument.value() == null) {
        given.literal().put(parameter.name(), argument.text());
      } else {
        throw new InvalidInputException("'" + parameter.name() + "' is text. Put it in quotes.");
      }
    }
    return given;
  }

  private static Map<String, Argument> bind(List<String> parameters, List<Argument> arguments) {
    Map<String, Argument> bound = new LinkedHashMap<>();
    for (int k = 0; k < arguments.size(); k++) {
      String keyword = arguments.get(k).keyword();
      if (keyword.isEmpty() && k >= parameters.size()) {
        throw new InvalidInputException(
            "There are too many arguments. Beside its vector it takes "
                + (parameters.isEmpty() ? "none" : String.join(", ", parameters))
                + ".");
      }
      String key = keyword.isEmpty() ? parameters.get(k) : keyword;
      if (!parameters.contains(key)) {
        throw new InvalidInputException(
            "It has no parameter "
                + Place.quoted(key)
                + ". "
                + Suggestions.insteadOf(key, parameters));
      } else if (bound.put(key, arguments.get(k)) != null) {
        throw new InvalidInputException(Place.quoted(key) + " is given twice. Give it once.");
      }
    }
    return bound;
  }

  private static InvalidInputException unknown(String kind, String name, List<String> known) {
    return new InvalidInputException(
        "No "
            + kind
            + " has this name. "
            + Suggestions.insteadOf(name, known)
            + OptionNames.explained(" A plug-in needs --plugins."));
  }
}
