package org.dcadmm.cli.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.cli.document.Documents;
import org.dcadmm.cli.document.Field;
import org.dcadmm.cli.document.Section;
import org.dcadmm.cli.graph.Links;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;

/** The problem file, in YAML or JSON, as docs/problem-file.md describes it. */
final class ProblemFile {
  static final int VERSION = 1;

  private static final List<String> KEYS =
      List.of("version", "variables", "network", "shared", "agents");
  private static final List<String> SHARED_KEYS = List.of("objective", "sets");
  private static final List<String> AGENT_KEYS =
      List.of("name", "objective", "equalities", "inequalities", "ranges", "sets");
  private static final List<String> ROW_KEYS = List.of("A", "b", "names");
  private static final List<String> RANGE_KEYS = List.of("A", "lower", "upper", "names");

  private final Section top;
  private final Variables variables;
  private final Parts<Objective> objectives;
  private final Parts<ConstraintSet> sets;

  private ProblemFile(Section top, Plugins plugins, Recipes recipes) {
    this.top = top;
    this.variables = Variables.read(top.required("variables", "a count, or a list of names"));
    this.objectives = new Parts<>(plugins.all(ObjectiveProvider.class), variables, recipes);
    this.sets = new Parts<>(plugins.all(ConstraintSetProvider.class), variables, recipes);
  }

  static ProblemFile open(Path file, Plugins plugins, Recipes recipes) {
    Field root = Documents.read(file);
    // The version comes first, since a newer file may well have keys that are unknown here.
    root.peek("version").ifPresent(ProblemFile::requireKnownVersion);
    return new ProblemFile(root.section(KEYS), plugins, recipes);
  }

  Problem problem() {
    Field listed = top.required("agents", "a list of agents");
    List<Agent> agents = agents(listed);
    Problem problem = variables.naming(listed.blaming(() -> Problem.of(variables.count(), agents)));
    Optional<Field> shared = top.optional("shared");
    return shared.isPresent() ? withShared(problem, shared.get().section(SHARED_KEYS)) : problem;
  }

  Optional<Field> network() {
    return top.optional("network");
  }

  private Problem withShared(Problem own, Section shared) {
    Problem problem = own;
    for (Objective term : objectives.under(shared, "objective")) {
      problem = problem.minimising(term);
    }
    for (ConstraintSet set : sets.under(shared, "sets")) {
      problem = problem.within(set);
    }
    return problem;
  }

  private List<Agent> agents(Field listed) {
    Map<String, Agent> agents = new LinkedHashMap<>();
    for (Field item : listed.items("a list of agents, each starting with '- name:'")) {
      String name =
          item.peek("name")
              .map(field -> Links.canonical(field.text("a name")))
              .orElse("agent" + (agents.size() + 1));
      if (agents.containsKey(name)) {
        throw item.error(
            "Two agents are named " + Field.quoted(name) + ". Give each a name of its own.");
      }
      agents.put(name, agent(name, item.called("agent " + Field.quoted(name)).section(AGENT_KEYS)));
    }
    return List.copyOf(agents.values());
  }

  private Agent agent(String name, Section section) {
    Agent agent = Agent.named(name);
    for (Objective term : objectives.under(section, "objective")) {
      agent = agent.minimising(term);
    }
    for (Rows rows : blocks(section, "equalities", "equality", Rows::equal)) {
      agent = agent.subjectTo(rows);
    }
    for (Rows rows : blocks(section, "inequalities", "inequality", Rows::atMost)) {
      agent = agent.subjectTo(rows);
    }
    for (Rows rows : ranges(section)) {
      agent = agent.subjectTo(rows);
    }
    for (ConstraintSet set : sets.under(section, "sets")) {
      agent = agent.within(set);
    }
    return agent;
  }

  /** Reads one block of rows or several, and numbers the unnamed rows through them all. */
  private List<Rows> blocks(
      Section agent, String key, String noun, BiFunction<Matrix, double[], Rows> relation) {
    List<Rows> blocks = new ArrayList<>();
    int before = 0;
    for (Field block :
        agent.optional(key).map(field -> field.oneOrMore("{A: ..., b: ...}")).orElse(List.of())) {
      Section section = block.section(ROW_KEYS);
      Matrix a = Values.matrix(section.required("A", "a matrix"), variables.count());
      Field rightSide = section.required("b", "one number for each row of A");
      double[] b = Values.vector(rightSide, a.rows());
      Rows rows = rightSide.blaming(() -> relation.apply(a, b));
      Optional<Field> named = section.optional("names");
      List<String> names =
          named.isPresent() ? names(named.get()) : numbered(noun, before, rows.size());
      blocks.add(named.orElse(block).blaming(() -> rows.named(names)));
      before += rows.size();
    }
    return blocks;
  }

  /** Reads blocks of rows with two ends, either of which may be left out. */
  private List<Rows> ranges(Section agent) {
    List<Rows> blocks = new ArrayList<>();
    int before = 0;
    for (Field block :
        agent
            .optional("ranges")
            .map(field -> field.oneOrMore("{A: ..., lower: ..., upper: ...}"))
            .orElse(List.of())) {
      Section section = block.section(RANGE_KEYS).withoutBlanks();
      Matrix a = Values.matrix(section.required("A", "a matrix"), variables.count());
      if (section.optional("lower").isEmpty() && section.optional("upper").isEmpty()) {
        throw block.error("These rows have no end. Give 'lower', 'upper' or both.");
      }
      double[] lower = ends(section.optional("lower"), a.rows(), Double.NEGATIVE_INFINITY);
      double[] upper = ends(section.optional("upper"), a.rows(), Double.POSITIVE_INFINITY);
      Optional<Field> named = section.optional("names");
      List<String> names =
          named.isPresent() ? names(named.get()) : numbered("range", before, a.rows());
      blocks.add(block.blaming(() -> Rows.between(a, lower, upper).named(names)));
      before += a.rows();
    }
    return blocks;
  }

  private static double[] ends(Optional<Field> given, int rows, double otherwise) {
    return given
        .map(field -> Values.vector(field, rows))
        .orElseGet(() -> IntStream.range(0, rows).mapToDouble(r -> otherwise).toArray());
  }

  private static List<String> names(Field list) {
    return list.items("a list of names").stream().map(name -> name.text("a name")).toList();
  }

  private static List<String> numbered(String noun, int before, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(r -> noun + " " + (before + r)).toList();
  }

  private static void requireKnownVersion(Field version) {
    if (version.isNumber() && version.number() > VERSION) {
      throw version.error(Documents.tooNew("problem file", version.text("a version"), VERSION));
    }
    if (!version.isNumber() || version.number() != VERSION) {
      throw version.unexpected("the version of the format, which is " + VERSION);
    }
  }
}
