package org.dcadmm.io.internal.input;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.io.internal.document.Documents;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.io.internal.graph.Links;

/** The problem file, in YAML or JSON, as docs/problem-file.md describes it. */
public final class ProblemFile {
  static final int VERSION = 2;

  private static final String VARIABLES = "a count, or a list of names";
  private static final List<String> KEYS =
      List.of("version", "variables", "couplings", "network", "shared", "agents");
  private static final List<String> SHARED_KEYS = List.of("objective", "sets");
  private static final List<String> AGENT_KEYS =
      List.of(
          "name",
          "uses",
          "private",
          "objective",
          "equalities",
          "inequalities",
          "ranges",
          "sets",
          "contributes");
  private static final List<String> AGENT_KEYS_OF_VERSION_2 =
      List.of("uses", "private", "contributes");
  private static final List<String> ROW_KEYS = List.of("A", "b", "names");
  private static final List<String> RANGE_KEYS = List.of("A", "lower", "upper", "names");

  private final Section top;
  private final int version;
  private final Variables shared;
  private final Couplings couplings;
  private final Parts<Objective> objectives;
  private final Parts<ConstraintSet> sets;
  private long dimension;

  private ProblemFile(Section top, int version, Plugins plugins, Recipes recipes) {
    this.top = top;
    this.version = version;
    requireVersion2(top, List.of("couplings"));
    shared =
        version == 1
            ? Variables.read(top.required("variables", VARIABLES), 1)
            : top.optional("variables")
                .map(field -> Variables.read(field, 0))
                .orElse(Variables.NONE);
    dimension = shared.count();
    couplings = new Couplings(top.optional("couplings"));
    objectives = new Parts<>(plugins.all(ObjectiveProvider.class), recipes);
    sets = new Parts<>(plugins.all(ConstraintSetProvider.class), recipes);
  }

  public static ProblemFile open(Path file, Plugins plugins, Recipes recipes) {
    Field root = Documents.read(file);
    // The version comes first, since a newer file may well have keys that are unknown here.
    int version = root.peek("version").map(ProblemFile::knownVersion).orElse(VERSION);
    return new ProblemFile(root.section(KEYS), version, plugins, recipes);
  }

  /** Reads a whole problem. */
  public Problem problem() {
    Problem problem = part();
    couplings.requireContributions();
    return problem;
  }

  /** Reads one host's part of a problem, where a coupling's contributors may all be elsewhere. */
  public Problem part() {
    if (top.optional("variables").isEmpty()
        && !hasPrivateVariables()
        && couplings.all().isEmpty()) {
      throw top.missing("variables", VARIABLES + ", or give the agents 'private' ones");
    }
    Field listed = top.required("agents", "a list of agents");
    List<Agent> agents = agents(listed);
    Problem problem =
        listed.blaming(
            () ->
                shared.areNamed() || !couplings.all().isEmpty()
                    ? Problem.of(shared.names(), couplings.all(), agents)
                    : Problem.of(shared.count(), agents));
    if (problem.dimension() > shared.count()) {
      requireDistinctNames(problem, listed);
    }
    Optional<Field> common = top.optional("shared");
    return common.isPresent() ? withShared(problem, common.get().section(SHARED_KEYS)) : problem;
  }

  public Optional<Field> network() {
    return top.optional("network");
  }

  private Problem withShared(Problem own, Section common) {
    Problem problem = own;
    for (Objective term : objectives.under(common, "objective", shared)) {
      problem = problem.minimising(term);
    }
    for (ConstraintSet set : sets.under(common, "sets", shared)) {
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
      agents.put(name, agent(name, item.called("agent " + Field.quoted(name))));
    }
    return List.copyOf(agents.values());
  }

  private Agent agent(String name, Field item) {
    Section section = item.section(AGENT_KEYS).withoutBlanks(AGENT_KEYS_OF_VERSION_2);
    requireVersion2(section, AGENT_KEYS_OF_VERSION_2);
    Agent agent = Agent.named(name);
    List<String> uses = section.optional("uses").map(shared::choice).orElse(null);
    if (uses != null) {
      agent = agent.using(uses.toArray(String[]::new));
    }
    Variables own =
        section.optional("private").map(field -> Variables.read(field, 0)).orElse(Variables.NONE);
    dimension += own.count();
    if (dimension > Variables.MAX_COUNT) {
      throw item.error(
          "The problem has more than the limit of "
              + Variables.MAX_COUNT
              + " variables. Use fewer.");
    }
    agent = agent.withPrivate(own.names().toArray(String[]::new));
    Variables variables =
        uses == null && own.count() == 0 ? shared : shared.ofAgent(name, uses, own);
    for (Objective term : objectives.under(section, "objective", variables)) {
      agent = agent.minimising(term);
    }
    for (Rows rows : blocks(section, variables, "equalities", "equality", Rows::equal)) {
      agent = agent.subjectTo(rows);
    }
    for (Rows rows : blocks(section, variables, "inequalities", "inequality", Rows::atMost)) {
      agent = agent.subjectTo(rows);
    }
    for (Rows rows : ranges(section, variables)) {
      agent = agent.subjectTo(rows);
    }
    for (ConstraintSet set : sets.under(section, "sets", variables)) {
      agent = agent.within(set);
    }
    Optional<Field> contributes = section.optional("contributes");
    return contributes.isPresent()
        ? couplings.contributing(agent, contributes.get(), variables)
        : agent;
  }

