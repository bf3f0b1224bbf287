package org.dcadmm.io.internal.input;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.io.internal.document.YamlWriter;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;
import org.dcadmm.problems.model.Expression;
import org.dcadmm.problems.model.Functions;
import org.dcadmm.problems.model.Model;
import org.dcadmm.problems.model.Part;
import org.dcadmm.problems.model.Total;
import org.dcadmm.problems.model.Variable;

/** Version 3 of the problem file, which is read into a {@link Model}. */
final class ModelFile extends ProblemFile {
  private static final List<String> KEYS =
      List.of("version", "data", "variables", "couplings", "network", "shared", "agents");
  private static final List<String> AIMS = List.of("minimise", "minimize", "maximise", "maximize");
  private static final List<String> STATEMENTS = joined(AIMS, List.of("subject_to"));
  private static final List<String> SHARED_KEYS = joined(STATEMENTS, List.of("objective", "sets"));
  private static final List<String> AGENT_KEYS =
      joined(joined(VectorFile.AGENT_KEYS, List.of("data")), STATEMENTS);

  private final Field root;
  private final Model model;
  private final WholeVectors wholeVectors;
  private final Map<String, Field> couplings = new LinkedHashMap<>();
  private final Set<String> contributedTo = new HashSet<>();
  private Map<String, Field> agents = Map.of();
  private int rowsLeft = Variables.MAX_COUNT;

  ModelFile(Field root, Plugins plugins, Recipes recipes) {
    super(root.section(KEYS));
    this.root = root;
    model = new Model(plugins);
    Declarations.data(top.optional("data"), model.shared());
    wholeVectors =
        new WholeVectors(
            Declarations.variables(top.optional("variables"), model.shared()), plugins);
    top.optional("couplings")
        .ifPresent(listed -> listed.oneOrMore("a list of couplings").forEach(this::coupling));
    recipes.note(this);
  }

  /** Returns the first thing in a document that the earlier versions lack. */
  static Optional<Field> ownSyntax(Field root) {
    Stream<Field> listed =
        root.peek("agents").filter(Field::isList).stream()
            .flatMap(list -> list.items("a list").stream());
    return Stream.of(Stream.of(root), root.peek("shared").stream(), listed)
        .flatMap(parts -> parts)
        .flatMap(
            part ->
                Stream.concat(
                    Stream.of("variables", "private")
                        .flatMap(key -> part.peek(key).stream())
                        .filter(Field::isMapping),
                    Stream.concat(Stream.of("data"), STATEMENTS.stream())
                        .flatMap(key -> part.peek(key).stream())))
        .findFirst();
  }

  @Override
  public Problem problem() {
    Problem problem = part();
    couplings.forEach(
        (name, place) -> {
          if (!contributedTo.contains(name)) {
            throw Couplings.withoutContribution(name, place);
          }
        });
    return problem;
  }

  @Override
  public Problem part() {
    Field listed = top.required("agents", "a list of agents");
    top.optional("shared")
        .ifPresent(
            field -> {
              Section section = field.section(SHARED_KEYS).withoutBlanks(STATEMENTS);
              state(section, model.shared());
              wholeVectors.of(section, model.shared(), List.of()).addTermsAndSets();
            });
    agents = agents(listed);
    agents.forEach(this::agent);
    Problem problem = listed.locating(model::problem);
    requireDistinctNames(problem, listed);
    return problem;
  }

  @Override
  public Origin origin() {
    return Origin.of(model);
  }

  /** Returns the file with some of its agents, and without its network, and copies their data. */
  String excerpt(List<String> chosen, DataFiles data) throws IOException {
    YamlWriter text = new YamlWriter(Yaml::text, data::copy);
    text.line("version: 3");
    text.entries(root, "", Set.of("version", "network", "agents"));
    text.line("agents:");
    for (String name : chosen) {
      text.line("  - name: " + Yaml.text(name));
      text.entries(Objects.requireNonNull(agents.get(name)), "    ", Set.of("name"));
    }
    return text.toString();
  }

