package org.dcadmm.io.internal.input;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.dcadmm.core.Plugins;
import org.dcadmm.io.internal.document.Edits;
import org.dcadmm.io.internal.document.Field;
import org.dcadmm.io.internal.graph.Links;
import org.dcadmm.problems.internal.readers.Suggestions;

/** A problem file as a session edits it. Immutable. No edit is checked until it is read. */
public final class ProblemDocument {
  private static final String AGENTS = "agents";
  private static final String DATA = "data";
  private static final String NAMED_DATA = "a mapping such as {limit: 260}";

  private final Field root;

  /** Each has its name written out, since a name that goes by position would shift. */
  private final Map<String, Field> agents;

  private ProblemDocument(Field root, Map<String, Field> agents) {
    this.root = root;
    this.agents = agents;
  }

  /** Takes a document that has been read as a problem. */
  public static ProblemDocument of(Field root) {
    Map<String, Field> agents = ProblemFile.agents(root.peek(AGENTS).orElseThrow());
    agents.replaceAll((name, agent) -> Edits.with(agent, "name", name));
    return new ProblemDocument(root, agents);
  }

  /** Returns the name that an agent's mapping states. */
  public static String nameOf(Field agent) {
    return name(
        agent.peek("name").orElseThrow(() -> agent.unexpected("an agent, with its 'name'")));
  }

  /** Reads an agent's name. */
  public static String name(Field name) {
    return Links.canonical(name.text("an agent's name"));
  }

  /** Reads the name of one of these agents. */
  public String known(Field name) {
    String given = name(name);
    if (!agents.containsKey(given)) {
      throw name.error(
          "No agent here is named "
              + Field.quoted(given)
              + ". "
              + Suggestions.insteadOf(given, agents.keySet()));
    }
    return given;
  }

  public Field root() {
    return Edits.with(root, AGENTS, List.copyOf(agents.values()));
  }

  public ProblemFile open(Plugins plugins) {
    return ProblemFile.open(root(), plugins, new Recipes());
  }

  /** Changes common data that the document has. */
  public ProblemDocument withData(Field changes) {
    return new ProblemDocument(changed(root, changes, "The problem"), agents);
  }

  /** Changes data that an agent has. */
  public ProblemDocument withData(String agent, Field changes) {
    return with(
        agent,
        changed(
            Objects.requireNonNull(agents.get(agent)), changes, "Agent " + Field.quoted(agent)));
  }

  /** Puts an agent in the place of the one of that name, or else last. */
  public ProblemDocument with(String name, Field agent) {
    return withAgents(all -> all.put(name, agent));
  }

  public ProblemDocument without(String agent) {
    return withAgents(all -> all.remove(agent));
  }

  /** Returns the shared part with one agent. */
  public ProblemDocument only(String agent) {
    return withAgents(all -> all.keySet().retainAll(Set.of(agent)));
  }

  private ProblemDocument withAgents(Consumer<Map<String, Field>> change) {
    Map<String, Field> all = new LinkedHashMap<>(agents);
    change.accept(all);
    return new ProblemDocument(root, all);
  }

  private static Field changed(Field part, Field changes, String owner) {
    Field data =
        part.peek(DATA)
            .orElseThrow(() -> changes.error(owner + " has no 'data'. Declare them there first."));
    Set<String> names = data.entries(NAMED_DATA).keySet();
    for (Map.Entry<String, Field> change : changes.entries(NAMED_DATA).entrySet()) {
      String name = change.getKey();
      if (!names.contains(name)) {
        throw changes.error(
            owner
                + " has no data named "
                + Field.quoted(name)
                + ". "
                + Suggestions.insteadOf(name, names));
      }
      data = Edits.with(data, name, change.getValue());
    }
    return Edits.with(part, DATA, data);
  }
}