  /** Reads one block of rows or several, and numbers the unnamed rows through them all. */
  private static List<Rows> blocks(
      Section agent,
      Variables variables,
      String key,
      String noun,
      BiFunction<Matrix, double[], Rows> relation) {
    List<Rows> blocks = new ArrayList<>();
    int before = 0;
    for (Field block :
        agent.optional(key).map(field -> field.oneOrMore("{A: ..., b: ...}")).orElse(List.of())) {
      Section section = block.section(ROW_KEYS);
      Matrix a = Values.matrix(section.required("A", "a matrix"), variables);
      Field rightSide = section.required("b", "one number for each row of A");
      double[] b = Values.vector(rightSide, a.rows());
      Rows rows = rightSide.blaming(() -> relation.apply(a, b));
      Optional<Field> named = section.optional("names");
      List<String> names =
          named.isPresent() ? Values.names(named.get()) : numbered(noun, before, rows.size());
      blocks.add(named.orElse(block).blaming(() -> rows.named(names)));
      before += rows.size();
    }
    return blocks;
  }

  /** Reads blocks of rows with two ends, either of which may be left out. */
  private static List<Rows> ranges(Section agent, Variables variables) {
    List<Rows> blocks = new ArrayList<>();
    int before = 0;
    for (Field block :
        agent
            .optional("ranges")
            .map(field -> field.oneOrMore("{A: ..., lower: ..., upper: ...}"))
            .orElse(List.of())) {
      Section section = block.section(RANGE_KEYS).withoutBlanks();
      Matrix a = Values.matrix(section.required("A", "a matrix"), variables);
      if (section.optional("lower").isEmpty() && section.optional("upper").isEmpty()) {
        throw block.error("These rows have no end. Give 'lower', 'upper' or both.");
      }
      double[] lower = Values.ends(section.optional("lower"), a.rows(), Double.NEGATIVE_INFINITY);
      double[] upper = Values.ends(section.optional("upper"), a.rows(), Double.POSITIVE_INFINITY);
      Optional<Field> named = section.optional("names");
      List<String> names =
          named.isPresent() ? Values.names(named.get()) : numbered("range", before, a.rows());
      blocks.add(block.blaming(() -> Rows.between(a, lower, upper).named(names)));
      before += a.rows();
    }
    return blocks;
  }

  private static List<String> numbered(String noun, int before, int count) {
    return IntStream.rangeClosed(1, count).mapToObj(r -> noun + " " + (before + r)).toList();
  }

  private boolean hasPrivateVariables() {
    return top.optional("agents").filter(Field::isList).stream()
        .flatMap(listed -> listed.items("a list of agents").stream())
        .anyMatch(agent -> agent.peek("private").isPresent());
  }

  /** A result names a private variable with its agent, and no name may stand for two. */
  private static void requireDistinctNames(Problem problem, Field agents) {
    Set<String> seen = new HashSet<>();
    for (String name : problem.names()) {
      if (!seen.add(name)) {
        throw agents.error(
            "Two variables would be named " + Field.quoted(name) + " in the result. Rename one.");
      }
    }
  }

  private void requireVersion2(Section section, List<String> keys) {
    for (String key : keys) {
      Optional<Field> given = section.optional(key);
      if (version == 1 && given.isPresent()) {
        throw given.get().error("Version 1 has no '" + key + "'. Write 'version: 2' at the top.");
      }
    }
  }

  private static int knownVersion(Field version) {
    if (version.isNumber() && version.number() > VERSION) {
      throw version.error(Documents.tooNew("problem file", version.text("a version"), VERSION));
    }
    if (!version.isNumber() || (version.number() != 1 && version.number() != VERSION)) {
      throw version.unexpected("the version of the format, which is 1 or " + VERSION);
    }
    return (int) version.number();
  }
}