  private void coupling(Field item) {
    String name =
        item.section(Couplings.KEYS).required("name", "the coupling a name").text("a name");
    Field place = item.called("coupling " + Field.quoted(name));
    Section section = Couplings.section(place);
    Optional<Integer> rows = section.optional("rows").map(field -> field.integer(1, rowsLeft));
    rowsLeft -= rows.orElse(0);
    Total total =
        item.locating(
            () ->
                rows.map(count -> model.coupling(name, count))
                    .orElseGet(() -> model.coupling(name)));
    Optional<Field> equal = section.optional("equals");
    Expression lower = end(equal.or(() -> section.optional("lower")), Double.NEGATIVE_INFINITY);
    Expression upper =
        equal.isPresent() ? lower : end(section.optional("upper"), Double.POSITIVE_INFINITY);
    item.locating(() -> total.between(lower, upper));
    section
        .optional("names")
        .ifPresent(
            field -> {
              List<String> names = Values.names(field);
              field.locating(() -> total.withRowNames(names));
            });
    couplings.put(name, place);
  }

  private Expression end(Optional<Field> given, double otherwise) {
    if (given.isEmpty()) {
      return Functions.constant(otherwise);
    }
    Field field = given.get();
    if (field.isNumber() || !isExpression(field)) {
      double[] values = Values.vector(field, 1);
      return field.blaming(() -> Functions.constant(values));
    }
    String text = field.text("numbers, data or a file");
    return field.blaming(() -> model.shared().expression(text));
  }

  private void agent(String name, Field item) {
    Section section =
        item.section(AGENT_KEYS)
            .withoutBlanks(joined(STATEMENTS, List.of("uses", "private", "contributes")));
    Part agent = item.locating(() -> model.agent(name));
    Declarations.data(section.optional("data"), agent);
    List<Variable> own = Declarations.variables(section.optional("private"), agent);
    state(section, agent);
    WholeVectors.Vector vector = wholeVectors.of(section, agent, own);
    vector.addTermsAndSets();
    vector.addRows();
    section.optional("contributes").ifPresent(field -> contribute(field, agent, vector));
  }

  private void contribute(Field contributes, Part agent, WholeVectors.Vector vector) {
    contributes
        .entries("a mapping such as {demand: output}")
        .forEach(
            (name, field) -> {
              Total total = model.couplings().get(name);
              if (total == null) {
                throw Couplings.unknown(name, couplings.keySet(), contributes);
              } else if (isExpression(field) && !field.isWord(Couplings.IDENTITY)) {
                String text = field.text("an expression");
                field.locating(() -> agent.contribute(total, text));
              } else {
                vector.contribute(total, field);
              }
              contributedTo.add(name);
            });
  }

  private static void state(Section section, Part part) {
    for (String key : AIMS) {
      for (Field term : section.optional(key).map(ModelFile::oneOrMore).orElse(List.of())) {
        String text = term.text("an expression");
        term.locating(() -> key.startsWith("min") ? part.minimise(text) : part.maximise(text));
      }
    }
    constraints(section.optional("subject_to"))
        .forEach(
            (name, field) -> {
              String text = field.text("a constraint such as 0 <= x <= 1");
              field.locating(() -> part.require(name, text));
            });
  }

  /** Reads a mapping, or a list in which an item may be a mapping. Others are numbered. */
  private static Map<String, Field> constraints(Optional<Field> given) {
    Map<String, Field> named = new LinkedHashMap<>();
    for (Field item : given.map(ModelFile::oneOrMore).orElse(List.of())) {
      Map<String, Field> entries =
          item.isMapping()
              ? item.entries("constraints")
              : Map.of("constraint " + (named.size() + 1), item);
      entries.forEach(
          (name, field) -> {
            if (named.put(name, field) != null) {
              throw field.error(
                  "Two constraints are named "
                      + Field.quoted(name)
                      + ". Give each a name of its own.");
            }
          });
    }
    return named;
  }

  private static List<Field> oneOrMore(Field field) {
    return field.isList() ? field.items("a list") : List.of(field);
  }

  /** No expression ends as the name of a file does. */
  private static boolean isExpression(Field field) {
    return !field.isList()
        && !field.isMapping()
        && !field.text("an expression").matches("(?s).*\\.\\p{L}\\p{L}\\w{0,6}");
  }

  private static List<String> joined(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
