package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.Parameter;
import org.dcadmm.api.Provider;
import org.dcadmm.core.Plugins;
import org.jspecify.annotations.Nullable;

/** The objectives and sets that a text can name, with underscores for their hyphens. */
final class Providers {
  /**
   * What a provider is given beside the vector that it applies to.
   *
   * @param evaluated the parameters whose values are expressions, in order
   * @param literal the values that are written out as text
   */
  record Given(List<Parameter> evaluated, Map<String, Object> literal) {}

  private final Plugins plugins;
  private @Nullable Map<String, Provider<Objective>> objectives;
  private @Nullable Map<String, Provider<ConstraintSet>> sets;

  Providers(Plugins plugins) {
    this.plugins = plugins;
  }

  Map<String, Provider<Objective>> objectives() {
    if (objectives == null) {
      objectives = byName(plugins.all(ObjectiveProvider.class));
    }
    return objectives;
  }

  Map<String, Provider<ConstraintSet>> sets() {
    if (sets == null) {
      sets = byName(plugins.all(ConstraintSetProvider.class));
    }
    return sets;
  }

  static String spelling(String name) {
    return name.replace('-', '_');
  }

  /** Makes an instance from the value of its vector, followed by those of its parameters. */
  static <T> T create(Provider<T> provider, Given given, List<Affine> values) {
    int dimension = Algebra.vector(values.get(0)).length();
    Map<String, Object> arguments = new HashMap<>(given.literal());
    for (int k = 0; k < given.evaluated().size(); k++) {
      Parameter parameter = given.evaluated().get(k);
      arguments.put(parameter.name(), converted(parameter, values.get(k + 1), dimension));
    }
    try {
      return provider.create(Arguments.of(dimension, arguments));
    } catch (IllegalArgumentException e) {
      throw new InvalidInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static Object converted(Parameter parameter, Affine value, int dimension) {
    String what = "'" + parameter.name() + "'";
    return switch (parameter.kind()) {
      case NUMBER, TEXT -> Algebra.number(value, what);
      case VECTOR ->
          Algebra.numbers(value, what).length == 1
              ? (Object) value.offset[0]
              : value.offset.clone();
      case MATRIX ->
          value.isMatrix()
              ? value.matrix()
              : Affine.constant(Algebra.numbers(value, what)).matrix();
      case GROUPS -> groups(value, what, dimension);
    };
  }

  /** Groups come as a matrix with a row of positions for each. */
  private static int[][] groups(Affine value, String what, int dimension) {
    if (!value.isMatrix()) {
      throw new InvalidInputException(
          what + " is no list of groups. Write one such as [[1, 2], [3..5]].");
    }
    return IntStream.range(0, value.length())
        .mapToObj(
            r ->
                Algebra.positions(
                    Arrays.copyOfRange(value.values, value.starts[r], value.starts[r + 1]),
                    dimension))
        .toArray(int[][]::new);
  }

  private static <T> Map<String, Provider<T>> byName(List<? extends Provider<T>> known) {
    Map<String, Provider<T>> named = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    known.forEach(provider -> named.put(spelling(provider.name()), provider));
    return named;
  }
}
