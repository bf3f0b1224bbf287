package org.dcadmm.io.internal.input;

import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.problems.internal.readers.Suggestions;

/** A problem file's couplings, and what its agents contribute to them. */
final class Couplings {
  static final String IDENTITY = "identity";

  static final List<String> KEYS = List.of("name", "rows", "lower", "upper", "equals", "names");

  private record Declared(Coupling coupling, Field place) {}

  private final Map<String, Declared> declared = new LinkedHashMap<>();
  private final Set<String> contributedTo = new HashSet<>();
  private final Map<Integer, Matrix> identities = new HashMap<>();
  private int rowsLeft = Variables.MAX_COUNT;

  Couplings(Optional<Field> listed) {
    for (Field item :
        listed.map(field -> field.oneOrMore("a list of couplings")).orElse(List.of())) {
      String name = item.section(KEYS).required("name", "the coupling a name").text("a name");
      Field place = item.called("coupling " + Field.quoted(name));
      if (declared.put(name, new Declared(coupling(name, place), place)) != null) {
        throw item.error(
            "Two couplings are named " + Field.quoted(name) + ". Give each a name of its own.");
      }
    }
  }

  List<Coupling> all() {
    return declared.values().stream().map(Declared::coupling).toList();
  }

  /** Adds to an agent the matrices of a mapping such as {@code {feeder: identity}}. */
  Agent contributing(Agent agent, Field contributes, Variables variables) {
    Agent more = agent;
    for (Map.Entry<String, Field> entry :
        contributes.entries("a mapping such as {feeder: identity}").entrySet()) {
      String name = entry.getKey();
      Declared known = declared.get(name);
      if (known == null) {
        throw unknown(name, declared.keySet(), contributes);
      }
      more =
          more.contributing(
              name,
              matrix(
                  entry.getValue(),
                  known.coupling().size(),
                  variables,
                  size -> identities.computeIfAbsent(size, Matrix::identity)));
      contributedTo.add(name);
    }
    return more;
  }

  /** Refuses a coupling that no agent has contributed to. */
  void requireContributions() {
    declared.forEach(
        (name, known) -> {
          if (!contributedTo.contains(name)) {
            throw withoutContribution(name, known.place());
          }
        });
  }

  static InvalidInputException withoutContribution(String name, Field place) {
    return place.error(
        "No agent contributes to it. Add 'contributes: {"
            + name
            + ": ...}' to an agent, or remove the coupling.");
  }

  static InvalidInputException unknown(String name, Set<String> declared, Field contributes) {
    return contributes.error(
        Field.quoted(name)
            + " is no coupling. "
            + (declared.isEmpty()
                ? "Declare it under 'couplings'."
                : Suggestions.insteadOf(name, declared)));
  }

  /** Reads a coupling's keys, which give either its value or its ends. */
  static Section section(Field place) {
    Section section = place.section(KEYS).withoutBlanks();
    if (section.optional("equals").isPresent()
        == (section.optional("lower").isPresent() || section.optional("upper").isPresent())) {
      throw place.error("Give either 'equals', or one or both of 'lower' and 'upper'.");
    }
    return section;
  }

  static Matrix matrix(Field field, int rows, Variables variables, IntFunction<Matrix> identity) {
    if (field.isWord(IDENTITY)) {
      if (rows != variables.count()) {
        throw field.error(
            "'identity' is square, but the coupling has "
                + rows
                + " rows and "
                + variables.size()
                + ". Give a matrix with a column for each variable.");
      }
      return identity.apply(rows);
    }
    Matrix part = Values.matrix(field, variables);
    if (part.rows() != rows) {
      throw field.error(
          "The matrix has "
              + part.rows()
              + " rows but the coupling has "
              + rows
              + ". Give one row for each of the coupling's.");
    }
    return part;
  }

  private Coupling coupling(String name, Field place) {
    Section section = section(place);
    Optional<Field> equal = section.optional("equals");
    Optional<Field> lower = section.optional("lower");
    Optional<Field> upper = section.optional("upper");
    int rows =
        section
            .optional("rows")
            .map(field -> field.integer(1, Variables.MAX_COUNT))
            .orElseGet(() -> lengthOf(Stream.of(equal, lower, upper).flatMap(Optional::stream)));
    rowsLeft -= rows;
    if (rowsLeft < 0) {
      throw place.error(
          "The couplings have more than the limit of " + Variables.MAX_COUNT + " rows. Use fewer.");
    }
    double[] least = ends(equal.or(() -> lower), rows, Double.NEGATIVE_INFINITY);
    double[] most = ends(equal.or(() -> upper), rows, Double.POSITIVE_INFINITY);
    Coupling coupling = place.blaming(() -> Coupling.between(name, least, most));
    return section
        .optional("names")
        .map(
            field -> {
              List<String> names = Values.names(field);
              return field.blaming(() -> coupling.withRowNames(names));
            })
        .orElse(coupling);
  }

  /** Ends that are all single numbers make one row. */
  private static int lengthOf(Stream<Field> ends) {
    return ends.filter(end -> !end.isNumber())
        .findFirst()
        .map(end -> Values.vector(end).length)
        .orElse(1);
  }

  private static double[] ends(Optional<Field> given, int rows, double otherwise) {
    double[] ends = Values.ends(given, rows, otherwise);
    if (ends.length != rows) {
      throw given
          .orElseThrow()
          .error(
              "There are "
                  + ends.length
                  + " entries but the coupling has "
                  + rows
                  + " rows. Give one for each row, or a single number for all.");
    }
    return ends;
  }
}
