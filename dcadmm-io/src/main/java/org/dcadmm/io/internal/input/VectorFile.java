package org.dcadmm.io.internal.input;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.document.Section;
import org.dcadmm.io.internal.input.LoadedProblem.Origin;

/** Versions 1 and 2 of the problem file, where every part spans an agent's whole vector. */
final class VectorFile extends ProblemFile {
  private static final String VARIABLES = "a count, or a list of names";
  private static final List<String> KEYS =
      List.of("version", "variables", "couplings", "network", "shared", "agents");
  private static final List<String> SHARED_KEYS = List.of("objective", "sets");
  static final List<String> AGENT_KEYS =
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

  private final int version;
  private final Variables shared;
  private final Couplings couplings;
  private final Parts<Objective> objectives;
  private final Parts<ConstraintSet> sets;
  private long dimension;

  VectorFile(Field root, int version, Plugins plugins, Recipes recipes) {
    super(root.section(KEYS));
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

  @Override
  public Problem problem() {
    Problem problem = part();
    couplings.requireContributions();
    return problem;
  }

  @Override
  public Problem part() {
    if (top.optional("variables").isEmpty()
        && !hasPrivateVariables()
        && couplings.all().isEmpty()) {
      throw top.missing("variables", VARIABLES + ", or give the agents 'private' ones");
    }
    Field listed = top.required("agents", "a list of agents");
    List<Agent> agents =
        agents(listed).entrySet().stream().map(one -> agent(one.getKey(), one.getValue())).toList();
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

  @Override
  public Origin origin() {
    return Origin.PLAIN;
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

  private Agent agent(String name, Field item) {
    Section section =
        item.section(Stream.concat(AGENT_KEYS.stream(), Stream.of("images")).toList())
            .withoutBlanks(AGENT_KEYS_OF_VERSION_2);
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
    for (Rows rows : RowBlocks.read(section, variables)) {
      agent = agent.subjectTo(rows);
    }
    for (ConstraintSet set : sets.under(section, "sets", variables)) {
      agent = agent.within(set);
    }
    for (Field image :
        section
            .optional("images")
            .map(all -> all.oneOrMore("a list such as [{A: ..., b: ..., sets: ...}]"))
            .orElse(List.of())) {
      agent = withImage(agent, image.section(List.of("A", "b", "name", "sets")), variables);
    }
    Optional<Field> contributes = section.optional("contributes");
    return contributes.isPresent()
        ? couplings.contributing(agent, contributes.get(), variables)
        : agent;
  }

  private Agent withImage(Agent before, Section image, Variables variables) {
    Matrix a = Values.matrix(image.required("A", "a matrix"), variables);
    double[] b = Values.ends(image.optional("b"), a.rows(), 0);
    Field listed = image.required("sets", "the sets in which Ax + b must lie");
    Optional<String> name = image.optional("name").map(field -> field.text("a name"));
    Agent agent = before;
    for (ConstraintSet set : sets.under(image, "sets", Variables.counted(a.rows()))) {
      Agent soFar = agent;
      agent =
          listed.blaming(
              () ->
                  name.map(given -> soFar.within(given, set, a, b))
                      .orElseGet(() -> soFar.within(set, a, b)));
    }
    return agent;
  }

  private boolean hasPrivateVariables() {
    return top.optional("agents").filter(Field::isList).stream()
        .flatMap(listed -> listed.items("a list of agents").stream())
        .anyMatch(agent -> agent.peek("private").isPresent());
  }

  private void requireVersion2(Section section, List<String> keys) {
    for (String key : keys) {
      Optional<Field> given = section.optional(key);
      if (version == 1 && given.isPresent()) {
        throw given.get().error("Version 1 has no '" + key + "'. Write 'version: 2' at the top.");
      }
    }
  }
}
